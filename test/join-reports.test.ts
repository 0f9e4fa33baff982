import { parse } from "csv-parse/sync";
import ExcelJS from "exceljs";
import { expect, test } from "vitest";
import { TENANT, workspace } from "./support/cli.ts";
import { toLdif } from "./support/directory.ts";
import { dnIn, linkedMailbox, mailOf, userIn } from "./support/forests.ts";
import { entriesOf } from "./support/page.ts";

const [ACCOUNT, MAILBOX] = [dnIn("acct", "ann"), dnIn("mail", "box")];
const LIST = [
  userIn("acct", "ann"),
  linkedMailbox("ann", { dn: MAILBOX, sAMAccountName: "box", displayName: "<b>=Ann</b>", ...mailOf("ann", "a b") }),
  userIn("acct", "bob", mailOf("bob")),
];

async function run(command, ...args) {
  const space = workspace({ ad: toLdif(LIST) });
  const { stdout, stderr } = await space.cli([command, ...args, "ad", ...TENANT, "--match-users", "sid"]);
  return { space, text: stdout + stderr };
}

test("the terminal names the forests and counts the joined apart from the skipped", async () => {
  const { text } = await run("audit", "--out", "r.json");
  expect(text).toMatch(/2 forests.*acct.test and mail.test/);
  expect(text).toContain("1 further object joined to those; 0 objects skipped");
});

test("the workbook has each object of an identity, and sends the admin to the one with the value", async () => {
  const { space } = await run("audit", "--out", "r.xlsx");
  const book = await new ExcelJS.Workbook().xlsx.readFile(space.path("r.xlsx"));
  const rowsOf = (name) =>
    book
      .getWorksheet(name)
      .getSheetValues()
      .filter(Boolean)
      .map((row) => row.filter(Boolean).join("|"));
  const joins = rowsOf("Joins");
  expect(joins.find((row) => row.includes(ACCOUNT))).toContain("userPrincipalName");
  expect(joins.find((row) => row.includes(MAILBOX))).toContain("proxyAddresses");
  expect(joins.filter((row) => row.includes(LIST[0].objectSid))).toHaveLength(2);
  expect(joins.join()).not.toContain("bob");
  expect(rowsOf("Findings").find((row) => row.includes("a b@"))).toContain("|box|mail.test/Staff|");
});

test("the CSV has the partners and suppliers in its last columns", async () => {
  const { space } = await run("audit", "--out", "r.csv");
  const [ann, bob] = parse(space.read("r.csv"), { bom: true, columns: true });
  expect(Object.keys(ann).slice(-2)).toEqual(["joined", "suppliedBy"]);
  expect([ann.dn, ann.joined, bob.joined, bob.suppliedBy]).toEqual([ACCOUNT, MAILBOX, "", ""]);
  expect(ann.suppliedBy).toMatch(new RegExp(`proxyAddresses.*${MAILBOX}`));
});

test("the page lists the identity, and its name stays text", async () => {
  const page = (await run("audit", "--out", "r.html")).space.read("r.html");
  expect([page.includes("linked mailbox in mail.test/Staff"), page.includes("<b>=Ann")]).toEqual([true, false]);
  expect(entriesOf(page)).toMatchObject([
    { name: "<b>=Ann</b>", names: expect.stringContaining("\nbox\n"), findings: [{ dn: MAILBOX, account: "box" }] },
    { account: "bob" },
  ]);
});

test.for(["ann", "box", MAILBOX, "ann@mail.test"])("explain %s shows who supplies what", async (name) => {
  const { text } = await run("explain", name);
  expect(text).toMatch(new RegExp(`${ACCOUNT}[^]*userPrincipalName[^]*${MAILBOX}[^]*proxyAddresses`));
  expect(text).toContain("ann@contoso.onmicrosoft.com");
});
