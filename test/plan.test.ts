import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { TENANT, workspace } from "./support/cli.ts";
import { auditText, dnOf, entries, guid, objectOf, toLdif } from "./support/directory.ts";
import { LEAVER, person } from "./support/fix.ts";

const named = (objects) =>
  Object.fromEntries(Object.entries(objects).map(([name, one]) => [name, { displayName: name, ...one }]));
const STAFF = named({
  ann: person("ann@corp.local", ["ann", "orders"], { objectGUID: guid(1), displayName: "Änn" }),
  bob: person("bob@corp.local ", ["bob", "orders"]),
  cy: person("cy", ["cy", "sales"]),
  old: person("old", ["old", "sales"], LEAVER),
  dee: person("dee", ["dee"], { mailNickname: "dee", targetAddress: "SMTP:dee@contoso.mail.onmicrosoft.com" }),
  mo: person("mo", [], { mail: "mo@contoso.com" }),
  lee: person("lee", ["lee", "lee@fabrikam.com"]),
  MSOL_1: person("msol"),
});

/** Makes a plan, and gives the means to edit it and to hand it back. */
async function planFor(objects = STAFF, ...flags) {
  const space = workspace({ "e.ldif": toLdif(entries(objects)) });
  const fix = (...args) => space.cli(["fix", "e.ldif", ...TENANT, ...args]);
  await fix("--out", "plan.csv", ...flags);
  const rows = parse(space.read("plan.csv"), { columns: true, bom: true });
  const handBack = (edited, ...args) => {
    const columns = Object.keys(edited[0]).reverse();
    const line = (cells) => `${cells.map((cell) => `"${(cell ?? "").replaceAll('"', '""')}"`).join(";")}\r\n`;
    space.write("back.csv", [columns, ...edited.map((row) => columns.map((name) => row[name]))].map(line).join(""));
    return fix("--plan", "back.csv", "--out", "f.ldif", ...args);
  };
  const valuesOf = async (name) => {
    const exports = ["e.ldif", "f.ldif"].map(space.path);
    return objectOf(await auditText("", { exports }), name).onPremises;
  };
  return { space, fix, rows, handBack, valuesOf };
}

const row = (who, attribute, oldValue, newValue) => ({ apply: "yes", dn: dnOf(who), attribute, oldValue, newValue });
const upn = (who, from, to) => row(who, "userPrincipalName", from, to);
const approve = (one) => ({ ...one, apply: "yes" });
const proxy = (who, from, to) => row(who, "proxyAddresses", from, to);

test("a plan says who, what and why in readable letters, with unsafe changes and choices set to no", async () => {
  const { rows, space } = await planFor();
  expect(space.list()).toEqual(["e.ldif", "plan.csv"]);
  expect(
    rows.map(({ apply, name, oldValue, newValue, safe, choice }) => [apply, name, oldValue, newValue, safe, choice]),
  ).toEqual([
    ["no", "Änn", "ann@corp.local", "ann@contoso.com", "no", "no"],
    ["no", "Änn", "smtp:orders@contoso.com", "", "no", "yes"],
    ["yes", "bob", "bob@corp.local ", "bob@corp.local", "yes", "no"],
    ["no", "bob", "bob@corp.local ", "bob@contoso.com", "no", "no"],
    ["no", "bob", "smtp:orders@contoso.com", "", "no", "yes"],
    ["no", "old", "smtp:sales@contoso.com", "", "no", "no"],
  ]);
  expect(rows.at(-1)).toMatchObject({
    ou: "corp.test/Staff",
    enabled: "no",
    why: expect.stringContaining("leaver"),
    otherParty: "cy, enabled, in corp.test/Staff",
    rule: "address-duplicate",
  });
});

test("rows may be sorted, edited and added, and one that goes further takes in a safe one", async () => {
  const { rows, handBack, valuesOf } = await planFor();
  const edited = rows.map((one) => (one.account === "bob" ? { ...one, apply: " YES" } : one)).reverse();
  Object.assign(edited.at(-1), { apply: "Yes", newValue: " ann.lee@contoso.com " });
  const { code, stderr } = await handBack([...edited, proxy("cy", "", "smtp:cyril@contoso.com"), { apply: "" }]);
  expect([code, stderr]).toEqual([
    0,
    expect.stringContaining("5 rows taken, and 2 set to no.\nEdited or added by hand: rows 7 and 8."),
  ]);
  expect(await valuesOf("ann")).toMatchObject({
    userPrincipalName: "ann.lee@contoso.com",
    proxyAddresses: STAFF.ann.proxyAddresses,
  });
  expect(await valuesOf("bob")).toMatchObject({
    userPrincipalName: "bob@contoso.com",
    proxyAddresses: ["SMTP:bob@contoso.com"],
  });
  expect((await valuesOf("cy")).proxyAddresses).toContain("smtp:cyril@contoso.com");
  expect((await valuesOf("old")).proxyAddresses).toEqual(STAFF.old.proxyAddresses);
});

test("the options that limit fixes limit a plan too", async () => {
  const { rows, handBack, valuesOf } = await planFor(STAFF, "--unsafe-fixes");
  expect((await handBack(rows, "--fix-exclude-disabled")).stderr).toContain("leave out 1 row set to yes");
  expect((await valuesOf("old")).proxyAddresses).toEqual(STAFF.old.proxyAddresses);
});

test.for(["csv", "xlsx"])(
  "values that a spreadsheet or a terminal would change come back whole from .%s",
  async (format) => {
    const names = ["=1+1", "007", "1-2", "a;=b", "'x", "a\u200cb", "<U+0001>", "_x0041_", "TRUE"];
    const objects = Object.fromEntries(
      names.map((name, i) => [`u${i}`, person(`u${i}`, [], { displayName: `${name} ` })]),
    );
    const { fix, valuesOf, rows } = await planFor(objects);
    expect(rows.filter(({ newValue }) => /^[=\d]|;=|^TRUE/.test(newValue))).toEqual([]);
    await fix("--out", `p.${format}`);
    await fix("--plan", `p.${format}`, "--out", "f.ldif");
    for (const [i, name] of names.entries()) expect((await valuesOf(`u${i}`)).displayName).toBe(name);
  },
);

describe("a row stops the run, with its number and the reason", () => {
  const ann = (to) => upn("ann", "ann@corp.local", to);
  test.for([
    [[{ ...ann("a@contoso.com"), apply: "maybe" }], 'apply is "maybe"'],
    [[row("ann", "memberOf", "", "x")], "can change only"],
    [[upn("gone", "", "a@contoso.com")], "stale: no object in scope"],
    [[upn("ann", "was@corp.local", "a@contoso.com")], 'stale: in the export the value is "ann@corp.local"'],
    [[upn("cy", "cy@corp.local", "cy@contoso.com")], "stale: the export has the new value already"],
    [[proxy("cy", "SMTP:sales@contoso.com", "")], "stale: the object no longer has the old value"],
    [[{ ...ann("a@contoso.com"), objectGUID: guid(2) }], "another objectGUID"],
    [[{ ...upn("moved", "ann@corp.local", "a@contoso.com"), objectGUID: guid(1) }], "stale: the object is now"],
    [[{ ...proxy("cy", "smtp:sales@contoso.com", ""), enabled: "no" }], "has been enabled since"],
    [[ann("dee@contoso.com")], '"dee@contoso.com" would also be a name of dee'],
    [[ann("msol@contoso.com")], "an object that does not synchronise"],
    [[ann("ann@contosso.com")], "contosso.com is not a verified domain"],
    [[ann("a nn@contoso.com")], "holds a space"],
    [[ann("")], "would be empty"],
    [[ann("x@contoso.com"), upn("cy", "cy@contoso.com", "x@contoso.com")], "would also be a name of"],
    [[row("cy", "mail", "cy@contoso.com", "cy@corp.local")], "undeliverable"],
    [[row("dee", "targetAddress", STAFF.dee.targetAddress, "SMTP:x@fabrikam.com")], "sends the mail elsewhere"],
    [[row("dee", "mailNickname", "dee", "CAS_x}")], "a nickname takes only"],
    [[{ ...ann("a@contoso.com"), account: "bob" }], 'its dn is that of the account "ann"'],
    [[row("cy", "displayName", "cy", "#N/A")], "a spreadsheet's error"],
    [[row("cy", "displayName", "cy", "46024")], "a date that became a number"],
    [[row("mo", "mail", "mo@contoso.com", "")], "mail to it would bounce"],
    [[proxy("dee", "SMTP:dee@contoso.com", "")], "mail to it would bounce"],
    [[proxy("cy", "", "X500:/o=Contoso/cn=dee")], "only SMTP addresses are proved"],
    [[{ ...proxy("lee", "smtp:lee@fabrikam.com", ""), rule: "remove-aliases" }], "mail to it would bounce"],
    [[proxy("cy", "", "cyril@contoso.com")], "must start with smtp:"],
    [[proxy("cy", "", "smtp:CY@contoso.com")], "that address twice"],
    [[proxy("cy", "", "SMTP:cyril@contoso.com")], "primary-smtp-multiple"],
    [[proxy("cy", "SMTP:cy@contoso.com", "smtp:cy@contoso.com")], "primary-smtp-missing"],
    [
      [proxy("ann", "smtp:orders@contoso.com", ""), proxy("bob", "smtp:orders@contoso.com", "")],
      "mail to it would bounce",
    ],
  ])("%#: $1", async ([rows, reason]) => {
    const { handBack, space } = await planFor();
    const { code, stderr } = await handBack([{ ...rows[0], apply: "no" }, ...rows]);
    expect([code, stderr.split("\n")[0]]).toEqual([2, expect.stringContaining(reason)]);
    expect(stderr).toMatch(/^error: back.csv, row 3: /);
    expect(space.list()).toEqual(["back.csv", "e.ldif", "plan.csv"]);
  });

  test("two answers to one question", async () => {
    const { stderr } = await (await planFor()).handBack([ann("a@contoso.com"), ann("b@contoso.com")]);
    expect(stderr).toMatch(/row 3: .*row 2 changes the same value/);
  });

  test("an edited safe row, beside an unsafe one for the same value", async () => {
    const { rows, handBack } = await planFor();
    const bobs = rows.filter(({ account, attribute }) => account === "bob" && attribute === "userPrincipalName");
    const { stderr } = await handBack([
      { ...bobs[0], newValue: "robert@contoso.com" },
      { ...bobs[1], apply: "yes" },
    ]);
    expect(stderr).toContain("row 2 changes the same value");
  });

  test("a column that was sorted by itself", async () => {
    const { handBack } = await planFor({ a: person("a@corp.local"), b: person("b@corp.local") });
    const { stderr } = await handBack([
      upn("a", "a@corp.local", "b@contoso.com"),
      upn("b", "b@corp.local", "a@contoso.com"),
    ]);
    expect(stderr).toMatch(/row 2: .*"b" is the name of b.*\n.*row 3: /);
  });

  test.for([
    ["the leaver has become a shared mailbox", { old: { ...STAFF.old, msExchRecipientTypeDetails: "4" } }],
    ["the keeper has left too", { cy: { ...STAFF.cy, ...LEAVER } }],
  ])("%s", async ([, changed]) => {
    const { rows, handBack, space } = await planFor(STAFF, "--unsafe-fixes");
    space.write("e.ldif", toLdif(entries({ ...STAFF, ...changed })));
    expect((await handBack(rows)).stderr).toMatch(/row 6: old.*the row is stale/);
  });

  test("the primary address that was to be the UPN has changed", async () => {
    const { rows, handBack, space } = await planFor({ a: person("a@corp.local", ["maiden"]) }, "--unsafe-fixes");
    space.write("e.ldif", toLdif(entries({ a: person("a@corp.local", ["married", "maiden"]) })));
    expect((await handBack(rows)).stderr).toContain("the evidence for it has changed");
  });

  test.for([
    ["only another's mail would have", { mail: "x@contoso.com" }, {}, "would bounce"],
    [
      "is the object's own target",
      { proxyAddresses: ["smtp:x@contoso.com"] },
      { targetAddress: "SMTP:x@contoso.com" },
      "own targetAddress",
    ],
  ])("a typed removal of an address that %s", async ([, other, own, reason]) => {
    const { handBack } = await planFor({ a: person("a", ["a", "x"], own), b: person("b", [], other) });
    expect((await handBack([proxy("a", "smtp:x@contoso.com", "")])).stderr).toContain(reason);
  });

  test("the primary address that was to be mail has changed", async () => {
    const a = (primary) => ({ a: person("a", [primary], { mail: "a@corp.local" }) });
    const { rows, handBack, space } = await planFor(a("maiden"));
    space.write("e.ldif", toLdif(entries(a("married"))));
    expect((await handBack(rows)).stderr).toContain("the evidence for it has changed");
  });

  test.for([
    ["a third has in mail", "x", { c: person("c", [], { mail: "x@contoso.com" }) }],
    ["a third signs in with", "x", { c: person("x", ["c"]) }],
    ["is in an unverified domain", "x@fabrikam.com", {}],
  ])("both holders giving up an address that %s", async ([, address, third]) => {
    const { rows, handBack } = await planFor({
      a: person("a", ["a", address]),
      b: person("b", ["b", address]),
      ...third,
    });
    const both = rows.filter(({ oldValue }) => oldValue.startsWith("smtp:x@")).map(approve);
    expect((await handBack(both)).stderr).toMatch(/row 2: .*would bounce.*\n.*row 3: .*would bounce/);
    expect((await handBack(both.slice(1))).code).toBe(0);
  });

  test("the keeper has lost the address, and only signs in with it", async () => {
    const old = person("old", ["old", "boss"], LEAVER);
    const { rows, handBack, space } = await planFor({ old, boss: person("boss", ["b", "boss"]) }, "--unsafe-fixes");
    space.write("e.ldif", toLdif(entries({ old, boss: person("boss", ["b"]) })));
    expect((await handBack(rows)).stderr).toContain("would bounce");
  });

  test("a swap of two UPNs", async () => {
    const { handBack } = await planFor({ a: person("x", ["a"]), b: person("y", ["b"]) });
    const swap = [upn("a", "x@contoso.com", "y@contoso.com"), upn("b", "y@contoso.com", "x@contoso.com")];
    expect((await handBack(swap)).stderr).toContain("A swap takes two rounds");
  });
});

test("a contact that forwards one of our addresses to itself does not receive there", async () => {
  const contact = (address) => ({
    objectClass: "contact",
    displayName: "C",
    mail: address,
    targetAddress: `SMTP:${address}`,
    proxyAddresses: [`SMTP:${address}`],
  });
  const planWith = (address) => planFor(named({ a: person("a", ["a", address]), c: contact(address) }));
  const { rows, handBack } = await planWith("x@contoso.com");
  expect(rows).toMatchObject([{ apply: "no", why: expect.stringContaining("mail to x@contoso.com will bounce") }]);
  expect((await handBack([proxy("a", "smtp:x@contoso.com", "")])).stderr).toContain("no object would receive");
  expect((await handBack(rows.map(approve))).code).toBe(0);

  const outside = await planWith("x@fabrikam.com");
  expect((await outside.handBack([proxy("a", "smtp:x@fabrikam.com", "")])).code).toBe(0);
});

test("a row that warns of a bounce may be given another new value, and its warning serves no other address", async () => {
  const { rows, handBack, valuesOf } = await planFor(
    named({ jo: person("j", ["jo", "x@fabrikam.com"], LEAVER), jan: person("jo", ["jan"]) }),
  );
  const edited = rows.map((one) => ({ ...approve(one), newValue: one.newValue.replace(".old", ".left") }));
  expect((await handBack(edited)).code).toBe(0);
  expect((await valuesOf("jo")).mail).toBe("jo.left@contoso.com");
  const copied = { ...edited[0], ...proxy("jo", "smtp:x@fabrikam.com", "") };
  expect((await handBack([...edited, copied])).stderr).toContain("would bounce");
});

test("a plan's dead aliases go without the option being given again", async () => {
  const { rows, handBack, valuesOf } = await planFor({ lee: STAFF.lee }, "--remove-aliases", "fabrikam.com");
  await handBack(rows);
  expect((await valuesOf("lee")).proxyAddresses).toEqual(["SMTP:lee@contoso.com"]);
});

test("a plan and an export are not taken for each other", async () => {
  const { space, fix } = await planFor();
  expect((await space.cli(["audit", "plan.csv", ...TENANT, "--out", "-"])).stderr).toContain(
    "this is a plan, not an export",
  );
  await fix("--out", "plan.xlsx");
  for (const file of ["plan.csv", "plan.xlsx"]) {
    expect((await space.cli(["audit", "e.ldif", ...TENANT, "--out", file])).stderr).toContain("it holds a plan");
  }
  expect((await fix("--plan", "e.ldif", "--out", "f.ldif")).stderr).toContain("e.ldif: it is not a plan");
  expect((await fix("--plan", "plan.csv", "--out", "plan.csv")).stderr).toContain("would overwrite the input");
});

// Active Directory refuses a UPN that another object still has.
test.for(["abc", "cba", "bac"])("a UPN is given up before it is taken, and undone in reverse: %s", async (order) => {
  const [from, to] = [
    { a: "x", b: "y", c: "z" },
    { a: "y", b: "z", c: "c" },
  ];
  const { handBack, space } = await planFor(
    Object.fromEntries([...order].map((name) => [name, person(from[name], [name])])),
  );
  await handBack([...order].map((name) => upn(name, `${from[name]}@contoso.com`, `${to[name]}@contoso.com`)));
  const names = (file) => [...space.read(file).matchAll(/^dn: CN=(\w)/gm)].map(([, name]) => name).join("");
  expect([names("f.ldif"), names("f.undo.ldif")]).toEqual(["cba", "abc"]);
});

test("--no-plan turns off the config's plan", async () => {
  const { space, fix } = await planFor();
  space.write("c.json", '{ "plan": "plan.csv" }');
  const said = async (...flags) =>
    (await fix("--config", "c.json", "--out", "f.ldif", ...flags)).stderr.includes("taken");
  expect([await said(), await said("--no-plan")]).toEqual([true, false]);
});
