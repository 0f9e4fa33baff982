import ldif from "ldif";
import { describe, expect, test } from "vitest";
import * as generate from "../bench/generate.js";
import { SAMPLE, TENANT, workspace } from "./support/cli.ts";
import {
  auditOf,
  clean,
  dnOf,
  entries,
  findingsOf,
  objectOf,
  toCsv,
  toLdif,
  VERIFIED,
  warningsOf,
} from "./support/directory.ts";
import { changesIn, fixOf, LEAVER, person, rowsOf, UNSAFE } from "./support/fix.ts";

const A = "a@contoso.com";
const fix = (objects, options) => fixOf(toLdif(entries(objects)), options);
const a = (attributes) => ({ a: clean("a", attributes) });

test.for([
  ["a trailing space", a({ userPrincipalName: `${A} ` }), { userPrincipalName: A }],
  [
    "spaces around addresses",
    a({ mail: ` ${A}`, proxyAddresses: [`SMTP: ${A}`] }),
    { mail: A, proxyAddresses: [`SMTP:${A}`] },
  ],
  ["a blank display name", a({ displayName: " " }), { displayName: "a" }],
  [
    "no primary address",
    a({ proxyAddresses: ["smtp:x@contoso.com"] }),
    { proxyAddresses: ["smtp:x@contoso.com", `SMTP:${A}`] },
  ],
  ["mail as a secondary only", a({ proxyAddresses: [`smtp:${A}`] }), { proxyAddresses: [`SMTP:${A}`] }],
  [
    "a missing prefix",
    a({ proxyAddresses: [`SMTP:${A}`, "x@contoso.com"] }),
    { proxyAddresses: [`SMTP:${A}`, "smtp:x@contoso.com"] },
  ],
  [
    "a lone address without prefix",
    a({ proxyAddresses: ["x@contoso.com"] }),
    { proxyAddresses: ["smtp:x@contoso.com", `SMTP:${A}`] },
  ],
  ["mail that cannot be delivered to", a({ mail: "x@corp.local" }), { mail: A }],
  [
    "mail that stays an alias",
    a({ mail: "x@contoso.com", proxyAddresses: [`SMTP:${A}`, "smtp:x@contoso.com"] }),
    { mail: A },
  ],
])("safe: %s", async ([, objects, values]) => {
  const { before, after } = await fix(objects);
  expect(after.objects[0].onPremises).toMatchObject(values);
  expect(findingsOf(after)).toEqual([]);
  expect(before.findings.find(({ proposal }) => proposal).proposal.safe).toBe(true);
});

test.for([
  ["a UPN moves to the primary address", a({ userPrincipalName: "x@corp.local" }), { userPrincipalName: A }],
  [
    "or to a mapped suffix",
    a({ userPrincipalName: "x@corp.local" }),
    { userPrincipalName: "x@contoso.com" },
    { mapSuffix: { "Corp.Local": "contoso.com" } },
  ],
  [
    "accents are transliterated",
    { a: { userPrincipalName: "müller@contoso.com" } },
    { userPrincipalName: "muller@contoso.com" },
  ],
  [
    "in addresses too",
    { a: clean("rené") },
    { userPrincipalName: "rene@contoso.com", mail: "rene@contoso.com", proxyAddresses: ["SMTP:rene@contoso.com"] },
  ],
  ["a trim that changes the nickname", { a: { userPrincipalName: ` ${A}` } }, { userPrincipalName: A }],
  [
    "a colliding nickname",
    { b: clean("b", { mailNickname: "b" }), ...a({ mailNickname: "b" }) },
    { mailNickname: "a" },
  ],
  ["mail that is nothing else of the user's", a({ mail: "x@contoso.com" }), { mail: A }],
  [
    "a second primary",
    a({ proxyAddresses: ["SMTP:x@contoso.com", `SMTP:${A}`] }),
    { proxyAddresses: [`SMTP:${A}`, "smtp:x@contoso.com"] },
  ],
])("only with --unsafe-fixes: %s", async ([, objects, values, options]) => {
  expect((await fix(objects, options)).changes).not.toContain("changetype");
  const { after } = await fix(objects, { ...options, ...UNSAFE });
  expect(objectOf(after, "a").onPremises).toMatchObject(values);
  expect([after.summary.errors, after.summary.warnings]).toEqual([0, 0]);
});

const local = { userPrincipalName: "a@corp.local" };

test.for([
  ["a prefix that would make the MOERA primary", { a: { userPrincipalName: A, proxyAddresses: ["x@contoso.com"] } }],
  ["a prefix that would raise a new warning", a({ proxyAddresses: [`SMTP:${A}`, "a@corp.local"] })],
  [
    "a shared primary address",
    { ...a({ mailNickname: "a" }), b: clean("a", { userPrincipalName: "b@contoso.com", mailNickname: "b" }) },
  ],
  ["a name that a skipped object has", { ...a(local), MSOL_1: { userPrincipalName: A } }],
  ["a name that a computer has", { ...a(local), pc: { objectClass: "computer", userPrincipalName: A } }],
  [
    "a name that is out of scope",
    { ...a(local), b: { dn: dnOf("b", "Old"), proxyAddresses: [`smtp:${A}`] } },
    { excludeOu: ["OU=Old,DC=corp,DC=test"] },
  ],
  [
    "a UPN that is not the sign-in name",
    a({ userPrincipalName: `${A} `, proxyAddresses: [`SMTP:${A}`, "X400:C=US;"] }),
    { alternateId: "mail" },
  ],
  [
    "an attribute that the export lacks",
    { ...a(), b: clean("b", { mail: "a@fabrikam.com", proxyAddresses: ["SMTP:a@fabrikam.com"] }) },
    { verified: [...VERIFIED, "fabrikam.com"] },
  ],
  ["a trim that would stop the object's sync", a({ mailNickname: " SystemMailbox{1}" })],
  ["an accepted finding", a(local), { accepted: [{ object: "a", reason: "Known" }] }],
  ["another rule's finding", a(local), { fixRule: ["upn-invalid"] }],
  ["another OU", a(local), { fixOu: ["OU=Other,DC=corp,DC=test"] }],
])("no change for %s", async ([, objects, options]) => {
  const { changes, before } = await fix(objects, { ...options, ...UNSAFE });
  expect(before.findings.length + before.accepted.length).toBeGreaterThan(0);
  expect(changes).not.toContain("changetype");
});

test.for([
  ["no DN", toCsv(entries(a({ ...local, dn: undefined })))],
  ["a DN that has lost a letter", toCsv(entries(a({ ...local, dn: dnOf("Ren?") })))],
  ["a DN in a guessed code page", Buffer.from(toCsv(entries(a({ ...local, dn: dnOf("René") }))), "latin1")],
])("no change for an object with %s", async ([, content]) => {
  expect((await fixOf(content, UNSAFE)).changes).not.toContain("changetype");
});

test("a record deletes the exact old value, and no value can break out of it", async () => {
  const { changes } = await fix(
    a({ dn: dnOf("Roy\\, René"), userPrincipalName: `${A} `, displayName: "x\ndn: CN=Injected\nchangetype: delete" }),
  );
  expect(changes).toMatch(/^[\n -~]*$/);
  expect(changes).toMatch(/# .*white space.*\n(#.*\n)*dn:: /);
  expect(ldif.parse(changes).entries.map((entry) => entry.toObject())).toMatchObject([
    {
      dn: dnOf("Roy\\, René"),
      changes: [
        { type: "delete", values: [{ value: `${A} ` }] },
        { type: "add", values: [{ value: A }] },
      ],
    },
  ]);
});

test("with --synced, no fix changes a sign-in name that the cloud holds", async () => {
  const state = workspace().path("state");
  await auditOf(a(local), { state });
  const changes = async (synced) => (await fix(a(local), { ...UNSAFE, state, synced, dryRun: true })).changes;
  expect([await changes(false), await changes(true)].map((text) => text.includes("changetype"))).toEqual([true, false]);
});

test("with --synced, an alias that the cloud has given to another is proposed for removal, as a person's choice", async () => {
  const state = workspace().path("state");
  await auditOf({ a: person("a", ["a", "x"]) }, { state });
  const objects = { b: person("b", ["b", "x"]), a: person("a", ["a", "x"]) };
  const { before, rows } = await fix(objects, { ...UNSAFE, state, synced: true, dryRun: true });
  expect(before.findings.map(({ proposal }) => proposal)).toEqual([
    { attribute: "proxyAddresses", value: null, safe: false, choice: true },
    null,
  ]);
  expect([changesIn(rows), rows[0].why]).toEqual([[], expect.stringContaining("has it in the cloud")]);
});

test("findings carry the proposed value", async () => {
  const { findings } = await auditOf({
    b: clean("b"),
    ...a({ ...local, ...LEAVER, proxyAddresses: [`SMTP:${A}`, "x@contoso.com", "smtp:b@contoso.com"] }),
  });
  expect(findings.map(({ value, proposal }) => [value, proposal])).toEqual([
    ["a@corp.local", { attribute: "userPrincipalName", value: A, safe: false }],
    ["SMTP:b@contoso.com", null],
    ["smtp:b@contoso.com", { attribute: "proxyAddresses", value: null, safe: false }],
    ["x@contoso.com", { attribute: "proxyAddresses", value: "smtp:x@contoso.com", safe: true }],
  ]);
});

test("each finding's proposal is for its own value, whatever the order of the others", async () => {
  const proxyAddresses = [`SMTP:${A}`, "smtp: x@contoso.com", "smtp:x@contoso.com", "smtp: y@contoso.com"];
  const { findings } = await auditOf(a({ proxyAddresses }));
  expect(findings.map(({ value, proposal }) => [value, proposal.value])).toEqual([
    ["smtp: x@contoso.com", null],
    ["smtp: y@contoso.com", "smtp:y@contoso.com"],
  ]);
});

test("a value that two fixes change is written once, from its first form to its last", async () => {
  const { changes } = await fix(
    a({ userPrincipalName: "a@corp.local ", proxyAddresses: [`SMTP:${A}`, "SMTP:x@contoso.com "] }),
    UNSAFE,
  );
  const [record] = ldif.parse(changes).entries.map((entry) => entry.toObject());
  expect(record.changes.map(({ type, values }) => [type, ...values.map(({ value }) => value)])).toEqual([
    ["delete", "a@corp.local "],
    ["add", A],
    ["delete", "SMTP:x@contoso.com "],
    ["add", "smtp:x@contoso.com"],
  ]);
});

test.for([
  [
    "a second primary address that is the one to keep",
    ["SMTP:x@contoso.com", `SMTP:${A}`],
    "SMTP:x@contoso.com",
    "smtp:x@contoso.com",
  ],
  [
    "an address that two fixes change",
    [`SMTP:${A}`, "smtp: rené@contoso.com"],
    "smtp: rené@contoso.com",
    "smtp:rene@contoso.com",
  ],
])("the proposal is what the fix writes for %s", async ([, proxyAddresses, value, written]) => {
  const { before, rows } = await fix(a({ proxyAddresses }), UNSAFE);
  expect(before.findings.flatMap(({ value, proposal }) => (proposal ? [[value, proposal.value]] : []))).toEqual([
    [value, written],
  ]);
  expect(rows.map(({ oldValue, newValue }) => [oldValue, newValue])).toEqual([[value, written]]);
});

describe("large cleanups", () => {
  const mapSuffix = { "corp.local": "contoso.com" };
  const staff = { ann: person("alee@corp.local", ["ann.lee"]), bob: person("bob@corp.local") };

  test("--map-suffix comes first, unless --upn-from-primary is given", async () => {
    const upns = async (options) => changesIn(await rowsOf(staff, { ...UNSAFE, mapSuffix, ...options }));
    expect(await upns({})).toEqual(["ann upn: alee@corp.local > alee@", "bob upn: bob@corp.local > bob@"]);
    expect(await upns({ upnFromPrimary: true })).toEqual([
      "ann upn: alee@corp.local > ann.lee@",
      "bob upn: bob@corp.local > bob@",
    ]);
  });

  test.for([
    [[], "--unsafe-fixes would make changes to 1 object, among them 1 UPN"],
    [["--unsafe-fixes"], /1 UPN stays at corp.local.* --map-suffix corp.local=contoso.com/],
    [["--unsafe-fixes", "--map-suffix", "corp.local=contoso.com"], /1 new UPN differs .* --upn-from-primary/],
  ])("with %j, the summary names the option that would do better", async ([flags, note]) => {
    const space = workspace({ "e.ldif": toLdif(entries(staff)) });
    expect((await space.cli(["fix", "e.ldif", ...TENANT, ...flags, "--out", "f.ldif"])).stderr).toMatch(note);
  });

  test.for([
    [{ fixExcludeOu: ["corp.test/Old"] }, ["ann", "off"]],
    [{ fixExcludeDisabled: true }, ["ann", "old"]],
  ])("%j", async ([options, accounts]) => {
    const user = (name, more) => person(`${name}@corp.local`, [name], more);
    const objects = { ann: user("ann"), off: user("off", LEAVER), old: user("old", { dn: dnOf("old", "Old") }) };
    expect((await rowsOf(objects, options)).map(({ account }) => account)).toEqual(accounts);
  });

  test("an OU to leave out that is misspelt stops the run", async () => {
    await expect(rowsOf(staff, { fixExcludeOu: ["corp.test/Staf"] })).rejects.toThrow('Did you mean "corp.test/Staff"');
  });

  test("--remove-aliases spares what mail depends on", async () => {
    const objects = {
      ann: person("ann", ["ann", "ann@corp.local", "ann@sub.corp.local", "forwarded@corp.local"]),
      bob: person("bob", ["bob@corp.local"]),
      cy: person("cy", ["cy", "cy@corp.local"], { mail: "cy@corp.local" }),
      dee: person("dee", ["dee", "dee@corp.local"], { targetAddress: "SMTP:dee@corp.local" }),
      list: { objectClass: "group", proxyAddresses: ["SMTP:list@contoso.com", "smtp:list@CORP.local"] },
      lone: { objectClass: "group", proxyAddresses: ["smtp:lone@corp.local"] },
      out: { objectClass: "contact", mail: "out@fabrikam.com", targetAddress: "SMTP:forwarded@corp.local" },
    };
    const rows = await rowsOf(objects, { removeAliases: ["@Corp.Local"], fixRule: ["upn-invalid"] });
    expect(changesIn(rows)).toEqual(["ann proxy: smtp:ann@corp.local >", "list proxy: smtp:list@CORP.local >"]);
    expect(rows.map(({ safe }) => safe)).not.toContain(true);
    await expect(rowsOf(objects, { removeAliases: ["contoso.com"] })).rejects.toThrow("its aliases are not dead");
    expect(warningsOf(await auditOf(objects, { removeAliases: ["crop.local"] }))).toEqual(["setting-unused"]);
  });

  test("where the schema has no mailNickname, no advice is to set it", async () => {
    const objects = { ann: person("ann", ["ann", "x@contoso.onmicrosoft.com"]), b: person("ann@corp.local") };
    const advice = async (more) => {
      const { findings, actions } = await auditOf({ ...objects, ...more });
      return [...findings, ...actions].filter(({ advice }) => advice.includes("mailNickname")).length;
    };
    expect([await advice({}), await advice({ c: clean("c", { mailNickname: "c" }) })]).toEqual([0, 5]);
  });
});

describe("the command", () => {
  test("prints figures that an audit of the changes repeats", async () => {
    const space = workspace();
    const { stderr } = await space.cli(["fix", ...SAMPLE, "--out", "fixes.ldif", "--unsafe-fixes"]);
    const { summary } = JSON.parse(
      (await space.cli(["audit", SAMPLE[0], "fixes.ldif", ...SAMPLE.slice(1), "--out", "-"])).stdout,
    );
    expect(stderr).toContain(
      `After:  ${summary.errors} errors, ${summary.warnings} warnings and ${summary.infos} for information`,
    );
    expect(space.list()).toEqual(["fixes.ldif", "fixes.undo.ldif"]);
  });

  test("names the suffix to register, and leaves a shared primary to a person", async () => {
    const shared = (name) => clean("shared", { userPrincipalName: `${name}@corp.local`, mailNickname: name });
    const space = workspace({ "e.ldif": toLdif(entries({ ...a(local), b: shared("b"), c: shared("c") })) });
    const { stderr } = await space.cli(["fix", "e.ldif", ...TENANT, "--out", "f.ldif", "--unsafe-fixes"]);
    expect(stderr).toMatch(/1 shared address or UPN: .*person's decision/);
    for (const text of [stderr, space.read("f.ldif")])
      expect(text).toContain("First register the UPN suffix contoso.com");
  });
});

test("in a generated directory, an error that --unsafe-fixes leaves needs a person or a verified domain", async () => {
  const { before, after } = await fixOf([...generate.ldif(generate.users(3000))].join(""), {
    ...UNSAFE,
    verified: generate.VERIFIED.split(","),
  });
  const errors = after.findings.filter(({ severity }) => severity === "error");
  const undecided = new Set(
    errors.filter(({ advice }) => advice.includes("does not show who")).map(({ object }) => object),
  );
  const others = errors.filter(
    ({ object, advice }) => !undecided.has(object) && !advice.startsWith("Verify fabrikam.com"),
  );
  expect(before.summary.errors).toBeGreaterThan(200);
  expect(others).toEqual([]);
  expect(errors.length).toBeLessThan(before.summary.errors / 2);
});
