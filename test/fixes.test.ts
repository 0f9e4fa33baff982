import fc from "fast-check";
import ldif from "ldif";
import { describe, expect, test } from "vitest";
import * as generate from "../bench/generate.js";
import { directory, licensed } from "./support/arbitrary.ts";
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
import { fixOf } from "./support/fix.ts";
import { FEW_RUNS } from "./support/seed.ts";

const A = "a@contoso.com";
const fix = (objects, options) => fixOf(toLdif(entries(objects)), options);
const a = (attributes) => ({ a: clean("a", attributes) });
const UNSAFE = { unsafeFixes: true };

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
  ["mail that is not the primary", a({ mail: "x@contoso.com" }), { mail: A, proxyAddresses: [`SMTP:${A}`] }],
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
    { b: clean("b", { mailNickname: "x" }), ...a({ mailNickname: "x" }) },
    { mailNickname: "a" },
  ],
  [
    "a numbered one, where it must be",
    { b: clean("b", { mailNickname: "a" }), MSOL_1: { mailNickname: "a2" }, ...a() },
    { mailNickname: "a3" },
  ],
  [
    "a secondary that is another's primary",
    { ...a({ proxyAddresses: [`SMTP:${A}`, "smtp:b@contoso.com"] }), b: clean("b") },
    { proxyAddresses: [`SMTP:${A}`] },
  ],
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

test("of two users that a mapped suffix would give one UPN, the first gets it", async () => {
  const user = (name, domain) => clean(name, { userPrincipalName: `sam@${domain}`, mailNickname: name });
  const mapSuffix = { "corp.local": "contoso.com", "old.local": "contoso.com" };
  const { after } = await fix({ a: user("a", "corp.local"), b: user("b", "old.local") }, { ...UNSAFE, mapSuffix });
  expect(after.objects.map(({ onPremises }) => onPremises.userPrincipalName)).toEqual([
    "sam@contoso.com",
    "b@contoso.com",
  ]);
});

test("with --synced, no fix changes a sign-in name that the cloud holds", async () => {
  const state = workspace().path("state");
  await auditOf(a(local), { state });
  const changes = async (synced) => (await fix(a(local), { ...UNSAFE, state, synced, dryRun: true })).changes;
  expect([await changes(false), await changes(true)].map((text) => text.includes("changetype"))).toEqual([true, false]);
});

test("findings carry the proposed value", async () => {
  const { findings } = await auditOf({
    b: clean("b"),
    ...a({ ...local, proxyAddresses: [`SMTP:${A}`, "x@contoso.com", "smtp:b@contoso.com"] }),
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

// Active Directory refuses a UPN that another object still has. Here each user's UPN is the address of the one before.
test.for([
  ["a", "b", "c"],
  ["c", "b", "a"],
  ["b", "a", "c"],
])("a UPN is given up before it is taken, and undone in reverse: %s %s %s", async (order) => {
  const upns = { a: "a@corp.local", b: A, c: "b@contoso.com" };
  // The padding gets each a safe fix first, so that the order in which fixes are found is not the right one by chance.
  const user = (name) => clean(name, { userPrincipalName: upns[name], displayName: `${name} ` });
  const objects = Object.fromEntries(order.map((name) => [name, user(name)]));
  const { changes, undo } = await fix(objects, UNSAFE);
  const names = (text) => [...text.matchAll(/^dn: CN=(\w)/gm)].map(([, name]) => name).join("");
  expect([names(changes), names(undo)]).toEqual(["cba", "abc"]);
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
    expect(stderr).toMatch(/1 shared primary address: .*person's decision/);
    for (const text of [stderr, space.read("f.ldif")])
      expect(text).toContain("First register the UPN suffix contoso.com");
  });
});

test("--unsafe-fixes clears nine errors in ten of a generated directory", async () => {
  const { before, after } = await fixOf([...generate.ldif(generate.users(3000))].join(""), {
    ...UNSAFE,
    verified: generate.VERIFIED.split(","),
  });
  expect(before.summary.errors).toBeGreaterThan(200);
  expect(after.summary.errors).toBeLessThanOrEqual(before.summary.errors / 10);
});

test("fixes raise nothing new, safe ones keep names, undo restores all, and a second fix finds nothing", async () => {
  const space = workspace();
  const serious = ({ findings }) => findings.filter(({ severity }) => severity !== "info").map(({ key }) => key);
  const values = ({ objects }) =>
    objects.map(({ onPremises }) => ({ ...onPremises, proxyAddresses: onPremises.proxyAddresses.toSorted() }));
  const fold = (name) => name?.trim().toLowerCase();
  await fc.assert(
    fc.asyncProperty(directory, licensed, fc.boolean(), fc.boolean(), async (list, licensed, unsafeFixes, mapped) => {
      const mapSuffix = mapped ? { "corp.local": "contoso.com" } : {};
      const { before, after, undone, again } = await fixOf(toLdif(list), { licensed, unsafeFixes, mapSuffix }, space);
      expect(warningsOf(after)).not.toContain("change-not-applied");
      expect(serious(before)).toEqual(expect.arrayContaining(serious(after)));
      for (const [i, { cloud, onPremises }] of unsafeFixes ? [] : before.objects.entries()) {
        const now = after.objects[i].cloud;
        const upn = onPremises.userPrincipalName;
        const primaries = onPremises.proxyAddresses
          .filter((proxy) => proxy.startsWith("SMTP:"))
          .map((proxy) => proxy.slice(5));
        expect(fold(now.mailNickname)).toBe(fold(cloud.mailNickname));
        expect([cloud.userPrincipalName, upn].map(fold)).toContain(fold(now.userPrincipalName));
        expect([cloud.mail, onPremises.mail, upn, ...primaries].map(fold)).toContain(fold(now.mail));
      }
      expect(values(await undone())).toEqual(values(before));
      expect(await again()).not.toContain("changetype");
    }),
    FEW_RUNS,
  );
});
