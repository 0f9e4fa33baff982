import { describe, expect, test } from "vitest";
import { auditText, dnOf, warningsOf } from "./support/directory.ts";
import { fixOf } from "./support/fix.ts";

const table = (...rows) => `${rows.join("\n").replaceAll("@@", "@contoso.com")}\n`;
const read = (...rows) => auditText(table(...rows));
const held = (report, attribute) =>
  report.objects.map(({ onPremises }) =>
    [onPremises[attribute] ?? []].flat().join(" ").replaceAll("@contoso.com", "@@"),
  );
const said = ({ inputWarnings }, code = "column-convention") =>
  inputWarnings.flatMap((warning) => (warning.code === code ? warning.message : [])).join("\n");
const rulesOf = ({ findings }) => findings.map(({ rule }) => rule);
/** Enough rows that the evidence lies far from the row that it decides. */
const filler = (row) => Array.from({ length: 3000 }, (_, i) => row.replaceAll("#", `u${i}`));

describe("prefixes that a script has stripped", () => {
  test.for([
    [
      "PrimarySmtpAddress",
      "UPN,PrimarySmtpAddress,EmailAddresses",
      "a@@,ann@@,sales@@ al@@",
      "SMTP:ann@@ smtp:sales@@ smtp:al@@",
    ],
    ["mail", "UPN,mail,Aliases", "a@@,ann@@,sales@@;ann@@", "smtp:sales@@ SMTP:ann@@"],
    ["the UPN", "UPN,Aliases", "ann@@,ann@@|sales@@", "SMTP:ann@@ smtp:sales@@"],
    [
      "mail, beside types that kept theirs",
      "UPN,mail,Aliases",
      "a@@,ann@@,X500:/o=A B/cn=c;ann@@",
      "X500:/o=A B/cn=c SMTP:ann@@",
    ],
  ])("the primary address is %s", async ([, header, row, expected]) => {
    const report = await read(header, row);
    expect(held(report, "proxyAddresses")).toEqual([expected]);
    expect(said(report, "prefixes-missing")).toContain("stripped");
    expect(report.objects[0].assumptions).toContain("export-value-intact");
  });

  test("conflicts are found, and no fix is written", async () => {
    const rows = ["ann", "bob"].map((name) => `"${dnOf(name)}",${name}@@,${name}@@,sales@@`);
    const { before, changes } = await fixOf(table("DistinguishedName,UPN,mail,proxyAddresses", ...rows), {
      unsafeFixes: true,
    });
    expect(before.findings).toMatchObject(Array(2).fill({ rule: "address-duplicate", proposal: null }));
    expect(changes).not.toContain("changetype");
  });

  test("one prefix, however far down, makes the others faults", async () => {
    const report = await read("UPN,Aliases", ...filler("#@@,#@@"), "z@@,SMTP:z@@");
    expect(rulesOf(report).filter((rule) => rule === "address-malformed")).toHaveLength(3000);
    expect(warningsOf(report)).not.toContain("prefixes-missing");
  });
});

describe("a list that is not the attribute's own", () => {
  const rows = (cell) => ["a", "b", "c"].map((name) => `${name}@@,${name}.lee@@,${cell.replaceAll("#", name)}`);

  test.for([
    ["aliases alone", "Aliases", "smtp:#2@@", "SMTP:a.lee@@ smtp:a2@@"],
    ["all in lower case", "EmailAddresses", "smtp:#2@@;smtp:#.lee@@", "smtp:a2@@ SMTP:a.lee@@"],
    ["only smtp: stripped", "proxyAddresses", "SMTP:#@@;#2@@", "SMTP:a@@ smtp:a2@@"],
    ["addresses under Alias", "Alias", "#2@@", "SMTP:a.lee@@ smtp:a2@@"],
    ["no primary, under the attribute's name", "proxyAddresses", "smtp:#2@@", "smtp:a2@@"],
  ])("%s", async ([, header, cell, expected]) => {
    const report = await read(`UPN,mail,${header}`, ...rows(cell));
    expect(held(report, "proxyAddresses")[0]).toBe(expected);
    expect(said(report) + said(report, "prefixes-missing")).toContain(header);
    expect(report.findings.filter(({ proposal }) => proposal)).toEqual([]);
  });

  test.for(["smtp:#2@@", "#2@@"])("a plain dump of the attributes is taken as it stands: %s", async (cell) => {
    const report = await read("UPN,mail,proxyAddresses,isCriticalSystemObject", ...rows(`${cell},`));
    expect([said(report), report.findings.some(({ proposal }) => proposal?.safe)]).toEqual(["", true]);
  });
});

describe("+ as the separator", () => {
  test.for([
    ["SMTP:ann@@+smtp:ann+news@@+X500:/o=A+B", "SMTP:ann@@ smtp:ann+news@@ X500:/o=A+B"],
    ["SMTP:ann@@+EUM:12;phone-context=x+smtp:al@@", "SMTP:ann@@ EUM:12;phone-context=x smtp:al@@"],
    ["ann@@+ann+news@@", "SMTP:ann@@ smtp:ann+news@@"],
  ])("%s", async ([cell, expected]) => {
    const report = await read("User principal name,Aliases", `ann@@,${cell}`);
    expect(held(report, "proxyAddresses")).toEqual([expected]);
    expect(said(report)).toContain("+");
  });

  test("is part of a value in a column that has another", async () => {
    const report = await read(
      "UPN,proxyAddresses",
      "a@@,SMTP:a@@+smtp:b@@",
      ...filler("#@@,SMTP:#@@"),
      "z@@,SMTP:z@@;smtp:y@@",
    );
    expect([held(report, "proxyAddresses")[0], said(report)]).toEqual(["SMTP:a@@+smtp:b@@", ""]);
  });
});

describe("a placeholder for an empty cell", () => {
  test.for(["-", "N/A", "<not set>", "NULL", "(none)"])("%s", async (blank) => {
    const empty = Array(5).fill(blank).join();
    const report = await read(
      "UPN,mail,proxyAddresses,Alias,objectGUID,RemoteRecipientType",
      `a@@,${empty}`,
      `b@@,${empty}`,
    );
    expect(report.objects).toMatchObject(
      Array(2).fill({ onPremises: { mail: null, mailNickname: null, proxyAddresses: [] } }),
    );
    expect([report.findings, warningsOf(report).includes("value-unreadable")]).toEqual([[], false]);
    expect(said(report)).toContain(`"${blank}"`);
  });

  test("is a value in a column that has an empty cell, however far down", async () => {
    const report = await read("UPN,mail", "a@@,-", ...filler("#@@,#@@"), "z@@,");
    expect([held(report, "mail")[0], said(report)]).toEqual(["-", ""]);
  });

  test("is not somebody's name", async () => {
    const report = await read("SamAccountName,Alias,Surname,UPN", "nan,nan,Null,nan@@", "bob,bob,Null,bob@@");
    expect([held(report, "sAMAccountName"), said(report)]).toEqual([["nan", "bob"], ""]);
  });
});

test("padding that could hide a stray space is reported", async () => {
  const report = await read("UPN     ,mail", "a@@ ,a@@");
  expect([held(report, "userPrincipalName"), said(report)]).toEqual([["a@@"], expect.stringContaining("padded")]);
});

describe("a column of user names", () => {
  test.for([
    ["UPNs", ["User Name", "ann@@", "bob@@"], ["ann@@", "bob@@"], ["", ""]],
    ["qualified accounts", ["Logon Name", "CORP\\ann", "CORP\\bob"], ["", ""], ["ann", "bob"]],
    ["accounts, under the UPN's header", ["User Logon Name", "ann", "bob"], ["", ""], ["ann", "bob"]],
    ["addresses, beside the UPN", ["User Name,UPN", "a@@,ann@@", "b@@,bob@@"], ["ann@@", "bob@@"], ["", ""]],
  ])("holds %s", async ([, rows, upns, accounts]) => {
    const report = await read(...rows);
    expect([held(report, "userPrincipalName"), held(report, "sAMAccountName")]).toEqual([upns, accounts]);
    expect(said(report)).toContain("Name");
  });

  test("with one @ among many holds accounts", async () => {
    const report = await read("User Name", "a@b", "bob", "cy");
    expect([held(report, "sAMAccountName"), said(report)]).toEqual([["a@b", "bob", "cy"], ""]);
  });

  test("is what --column says", async () => {
    const report = await auditText(table("User Name", "ann@@"), { column: { sAMAccountName: "User Name" } });
    expect(held(report, "sAMAccountName")).toEqual(["ann@@"]);
  });
});

describe("the object's kind", () => {
  const kindsOf = (header, words) => read(`${header},Email`, ...words.map((word, i) => `${word},x${i}@@`));

  test.for([
    ["RecipientTypeDetails", ["SharedMailbox", "MailUniversalSecurityGroup", "MailContact", "PublicFolder"]],
    ["RecipientType", ["MailUser", "MailNonUniversalGroup", "MailContact", "PublicFolder"]],
    ["msExchRecipientTypeDetails", ["1", "256", "64", "4096"]],
    ["Type", ["User", "Security Group - Domain Local", "Contact", "Computer"]],
  ])("is in %s", async ([header, words]) => {
    const report = await kindsOf(header, words);
    expect(report.objects.map(({ kind }) => kind)).toEqual(["user", "group", "contact"]);
    expect([report.summary.otherObjects, warningsOf(report).includes("value-unreadable")]).toEqual([1, false]);
    expect(said(report)).toContain(header);
  });

  test("a dynamic group is skipped", async () => {
    const { skipped } = await kindsOf("RecipientTypeDetails", ["UserMailbox", "DynamicDistributionGroup"]);
    expect(skipped).toMatchObject([{ code: "dynamic-group" }]);
  });

  test.for([
    ["mostly other words", ["Type,Email", "Staff,a@@", "Group Manager,b@@", "Contact,c@@"]],
    ["rows that sign in", ["Type,UPN", "User,a@@", "Group,b@@", "Contact,c@@"]],
    ["a class beside it", ["Type,objectClass,Email", "User,user,a@@", "Group,user,b@@", "Contact,user,c@@"]],
  ])("is not in a Type column with %s", async ([, rows]) => {
    const report = await read(...rows);
    expect([report.summary.users, said(report)]).toEqual([3, ""]);
  });
});

describe("one row for each address", () => {
  test.for([
    ["an alias", "Alias,EmailAddress", "ann,ann@@", "bob,bob@@", "ann,al@@"],
    ["an account name", "SamAccountName,Email", "ann,ann@@", "ann,al@@", "bob,bob@@"],
    ["a DN", "DistinguishedName;Email", "CN=a,DC=x;ann@@", "CN=a,DC=x;al@@", "CN=b,DC=x;bob@@"],
    ["a name, with prefixes", "Name,ProxyAddress", "Ann,SMTP:ann@@", "Ann,smtp:al@@", "Bob,SMTP:bob@@"],
    [
      "a UPN, with prefixes under mail's header",
      "UPN,EmailAddress",
      "a@@,SMTP:ann@@",
      "a@@,smtp:al@@",
      "b@@,SMTP:bob@@",
    ],
  ])("beside %s", async ([, ...rows]) => {
    const report = await read(...rows);
    expect(report.objects.map(({ cloud }) => cloud.mail)).toEqual(["ann@contoso.com", "bob@contoso.com"]);
    expect(held(report, "proxyAddresses")[0]).toBe("SMTP:ann@@ smtp:al@@");
    expect(said(report)).not.toBe("");
  });

  test("two rows with one UPN, among many, are the conflict that they look like", async () => {
    const report = await read("UPN,mail", "js@@,john@@", "js@@,jane@@", ...filler("#@@,#@@"));
    expect(rulesOf(report)).toContain("upn-duplicate");
    expect(said(report, "repeated-object")).toContain("differ only in");
  });

  test("two primary addresses under one name are two people", async () => {
    expect((await read("Name,ProxyAddress", "Sam Lee,SMTP:sam@@", "Sam Lee,SMTP:sam2@@")).summary.users).toBe(2);
  });
});

describe("a size that the export hides is warned of", () => {
  const entry = (...lines) => `dn: CN=g,DC=x\nobjectClass: group\nmail: g@contoso.com\n${lines.join("\n")}\n`;

  test.for([
    ["thumbnailPhoto", table("UPN,thumbnailPhoto", "a@@,System.Byte[]")],
    [
      "userCertificate",
      table("UPN,userCertificate", "a@@,Microsoft.ActiveDirectory.Management.ADPropertyValueCollection"),
    ],
    ["member", table("DN,mail,member;range=0-1499", '"CN=g,DC=x",g@@,"CN=a,DC=x"')],
    ["member", entry("member;range=0-1499: CN=a,DC=x")],
    ["thumbnailPhoto", entry("thumbnailPhoto:< file:///photo.jpg")],
  ])("%s %#", async ([attribute, content]) => {
    expect(said(await auditText(content), "size-hidden")).toContain(attribute);
  });

  test("but not once the last range has come", async () => {
    expect(
      said(await auditText(entry("member;range=0-0: CN=a,DC=x", "member;range=1-*: CN=b,DC=x")), "size-hidden"),
    ).toBe("");
  });

  test.for([
    ["base64", Buffer.alloc(102_401, 200).toString("base64")],
    ["numbers", Array(102_401).fill(7).join(" ")],
  ])("a photo in %s shows its size", async ([, cell]) => {
    expect((await read("UPN,thumbnailPhoto", `a@@,${cell}`)).findings).toMatchObject([
      { message: expect.stringContaining("102,401 bytes") },
    ]);
  });
});
