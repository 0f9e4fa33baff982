import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { audit } from "../dist/index.js";
import { fixture, TENANT, workspace } from "./support/cli.ts";
import {
  auditText,
  clean,
  dnOf,
  entries,
  findingsOf,
  guid,
  INITIAL,
  substance,
  toCsv,
  toLdif,
  VERIFIED,
  warningsOf,
} from "./support/directory.ts";

const X400 = "X400:C=US;A= ;P=Contoso;O=Exchange;S=Roy;G=Rene;";
const X500 = "X500:/o=Contoso/ou=Exchange Administrative Group (FYDIBOHF23SPDLT)/cn=Recipients/cn=rroy";

/** What every file in fixtures/exports holds. */
const HELD = [
  [
    "CN=Roy\\, René,OU=Staff",
    "AAECAwQFBgcICQoLDA0ODw==",
    'René "Ren" Roy',
    "rene.roy@contoso.com",
    "rene.roy@contoso.com",
    ["SMTP:rene.roy@contoso.com", X400, X500, "smtp:rroy@corp.test"],
  ],
  [
    "CN=Jörg Weiß,OU=Staff",
    "EBESExQVFhcYGRobHB0eHw==",
    "Jörg Weiß",
    "jörg@contoso.com",
    null,
    ["SMTP:joerg@contoso.com", "jw@contoso.com"],
  ],
  ["CN=Pat Space,OU=Staff", "ICEiIyQlJicoKSorLC0uLw==", "Pat Space", "pat@contoso.com ", "pat@contoso.com", []],
  ["CN=Sales,OU=Groups", "MDEyMzQ1Njc4OTo7PD0+Pw==", "Sales", null, "sales@contoso.com", ["SMTP:sales@contoso.com"]],
];

const read = (...path) => auditText(readFileSync(fixture(...path)));
const refusal = (promise) =>
  promise.then(
    () => "it was accepted",
    (error) => `${error.name}: ${error.message}`,
  );
const addressesOf = (report) => report.objects.map(({ onPremises }) => onPremises.proxyAddresses);

test.for(readdirSync(fixture("exports")))("%s is read by its content", async (file) => {
  const report = await read("exports", file);
  expect(
    report.objects.map(({ dn, cloud, onPremises: { displayName, userPrincipalName, mail, proxyAddresses } }) => [
      dn.replace(",DC=corp,DC=test", ""),
      cloud.immutableId,
      displayName,
      userPrincipalName,
      mail,
      proxyAddresses,
    ]),
  ).toEqual(HELD);
  expect(warningsOf(report)).toEqual(/1252|850/.test(file) ? ["encoding-guessed"] : []);
  expect(report.summary).toMatchObject({ users: 3, groups: 1, otherObjects: 1 });
});

test("the sample company is the same as LDIF and as CSV", async () => {
  expect(substance(await read("sample", "contoso.csv"))).toEqual(substance(await read("sample", "contoso.ldif")));
});

test.for(readdirSync(fixture("domains")))("the domain list %s", async (file) => {
  const { tenant } = await audit({ exports: [fixture("exports", "ldifde.ldf")], domains: fixture("domains", file) });
  expect(tenant).toEqual({ initialDomain: INITIAL, verifiedDomains: ["contoso.com"] });
});

test.for([
  ["type-name.csv", /line 2: .*\.NET type name.*-join/],
  ["format-table.txt", /Format-Table.*Export-Csv/],
  ["format-table-piped.csv", /Format-Table.*Export-Csv/],
  ["size-limit.ldif", /size limit.*pr=1000/],
  ["cut-off.csv", /line 3: .*cut off/],
  ["cut-off.ldif", /line 4: .*cut off/],
  ["empty.csv", /empty.*ldifde/],
  ["header-only.csv", /no objects.*ldifde/],
  ["only-computers.ldif", /no users, groups or contacts/],
  ["shopping.csv", /no column named userPrincipalName.*--column/],
  ["broken-line.ldif", /line 4: .*--skip-bad-records/],
])("%s is refused", async ([file, cause]) => {
  expect(await refusal(read("refused", file))).toMatch(new RegExp(`^PreflightError: export.*${cause.source}`));
});

test.for([
  ["ascii-loss.csv", "characters-lost"],
  ["no-upn.csv", "attribute-missing"],
  ["no-mail.csv", "attribute-missing"],
  ["no-proxy-addresses.csv", "attribute-missing"],
  ["rounded.csv", "number-rounded"],
  ["url.ldif", "value-unreadable"],
])("%s is warned of", async ([file, code]) => {
  const { inputWarnings } = await read("warned", file);
  expect(inputWarnings).toEqual([{ code, message: expect.stringMatching(/predict/i) }]);
});

test("a URL is never opened", async () => {
  const { path } = workspace({ secret: "SECRET" });
  const report = await auditText(
    `${toLdif(entries({ a: clean("a") })).trimEnd()}\ndisplayName:< file://${path("secret")}\n`,
  );
  expect(report.objects[0].onPremises.displayName).toBeNull();
});

test.for([
  [1000, ["exactly-1000"]],
  [1001, []],
])("%i entries", async ([length, warnings]) => {
  const users = Object.fromEntries(Array.from({ length }, (_, i) => [`u${i}`, clean(`u${i}`)]));
  expect(warningsOf(await auditText(toLdif(entries(users))))).toEqual(warnings);
});

test("--skip-bad-records goes on, and lists each with its line", async () => {
  const report = await auditText(readFileSync(fixture("refused", "broken-line.ldif")), { skipBadRecords: true });
  expect(report.objects.map(({ dn }) => dn)).toEqual(["CN=Bob,DC=corp,DC=test"]);
  expect(report.inputWarnings).toContainEqual({ code: "bad-record", message: expect.stringContaining("line 4") });
});

describe("encodings", () => {
  test("the first letter outside ASCII may come megabytes in", async () => {
    const filler = `# ${"x".repeat(70)}\n`.repeat(80_000);
    const report = await auditText(
      Buffer.from(`version: 1\n${filler}\ndn: CN=Ren\x82 Gro\xe1,DC=x\nobjectClass: user\n`, "latin1"),
    );
    expect(report.objects[0].dn).toBe("CN=René Groß,DC=x");
    expect(report.inputWarnings[0].message).toContain("cp850");
  });

  test("--encoding names any other", async () => {
    const report = await auditText(Buffer.from("displayName,UPN\n\xa3ukasz,l@contoso.com\n", "latin1"), {
      encoding: "windows-1250",
    });
    expect(report.objects[0].onPremises.displayName).toBe("Łukasz");
    expect(warningsOf(report)).not.toContain("encoding-guessed");
  });

  test.for(["ldifde-unicode.ldf", "workbook.xlsx"])("%s from standard input", async (file) => {
    const { stdout } = await workspace().spawn(["audit", "-", ...TENANT, "--out", "-"], {
      input: readFileSync(fixture("exports", file)),
    });
    expect(JSON.parse(stdout).objects[1].dn).toBe("CN=Jörg Weiß,OU=Staff,DC=corp,DC=test");
  });
});

describe("tables", () => {
  test("--column and --delimiter", async () => {
    const report = await auditText("Login~Post\nann@contoso.com~a@contoso.com\n", {
      delimiter: "~",
      column: { userPrincipalName: "Login", mail: "Post" },
    });
    expect(report.objects).toMatchObject([{ id: "ann@contoso.com", dn: null, cloud: { mail: "a@contoso.com" } }]);
  });

  test("padding that the header has too is dropped, and a value's own space is kept", async () => {
    const padded = await auditText("mail, UPN\na@contoso.com, a@contoso.com\n");
    const spaced = await auditText("mail,UPN\na@contoso.com, a@contoso.com\n");
    expect([padded, spaced].map(({ findings }) => findings.map(({ rule }) => rule))).toEqual([[], ["upn-invalid"]]);
  });

  test.each(["   ", "\t", " , ", '" "," "'])("a row of white space (%j) is a blank row", async (row) => {
    const report = await auditText(`DN,mail\n"CN=a,DC=test",a@contoso.com\n${row}\n"CN=b,DC=test",b@contoso.com\n`);
    expect(report.objects.map(({ dn }) => dn)).toEqual(["CN=a,DC=test", "CN=b,DC=test"]);
  });

  test.each([
    ["contosoEmployee", ["class-unknown"]],
    ["Benutzer", ["class-unknown"]],
    ["computer", []],
    ["publicFolder", []],
    ["msExchSystemMailbox", []],
    ["msDS-GroupManagedServiceAccount", []],
  ])("leaving out a named object of class %s warns %j", async (name, codes) => {
    const row = (who, kind) => `${kind},${who}@contoso.com,${who}@contoso.com,SMTP:${who}@contoso.com\n`;
    const report = await auditText(`ObjectClass,UPN,mail,proxyAddresses\n${row("a", "user")}${row("b", name)}`);
    expect(report.objects).toHaveLength(1);
    expect(report.inputWarnings.map(({ code }) => code)).toEqual(codes);
  });

  test("an accent saved apart from its letter is named as one", async () => {
    const { findings } = await auditText("mail,UPN\na@contoso.com,mu\u0308ller@contoso.com\n");
    expect(findings[0].message).toContain("the combining accent U+0308 at position 3");
  });

  test("csvde's escapes apply to csvde's files only", async () => {
    const report = await auditText(
      `"DistinguishedName","displayName","UPN"\n"CN=A\\\\B,DC=x","X'41'","a@contoso.com"\n`,
    );
    expect(report.objects[0]).toMatchObject({ dn: "CN=A\\\\B,DC=x", onPremises: { displayName: "X'41'" } });
  });

  test("one row per address, with nothing but a DN", async () => {
    const report = await auditText("DN;proxyAddress\nCN=A,DC=x;SMTP:a@contoso.com\nCN=A,DC=x;smtp:b@contoso.com\n");
    expect(addressesOf(report)).toEqual([["SMTP:a@contoso.com", "smtp:b@contoso.com"]]);
  });
});

describe("several files", () => {
  const list = entries({ a: clean("a", { objectGUID: guid(1) }), b: clean("b", { objectGUID: guid(2) }) });
  const together = (...contents) =>
    audit({ exports: contents.map((content, i) => ({ name: `file${i}`, content })), verified: VERIFIED });

  test("an object in two exports counts once, and never conflicts with itself", async () => {
    const report = await together(toLdif(list), toCsv(list.map(({ objectGUID: _, ...rest }) => rest)));
    expect([report.summary.users, findingsOf(report), warningsOf(report)]).toEqual([2, [], ["repeated-object"]]);
  });

  test("one GUID under two DNs and two account names is two objects", async () => {
    const report = await together(toLdif(list.map((entry) => ({ ...entry, objectGUID: guid(1) }))));
    expect(report.objects.map(({ id }) => id)).toEqual([dnOf("a"), dnOf("b")].map((dn) => dn.toLowerCase()));
    expect(findingsOf(report)).toEqual(["a: error anchor-duplicate", "b: error anchor-duplicate"]);
  });

  test("change records apply to what came before", async () => {
    const report = await together(
      toLdif(list),
      `dn: ${dnOf("a")}\nchangetype: modrdn\nnewrdn: CN=z\ndeleteoldrdn: 1\nnewsuperior: OU=New,DC=corp,DC=test\n
dn: ${dnOf("z", "New")}\nchangetype: modify\nreplace: mail\nmail: z@contoso.com\n-\nadd: proxyAddresses\nproxyAddresses: smtp:z@contoso.com\n-\n
dn: ${dnOf("b")}\ncontrol: 1.2.840.113556.1.4.805 true\nchangetype: delete\n`,
    );
    expect(report.objects).toMatchObject([{ dn: dnOf("z", "New"), onPremises: { mail: "z@contoso.com" } }]);
    expect(addressesOf(report)).toEqual([["SMTP:a@contoso.com", "smtp:z@contoso.com"]]);
  });

  test("a change that a directory would refuse is not applied, and is warned of", async () => {
    const report = await together(
      toLdif(list),
      `dn: ${dnOf("a")}\nchangetype: modify\ndelete: mail\nmail: stale@contoso.com\n-\nadd: mail\nmail: z@contoso.com\n-\n`,
    );
    expect([report.objects[0].onPremises.mail, warningsOf(report)]).toEqual(["a@contoso.com", ["change-not-applied"]]);
  });
});
