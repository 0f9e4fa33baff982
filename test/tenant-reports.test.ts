import { parse } from "csv-parse/sync";
import ExcelJS from "exceljs";
import { expect, test } from "vitest";
import { explain } from "../dist/index.js";
import { fixture, TENANT, workspace } from "./support/cli.ts";
import { dnOf, INITIAL, toLdif } from "./support/directory.ts";
import { person } from "./support/fix.ts";
import { addressed, cloudUser, inputsOf, mailbox, synced, tenantOf, withGuids } from "./support/tenant.ts";

const OBJECTS = {
  ann: person("ann", ["ann"]),
  bob: person("b.roy", ["bob"]),
  cy: person("cy", ["cy"]),
  dee: person("dee", ["team"]),
  ceo: person("ceo", ["ceo"], { dn: dnOf("ceo", "Out") }),
};
const CLOUD = {
  users: {
    a: mailbox("ann", [], synced(1)),
    b: mailbox("bob", ["press"]),
    e: mailbox("ceo", [], synced(5)),
    y: cloudUser("yara", ["yara"], { displayName: "=Yara <b>" }),
    g: cloudUser(`g#EXT#@${INITIAL}`, [], { userType: "Guest" }),
  },
  groups: { t: addressed(["team"]) },
};
const OUT = "OU=Out,DC=corp,DC=test";

function tenantSpace(objects = OBJECTS, cloud = CLOUD) {
  const space = workspace({ "ad.ldif": toLdif(withGuids(objects)), "t.json": JSON.stringify(tenantOf(cloud)) });
  return { ...space, audit: (...flags) => space.cli(["audit", "ad.ldif", "--tenant", "t.json", ...flags]) };
}

test("the terminal, the page and the workbook count the accounts", async () => {
  const space = tenantSpace();
  const { stderr } = await space.audit("--exclude-ou", OUT, "--out", "r.html", "--out", "r.xlsx");
  const counts = "Accounts: 1 already linked, 1 taken over, 1 created, 1 refused, 1 deleted.";
  expect(stderr).toContain(counts);
  expect(stderr).toContain("the sync will delete 1 cloud object");
  expect(space.read("r.html")).toMatch(/<b>1<\/b> taken over.*id="deletions".*ceo@contoso.com/s);
  const workbook = await new ExcelJS.Workbook().xlsx.readFile(space.path("r.xlsx"));
  const cells = (sheet, column) => workbook.getWorksheet(sheet).getColumn(column).values.slice(2);
  expect(cells("Summary", 1)).toContain(counts);
  expect(cells("Matches", 1)).toEqual(["Blocked: refused", "Taken over (SMTP)", "Cloud only", "Linked"]);
  expect(cells("Matches", 2)[2]).toBe("=Yara <b>");
  expect(cells("Deletions", 3)).toEqual(["ceo@contoso.com"]);
});

test("the CSV files show each pairing before and after, the cloud-only users and the deletions", async () => {
  const space = tenantSpace();
  await space.audit("--exclude-ou", OUT, "--out", "r.csv");
  const rows = (name) => parse(space.read(name), { bom: true, columns: true });
  expect(rows("r.matches.csv")).toMatchObject([
    { type: "failed", blockedBy: "object-type", sAMAccountName: "dee", userPrincipalNameAfter: "" },
    {
      type: "smtp",
      userPrincipalNameBefore: "bob@contoso.com",
      userPrincipalNameAfter: "b.roy@contoso.com",
      addressesLost: "smtp:press@contoso.com",
      changes: "sign-in name | addresses lost",
    },
    { type: "cloud-only", cloudName: "'=Yara <b>", cloudId: "y" },
    { type: "linked", changes: "" },
  ]);
  expect(rows("r.deletions.csv")).toMatchObject([{ reason: "outside-ou", cloudId: "e", dn: dnOf("ceo", "Out") }]);
});

test("too many deletions are said first", async () => {
  const { stderr } = await tenantSpace(OBJECTS, { ...CLOUD, threshold: 0 }).audit(
    "--exclude-ou",
    OUT,
    "--out",
    "r.json",
  );
  expect(stderr).toContain("\n\nThe whole sync will stop");
});

test("a deletion fails the run, and is new once", async () => {
  const { ann, ceo } = OBJECTS;
  const space = tenantSpace({ ann, ceo }, { users: { a: CLOUD.users.a, e: mailbox("ceo", [], synced(2)) } });
  const night = async (...flags) => (await space.audit("--state", "s", "--out", "r.json", ...flags)).code;
  const out = ["--exclude-ou", OUT];
  expect([
    await night("--fail-on", "info"),
    await night(...out, "--fail-on-new", "error"),
    await night(...out, "--fail-on-new", "error"),
    await night(...out, "--fail-on", "error"),
  ]).toEqual([0, 1, 0, 1]);
});

test("with a state, the tenant says what the cloud holds, and a pending rename is new once", async () => {
  const space = tenantSpace({ ann: person("ann", ["ann"]) }, { users: { a: cloudUser("old", ["ann"], synced(1)) } });
  const night = async () => JSON.parse((await space.audit("--state", "s", "--synced", "--out", "-")).stdout);
  const [first, second] = [await night(), await night()];
  expect([first, second].map(({ findings }) => findings.map(({ rule, status }) => `${rule} ${status}`))).toEqual([
    ["upn-changing new"],
    ["upn-changing open"],
  ]);
  expect(first.inputWarnings).toEqual([]);
});

test.for([
  [
    "press@contoso.com",
    /^bob\n.*takes over the cloud object that has its primary address.*removed +smtp:press@contoso.com/s,
  ],
  ["cy", /no cloud object has "cy@contoso.com".*no cloud user signs in as "cy@contoso.com"/s],
  ["dee", /object-type/],
  ["yara@contoso.com", /No object in scope takes it over/],
  ["=Yara <b>", /No object in scope takes it over/],
  [`ceo@${INITIAL}`, /Skipped.*the sync will delete it/s],
])("explain %s", async ([who, text]) => {
  const { matches } = await explain(who, { ...inputsOf(OBJECTS, CLOUD), excludeOu: [OUT] });
  expect(matches[0].text).toMatch(text);
});

test("explain says that an alias does not match, and that a hard match may be a converted user", async () => {
  const inputs = inputsOf(
    { a: person("a", ["x"]), b: person("b") },
    { users: { c: mailbox("c", ["x"]), d: cloudUser("d", [], { ...synced(2), onPremisesSyncEnabled: null }) } },
  );
  expect((await explain("a", inputs)).matches[0].text).toContain("is only an alias of the user c@contoso.com");
  expect((await explain("b", inputs)).matches[0].text).toContain("converted to the cloud");
});

test("the sample's tenant shows the main outcomes", async () => {
  const { stdout } = await workspace().cli([
    "audit",
    fixture("sample", "contoso.ldif"),
    "--tenant",
    fixture("sample", "tenant.json"),
    "--out",
    "-",
  ]);
  const { objects, findings, inputWarnings } = JSON.parse(stdout);
  const of = (account) => objects.find(({ onPremises }) => onPremises.sAMAccountName === account);
  const rulesOf = (account) =>
    findings.flatMap(({ object, rule }) => (object === of(account).id && /^(?:match|cloud)-/.test(rule) ? rule : []));
  expect(["alee", "bokafor", "schen", "qtaylor", "mwozniak"].map((account) => of(account).match.type)).toEqual([
    "linked",
    "smtp",
    "hard",
    "new",
    "failed",
  ]);
  expect(of("kmensah").cloud.userPrincipalName).toBe(`kmensah@${INITIAL}`);
  expect([rulesOf("kmensah"), rulesOf("oberg"), inputWarnings]).toEqual([
    ["match-changes-sign-in", "cloud-address-lost"],
    ["match-missed"],
    [],
  ]);
  expect(rulesOf("vhale")).toEqual(expect.arrayContaining(["match-changes-enabled", "match-doubtful"]));
});

test("a state notices a tenant export that has become empty, or is left out", async () => {
  const space = tenantSpace();
  await space.audit("--state", "s", "--out", "r.json");
  space.write("t.json", JSON.stringify(tenantOf({})));
  expect(await space.audit("--state", "s", "--out", "r.json")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("--allow-shrink"),
  });
  const { stderr } = await space.cli(["audit", "ad.ldif", ...TENANT, "--state", "s", "--out", "r.json"]);
  expect(stderr).toContain("the last run had --tenant");
});

test("known deletions are new again once they stop the whole sync", async () => {
  const space = tenantSpace();
  const night = async () =>
    (await space.audit("--state", "s", "--exclude-ou", OUT, "--fail-on-new", "error", "--out", "r.json")).code;
  await night();
  const quiet = await night();
  space.write("t.json", JSON.stringify(tenantOf({ ...CLOUD, threshold: 0 })));
  expect([quiet, await night(), await night()]).toEqual([0, 1, 0]);
});
