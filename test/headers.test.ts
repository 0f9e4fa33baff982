import ExcelJS from "exceljs";
import { describe, expect, test } from "vitest";
import { auditText } from "./support/directory.ts";

async function workbookOf(text) {
  const book = new ExcelJS.Workbook();
  book.addWorksheet("Users").addRows(
    text
      .trimEnd()
      .split("\n")
      .map((line) => line.split(",")),
  );
  return Buffer.from(await book.xlsx.writeBuffer());
}

const accountsIn = async (content) =>
  (await auditText(content)).objects.map(({ onPremises }) => onPremises.sAMAccountName);

describe.each([
  ["CSV", (text) => text],
  ["a workbook", workbookOf],
])("in %s", (_, write) => {
  test.for([
    [
      "Sam, with an address",
      "SamAccountName,GivenName,Alias,UPN\nann,Ann,ann,ann@contoso.com\nsam,Sam,sam,sam@contoso.com\nbob,Bob,bob,bob@contoso.com",
      "sam",
    ],
    [
      "Sam, without one",
      "SamAccountName,GivenName,Alias,UPN\nann,Ann,ann,ann@contoso.com\nsam,Sam,sam,\nbob,Bob,bob,bob@contoso.com",
      "sam",
    ],
    ["Sam, in a single column", "SamAccountName\nann\nsam\nbob", "sam"],
    [
      "Sam, who is enabled and works in the mail room",
      "SamAccountName,Team,Account Status\nann,IT,Enabled\nsam,Mail,Enabled\nbob,IT,Enabled",
      "sam",
    ],
    [
      "a row with more known words than the header",
      "Username,Team,Role\nann,IT,Boss\nemail,Name,Class\nbob,IT,Boss",
      "email",
    ],
    [
      "an account called Proxy Address",
      "Name,SamAccountName,UPN\nAnn,ann,ann@contoso.com\nProxy Address,proxy,\nBob,bob,bob@contoso.com",
      "proxy",
    ],
    [
      "an attribute's name in a description",
      "SamAccountName,UPN,Description\nann,ann@contoso.com,\nsvc,,ProxyAddresses\nbob,bob@contoso.com,",
      "svc",
    ],
    [
      "an account called after an attribute",
      "SamAccountName,Name,Team\nann,Ann,IT\nEmailAddresses,EmailAddresses,IT\nbob,Bob,IT",
      "EmailAddresses",
    ],
    ["initials", "SamAccountName,Name\nann,Ann\ndn,Dan\nbob,Bob", "dn"],
  ])("a data row is no header: %s", async ([, text, account]) => {
    expect(await accountsIn(await write(text))).toEqual(["ann", account, "bob"]);
  });

  test.for([
    ["the same header", "Sam,Email\nbob,bob@contoso.com"],
    ["columns in another order", "Email,Sam\nbob@contoso.com,bob"],
    [
      "more columns, an unknown one first",
      "Team,SamAccountName,UserPrincipalName,mail\nIT,bob,bob@contoso.com,bob@contoso.com",
    ],
    ["a footer first", "Total: 1 users\n(1 rows affected)\nSam,Email\nbob,bob@contoso.com"],
    ["short words", "Username,UPN\nbob,bob@contoso.com"],
    ["a single column", "SamAccountName\nbob"],
    ["a #TYPE line", "#TYPE Selected.ADUser\nUsername\nbob"],
  ])("an appended export is read by its own header: %s", async ([, appended]) => {
    expect(await accountsIn(await write(`Sam,Email\nann,ann@contoso.com\n${appended}`))).toEqual(["ann", "bob"]);
  });

  test("a title that is a column's name is no header", async () => {
    expect(
      await accountsIn(await write("Email addresses\nBy admin@contoso.com\nSam,Email\nann,ann@contoso.com")),
    ).toEqual(["ann"]);
  });
});

test.for([
  [
    "UTF-16 appended to UTF-8",
    Buffer.concat([
      Buffer.from("UserPrincipalName\nann.marie.lee@contoso.com\n"),
      Buffer.from("b@contoso.com\n", "utf16le"),
    ]),
    /line 3: the encoding changes/,
  ],
  ["a table without a header", "sam,Sam,sam@contoso.com\nann,Ann,ann@contoso.com\n", /no column named/],
  [
    "an appended export with another separator",
    "Sam,UPN\nann,ann@contoso.com\nSamAccountName;UPN\nbob;b@contoso.com\n",
    /line 3: a second export/,
  ],
])("%s is refused", async ([, text, cause]) => {
  await expect(auditText(text)).rejects.toThrow(cause);
});

test("what an appended export has no column for is not missing from its objects", async () => {
  const full = "SamAccountName,DisplayName,UserPrincipalName\nann,Ann,ann@contoso.com\n";
  const thin = "UserPrincipalName,EmailAddress\nbob@contoso.com,bob@contoso.com\n";
  for (const content of [full + thin, thin + full]) {
    expect(await auditText(content)).toMatchObject({ summary: { users: 2 }, skipped: [], findings: [] });
  }
});
