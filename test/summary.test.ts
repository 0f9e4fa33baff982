import { describe, expect, test } from "vitest";
import { TENANT, workspace } from "./support/cli.ts";
import { auditOf, auditText, clean, entries, toLdif } from "./support/directory.ts";
import { linkedMailbox, userIn } from "./support/forests.ts";
import { textOf } from "./support/page.ts";
import { auditInto, mailbox, synced } from "./support/tenant.ts";
import { openWorkbook } from "./support/workbook.ts";

const DISABLED = { userAccountControl: "514" };
const SHARED = { ...DISABLED, msExchRecipientTypeDetails: "4", mailNickname: "desk" };
const local = (name, more) => clean(name, { userPrincipalName: `${name}@corp.local`, ...more });
const aliased = (name, aliases, more) =>
  clean(name, { proxyAddresses: [`SMTP:${name}@contoso.com`, ...aliases], ...more });
const acquired = (name, more) => ({
  userPrincipalName: `${name}@fabrikam.de`,
  proxyAddresses: [`SMTP:${name}@fabrikam.de`],
  ...more,
});
const many = (number, prefix, make) =>
  Object.fromEntries(Array.from({ length: number }, (_, i) => [prefix + i, make(prefix + i)]));
const causesOf = ({ actions }) => actions.map(({ cause }) => cause);

async function reportsOf(objects, ...flags) {
  const space = workspace({ ad: toLdif(entries(objects)) });
  const run = async () => {
    const outs = ["r.html", "r.xlsx", "r.json"].flatMap((name) => ["--out", name]);
    const { stderr } = await space.cli(["audit", "ad", ...TENANT, ...outs, ...flags]);
    const book = await openWorkbook(space.path("r.xlsx"));
    const texts = [stderr, textOf(space.read("r.html")), book.text("Summary")];
    return { texts, book, json: JSON.parse(space.read("r.json")), again: run };
  };
  return run();
}

describe("the headline figures", () => {
  const company = {
    gone: acquired("gone", DISABLED),
    desk: acquired("desk", SHARED),
    ann: acquired("ann"),
    bob: local("bob"),
    cy: aliased("cy", ["smtp:cy@corp.local", "X400:C=GB;S=Cy;", "smtp:cy@old.onmicrosoft.com", "smtp:c y@contoso.com"]),
    dee: aliased("dee", ["smtp:cy@contoso.com"]),
  };

  test("count enabled users and addresses that can receive mail, and name the rest", async () => {
    const { texts } = await reportsOf(company);
    for (const text of texts) {
      expect(text).toMatch(/2 people will sign in under another name\.?\s+Not counted: 2 disabled accounts/);
      expect(text).toMatch(
        /1 person will send from another address\.?\s+Not counted: 1 shared or resource mailbox and 1 disabled account/,
      );
      expect(text).toMatch(
        /3 addresses that can receive mail will be lost\.?\s+Also discarded: 1 in a domain that is not public, 1 of a legacy type such as X400, 1 in Microsoft's domains and 1 malformed/,
      );
      expect(text).toContain("1 shared address will be dropped");
    }
  });

  test("leave JSON's as they were released, with everybody and every address", async () => {
    const { json } = await reportsOf(company);
    expect(json.verdict).toMatchObject({ signInNamesChanged: 4, primaryAddressesChanged: 3, addressesLost: 8 });
    expect(json.actions[0]).toMatchObject({
      cause: "fabrikam.de",
      objects: 3,
      scale: "3 sign-in names and 3 addresses",
    });
  });

  test("do not count, in a live sync, what the last run had already", async () => {
    const first = await reportsOf({ ann: acquired("ann") }, "--state", "state", "--synced");
    expect(first.texts[0]).toContain("1 person will sign in under another name");
    for (const text of (await first.again()).texts) {
      expect(text).toMatch(/0 people will sign in under another name\.?\s+For 1 user, that has happened already/);
      expect(text).toContain("0 addresses that can receive mail will be lost");
    }
  });
});

test("in a live sync a new primary address is counted, and an alias that has moved is not lost", async () => {
  const space = workspace();
  const night = async (objects) => {
    space.write("ad", toLdif(entries(objects)));
    return (await space.cli(["audit", "ad", ...TENANT, "--state", "s", "--synced", "--out", "r.json"])).stderr;
  };
  await night({ a: aliased("a", ["smtp:sales@contoso.com"]), b: clean("b") });
  const b = clean("b", {
    mail: "b2@contoso.com",
    proxyAddresses: ["SMTP:b2@contoso.com", "smtp:b@contoso.com", "smtp:sales@contoso.com"],
  });
  const text = await night({ a: clean("a"), b });
  expect(text).toMatch(/1 person will send from another address.*1 shared address will be dropped/s);
  expect(text).not.toContain("will be lost");
});

describe("actions rank by harm to people at work", () => {
  test.for([
    [
      "lost mail before a few more sign-in names",
      { ...many(4, "l", local), a: aliased("a", ["smtp:a@fabrikam.de"]) },
      ["fabrikam.de", "corp.local"],
    ],
    [
      "many sign-in names before one lost alias",
      { ...many(6, "l", local), a: aliased("a", ["smtp:a@fabrikam.de"]) },
      ["corp.local", "fabrikam.de"],
    ],
    [
      "one person before any number of leavers",
      { ...many(30, "l", (name) => acquired(name, DISABLED)), a: local("a") },
      ["corp.local", "fabrikam.de"],
    ],
    ["a shared mailbox is no leaver", { desk: acquired("desk", SHARED), a: local("a") }, ["fabrikam.de", "corp.local"]],
    [
      "a shared address before any number of addresses that receive nothing",
      {
        ...many(30, "l", (name) => aliased(name, [`smtp:${name}@corp.local`, `X400:S=${name};`])),
        a: aliased("a", ["smtp:l0@contoso.com"]),
      },
      ["address-duplicate", "corp.local", "address-legacy-protocol"],
    ],
    [
      "a sign-in name before private aliases, which are one action, and before a forward",
      {
        ...many(9, "l", (name) => aliased(name, [`smtp:${name}@gmail.com`, `smtp:${name}@yahoo.com`])),
        f: aliased("f", ["smtp:f@partner.org"], { targetAddress: "SMTP:f@partner.org" }),
        a: local("a"),
      },
      ["corp.local", "mail-providers", "partner.org"],
    ],
  ])("%s", async ([, objects, expected]) => {
    expect(causesOf(await auditOf(objects))).toEqual(expected);
  });

  test("a cloud account's name is kept before any suffix is changed", async () => {
    const report = await auditInto({ ...many(20, "l", local), ann: local("ann") }, { users: { ann: mailbox("ann") } });
    expect(causesOf(report)).toEqual(["match-changes-sign-in", "corp.local"]);
    expect(report.actions[1].advice).toContain("1 of them has a cloud account");
  });

  test("a linked mailbox whose master is disabled is a leaver's", async () => {
    const list = [
      userIn("acct", "gone", { ...DISABLED, userPrincipalName: "gone@fabrikam.de" }),
      linkedMailbox("gone", { proxyAddresses: ["SMTP:gone@fabrikam.de"], mail: "gone@fabrikam.de" }),
      userIn("acct", "ann", local("ann")),
    ];
    expect(causesOf(await auditText(toLdif(list), { matchUsers: "sid" }))).toEqual(["corp.local", "fabrikam.de"]);
  });

  test("a collision that only follows from a shared address is no action of its own", async () => {
    const report = await auditOf({ a: clean("a"), b: clean("a", { userPrincipalName: "b@contoso.com" }) });
    expect(report.actions.find(({ rules }) => rules.includes("moera-collision")).cause).toBe("address-duplicate");
  });
});

test.for([
  [
    "work and tidying apart",
    { a: local("a"), b: aliased("b", ["smtp:b@old.onmicrosoft.com"]) },
    "1 thing to fix and 1 to tidy.",
  ],
  ["only tidying", { b: aliased("b", ["smtp:b@corp.local"]) }, "Nearly ready: 1 thing to tidy."],
  ["only leavers", { a: local("a", DISABLED) }, "1 thing to fix, all on disabled accounts."],
])("the headline tells %s", async ([, objects, expected]) => {
  for (const text of (await reportsOf(objects)).texts) expect(text).toContain(expected);
});

test("a directory that loses addresses is not called clean, whatever the config accepts", async () => {
  const config = { accepted: [{ domain: "fabrikam.de", reason: "Sold" }] };
  const space = workspace({ ad: toLdif(entries({ a: acquired("a") })), "c.json": JSON.stringify(config) });
  const { stderr } = await space.cli(["audit", "ad", ...TENANT, "--config", "c.json", "--out", "r.json"]);
  expect(stderr).toContain("No findings, accepted ones aside. But names or addresses will change");
});

describe("the workbook", () => {
  test("leads its other sheets with enabled users, and with addresses that can receive mail", async () => {
    const { book } = await reportsOf({ gone: aliased("gone", ["X400:S=Gone;"], DISABLED), ann: acquired("ann") });
    for (const name of ["Users", "Discarded addresses"])
      expect(book.rows(name).map(({ Account }) => Account)).toEqual(["ann", "gone"]);
  });

  test("lists a deletion under its action", async () => {
    const path = workspace().path("r.xlsx");
    const cloud = { users: { out: mailbox("out", [], synced(1)) } };
    await auditInto({ out: clean("out", { adminDescription: "User_x" }), a: local("a") }, cloud, { out: [path] });
    expect((await openWorkbook(path)).rows("To do").map(({ Action, Account }) => `${Action[0]} ${Account}`)).toEqual([
      "1 out",
      "2 a",
    ]);
  });

  const company = { gone: acquired("gone", DISABLED), ann: acquired("ann"), bob: local("bob") };

  test("has each object once for each cause, enabled users first, and each finding once in Findings", async () => {
    const { book, json } = await reportsOf(company);
    expect(book.rows("To do").map(({ Action, Account }) => `${Action}: ${Account}`)).toEqual([
      "1. Verify fabrikam.de, if it is yours: ann",
      "1. Verify fabrikam.de, if it is yours: gone",
      "2. Move off corp.local: bob",
    ]);
    const [ann] = book.rows("To do");
    expect([ann["What will happen"].split("\n").length, ann["What to do"].match(/Verify/g).length]).toEqual([3, 1]);
    const findings = book.rows("Findings");
    expect(findings.map((row) => row["What will happen"]).sort()).toEqual(
      json.findings.map(({ message }) => message).sort(),
    );
    expect(findings.slice(0, 3).map(({ Account }) => Account)).toEqual(["ann", "bob", "gone"]);
    expect(findings.filter(({ Action }) => Action === "1. Verify fabrikam.de, if it is yours")).toHaveLength(6);
  });

  // A window 1,366 pixels wide has room for about 185 characters.
  test.for([
    ["To do", "What will happen"],
    ["Findings", "What will happen"],
    ["Conflicts", "What will happen"],
    ["Users", "Cloud UPN"],
  ])("%s has the whole of %s on its first screen, and the name in view", async ([name, header]) => {
    const sheet = (await reportsOf(company, "--state", "state")).book.workbook.getWorksheet(name);
    const shown = sheet.columns.filter(({ hidden }) => !hidden);
    const headers = shown.map((column) => column.values[1]);
    const width = shown.slice(0, headers.indexOf(header) + 1).reduce((sum, column) => sum + (column.width ?? 9), 0);
    expect([headers.includes(header), width <= 185]).toEqual([true, true]);
    const frozen = shown.filter(({ number }) => number <= sheet.views[0].xSplit).map((column) => column.values[1]);
    expect(frozen.at(-1)).toBe(name === "Conflicts" ? "Shared value" : "Name");
    expect(frozen).not.toContain("Distinguished name");
    for (const column of sheet.columns.filter(({ hidden }) => hidden)) expect(column.outlineLevel).toBe(1);
  });
});

test("MOERA is explained where it first appears", async () => {
  const objects = { a: clean("a", { mailNickname: "x" }), b: clean("b", { mailNickname: "x" }) };
  const space = workspace({ ad: toLdif(entries(objects)) });
  const printed = async (...args) => (await space.cli(args)).stdout;
  const texts = [
    ...(await reportsOf(objects)).texts,
    await printed("explain", "a", "ad", ...TENANT),
    await printed("rules"),
    await printed("rules", "moera-collision"),
  ];
  for (const text of texts) {
    const lines = text.split("\n");
    const first = lines.findIndex((line) => /moera/i.test(line));
    expect(lines.slice(first, first + 2).join()).toMatch(
      /Online Email Routing Address|onmicrosoft.com address \(MOERA\)/,
    );
  }
});
