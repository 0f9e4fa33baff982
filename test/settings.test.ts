import { describe, expect, test } from "vitest";
import { TENANT, workspace } from "./support/cli.ts";
import {
  auditOf,
  clean,
  dnOf,
  entries,
  findingsOf,
  INITIAL,
  toCsv,
  toLdif,
  VERIFIED,
  warningsOf,
} from "./support/directory.ts";

const local = (name, more) => clean(name, { userPrincipalName: `${name}@corp.local`, ...more });
const STAFF = {
  ann: local("ann"),
  bob: local("bob", { dn: dnOf("bob", "Leavers") }),
  cy: local("cy", { dn: "CN=cy,CN=Users,DC=corp,DC=test" }),
};
const NAMESAKES = {
  js: local("js"),
  js2: local("js2", { dn: "CN=js2,DC=emea,DC=corp,DC=test", sAMAccountName: "js" }),
};
const space = () =>
  workspace({
    "export.ldf": toLdif(entries(STAFF)),
    "users.csv": toCsv(entries(STAFF)),
    "domains.csv": `Id,IsVerified\n${INITIAL},True\n`,
  });
const accountsOf = ({ objects }) => objects.map(({ onPremises }) => onPremises.sAMAccountName);

describe("a licence list", () => {
  async function licensed(content) {
    const report = await auditOf(NAMESAKES, { licensed: { name: "list", content } });
    const hasLicence = ({ cloud }) => cloud.proxyAddresses.includes(`smtp:${cloud.moera}`);
    return [report.objects.map(hasLicence), warningsOf(report)];
  }

  test.for([
    ["CORP\\js", [true, false]],
    ["emea\\JS", [false, true]],
    ["emea.corp.test\\js", [false, true]],
    ["js", [true, true], "name-ambiguous"],
    ["Domain,SamAccountName\nEMEA,js", [false, true]],
    ["UserPrincipalName,isLicensed\njs@corp.local,True\njs2@corp.local,False", [true, false]],
    ["UPN;isLicensed\njs@corp.local;FALSCH\njs2@corp.local;FALSCH", [false, false], "setting-unused"],
    ["User principal name,Licenses\njs@corp.local,Unlicensed\njs2@corp.local,Office 365 E3", [false, true]],
    [
      "\nUserPrincipalName isLicensed\n----------------- ----------\njs@corp.local     False\njs2@corp.local    True\n",
      [false, true],
    ],
  ])("%j", async ([content, expected, ...warnings]) => {
    expect(await licensed(content)).toEqual([expected, warnings]);
  });

  test("a qualifier that fits no domain means every such account, with a warning", async () => {
    expect(await licensed("OLDNT\\js")).toEqual([[true, true], ["qualifier-unknown"]]);
  });

  test("a first name is not lost to initials below it", async () => {
    expect(await licensed("js@corp.local\ndn\n")).toEqual([[true, false], ["licensee-not-found"]]);
  });

  test.for([
    ["UPN,isLicensed\n\njs@corp.local,maybe", /^list, line 3: "maybe"/],
    ['[{"userPrincipalName": "js@corp.local"}]', /it is JSON/],
    ["UPN,Licenses\njs@corp.local,System.Collections.Generic.List`1[X]", /type name/],
  ])("%j is refused", async ([content, cause]) => {
    await expect(licensed(content)).rejects.toThrow(cause);
  });
});

test.for([
  ["EMEA\\js", ["js: error upn-unverified-suffix"], []],
  ["OLDNT\\js", [], ["qualifier-unknown"]],
])("accepting %s", async ([object, left, warnings]) => {
  const report = await auditOf(NAMESAKES, { accepted: [{ object, reason: "known" }] });
  expect([findingsOf(report), warningsOf(report)]).toEqual([left, warnings]);
});

describe("an OU", () => {
  test.for([
    ["corp.test/Leavers", ["ann", "cy"], []],
    ["CORP.TEST/users/", ["ann", "bob"], []],
    ["OU=Leavers DC=corp DC=test", ["ann", "cy"], ["commas-restored"]],
    ["corp.test/Levers", ["ann", "bob", "cy"], ["ou-not-found"]],
  ])("may be %s", async ([ou, accounts, warnings]) => {
    const report = await auditOf(STAFF, { excludeOu: [ou] });
    expect([accountsOf(report), warningsOf(report)]).toEqual([accounts, warnings]);
  });

  test("that holds nothing includes nothing, and the warning names one that does", async () => {
    const report = await auditOf(STAFF, { includeOu: ["OU=Levers,DC=corp,DC=test"] });
    expect([report.objects, report.inputWarnings[0].message]).toEqual([
      [],
      expect.stringContaining('"corp.test/Leavers"'),
    ]);
  });

  test("may be a path for accepted and for --fix-ou too", async () => {
    const { accepted } = await auditOf(STAFF, { accepted: [{ ou: "corp.test/Leavers", reason: "gone" }] });
    expect(accepted).toMatchObject([{ value: "bob@corp.local" }]);
    const files = space();
    await files.cli([
      "fix",
      "export.ldf",
      ...TENANT,
      "--unsafe-fixes",
      "--fix-ou",
      "corp.test/Staff",
      "--out",
      "f.ldif",
    ]);
    expect(files.read("f.ldif").match(/^dn: .*/gm)).toEqual([`dn: ${dnOf("ann")}`]);
  });
});

describe("a setting that matches nothing is warned of", () => {
  test.for([
    [{ mapSuffix: { "crop.local": "contoso.com" } }, /crop\.local.*Did you mean "corp\.local"/],
    [{ fixOu: "OU=Sales,DC=corp,DC=test" }, /--fix-ou.*OU=Sales/],
    [{ fixRule: "upn-invalid" }, /--fix-rule upn-invalid/],
    [{ accepted: [{ object: "svc-slq", reason: "r" }] }, /"svc-slq" names no object/],
    [{ accepted: [{ domain: "crop.local", reason: "r" }] }, /"crop\.local" matches no finding/],
    [{ accepted: [{ object: "ann", rule: "upn-invalid", reason: "r" }] }, /"ann" matches no finding/],
    [{ accepted: [{ ou: "corp.test/Sales", reason: "r" }] }, /accepted.*corp\.test\/Sales/],
    [{ column: { mail: "Post" } }, /--column/],
    [{ delimiter: ";" }, /--delimiter/],
    [{ initialDomain: "contosso.onmicrosoft.com" }, /contosso.* is not among/],
  ])("%j", async ([config, warning]) => {
    const files = space();
    files.write("c.json", JSON.stringify(config));
    const { code, stderr } = await files.cli([
      "fix",
      "export.ldf",
      ...TENANT,
      "--config",
      "c.json",
      "--quiet",
      "--out",
      "f.ldif",
    ]);
    expect([code, stderr.trimEnd().split("\n")]).toEqual([0, [expect.stringMatching(warning)]]);
  });

  test("and one that matches is not, even where another matches too", async () => {
    const accepted = [{ object: "ann" }, { domain: "corp.local" }, { rule: "upn-unverified-suffix" }].map((entry) => ({
      ...entry,
      reason: "r",
    }));
    expect(warningsOf(await auditOf(STAFF, { accepted, mapSuffix: { "corp.local": "contoso.com" } }))).toEqual([]);
  });
});

test.for([
  ["corp.local", ["domain-unverifiable"]],
  ["domains.csv", ["domain-unverifiable"]],
  ["co.uk", ["domain-unverifiable"]],
  ["eu.contoso.co.uk", []],
  ["contoso.mail.onmicrosoft.com", []],
])("%s as a verified domain", async ([domain, warnings]) => {
  expect(warningsOf(await auditOf(STAFF, { verified: [...VERIFIED, domain] }))).toEqual(warnings);
});

test.for([
  [
    ["explain", "export.ldf", "ann@corp.local", ...TENANT],
    /Swap them: entra-preflight explain "ann@corp.local" "export.ldf"/,
  ],
  [["audit", "domains.csv", "--domains", "export.ldf"], /looks like an export.*swapped/],
  [["audit", "domains.csv", "--domains", "users.csv"], /looks like an export.*swapped/],
  [["audit", "export.ldf", "domains.csv", ...TENANT], /list of domains.*--domains domains.csv/],
  [["export.ldf", "audit"], /Swap them: entra-preflight audit export.ldf/],
  [["audit", "export.ldf", ...TENANT, "--map-suffix", "contoso.com=corp.local"], /--map-suffix corp.local=contoso.com/],
  [["audit", "users.csv", ...TENANT, "--column", "Login=userPrincipalName"], /--column userPrincipalName=Login/],
  [["audit", "export.ldf", "--domains", VERIFIED.join()], /use --verified/],
  [["audit", "export.ldf", "--verified", "./domains.csv"], /use --domains/],
  [["audit", "export.ldf", ...TENANT, "--include-ou", "OU=Staff", "DC=corp", "DC=test"], /put quotes around/],
  [["audit", "export.ldf", "--verified", "domains.csv"], /use --domains domains.csv/],
  [["audit", "export.ldf", ...TENANT, "–out", "r.json"], /two plain hyphens: --out/],
  [["explain", "Ann", "Lee", "export.ldf", ...TENANT], /"Ann Lee"/],
])("%j gets the right order", async ([args, advice]) => {
  expect(await space().cli(args)).toMatchObject({ code: 2, stderr: expect.stringMatching(advice) });
});

test.for([
  [["audit", "--domains", "users.csv", "--domains", "domains.csv", "--out", "r.json"], /--domains takes one file/],
  [["audit", "--format", "csv", "--out", "r.json"], /--format is for --out -/],
  [["explain", "EMEA\\ann"], /"EMEA"/],
])("%j goes on, with a warning", async ([args, warning]) => {
  expect(await space().cli([...args, "export.ldf", ...TENANT, "--quiet"])).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(warning),
  });
});
