import { describe, expect, test } from "vitest";
import { JOIN_RULES, TENANT_RULES } from "../dist/check/rule-list.js";
import { fingerprintOf } from "../dist/common/fingerprint-index.js";
import { workspace } from "./support/cli.ts";
import { auditOf, clean, findingsOf, guid, INITIAL, objectOf, VERIFIED } from "./support/directory.ts";

const a = (attributes) => ({ a: clean("a", attributes) });
const withAlias = (name, ...aliases) => clean(name, { proxyAddresses: [`SMTP:${name}@contoso.com`, ...aliases] });
const aliases = (number) => Array.from({ length: number }, (_, i) => `smtp:a${i}@contoso.com`);
const signIn = (userPrincipalName) => a({ userPrincipalName });

/** For each rule: a directory, all of its findings, what the rule's message must say, and a near miss. */
const RULES = {
  "upn-unverified-suffix": [
    signIn("a@corp.local"),
    ["a: error upn-unverified-suffix"],
    `sign in as "a@${INITIAL}"`,
    signIn("a@CONTOSO.COM"),
  ],
  "upn-invalid": [
    signIn("a\u200b@contoso.com"),
    ["a: error upn-invalid"],
    "U+200B at position 2",
    { a: clean("o'brien") },
  ],
  "upn-missing": [
    a({ userPrincipalName: undefined }),
    ["a: warning upn-missing"],
    '"a@corp.test"',
    a({ objectClass: "group", userPrincipalName: undefined }),
  ],
  "upn-duplicate": [
    { ...a(), b: clean("b", { userPrincipalName: "A@contoso.com" }) },
    ["a: error upn-duplicate", "b: error upn-duplicate"],
    "also the sign-in name of b",
    { ...a(), MSOL_b: clean("b", { userPrincipalName: "a@contoso.com" }) },
  ],
  "upn-address-conflict": [
    { ...signIn("x@contoso.com"), b: withAlias("b", "smtp:x@contoso.com") },
    ["a: error upn-address-conflict", "b: error upn-address-conflict"],
    "an address of b",
    { ...a(), b: withAlias("b", "sip:a@contoso.com") },
  ],
  "upn-mail-mismatch": [
    signIn("x@contoso.com"),
    ["a: info upn-mail-mismatch"],
    'send mail as "a@contoso.com"',
    signIn("A@contoso.com"),
  ],
  "moera-collision": [
    { ...a(), b: clean("b", { mailNickname: "a" }) },
    ["a: warning moera-collision", "b: warning moera-collision"],
    `"a@${INITIAL}"`,
    { ...a(), b: { objectClass: "contact", mailNickname: "a", mail: "a@outside.example" } },
  ],
  "address-duplicate": [
    { ...a(), b: withAlias("b", "smtp:A@contoso.com") },
    ["a: error address-duplicate", "b: error address-duplicate"],
    "also an address of b",
    { a: withAlias("a", "smtp:A@contoso.com") },
  ],
  "address-malformed": [
    { a: withAlias("a", "smtp:a b@contoso.com") },
    ["a: warning address-malformed"],
    "a space",
    { a: withAlias("a", "X500:/o=My Corp/ou=Group (FYD)/cn=o'a") },
  ],
  "address-unverified-domain": [
    { a: withAlias("a", "smtp:a@corp.local") },
    ["a: warning address-unverified-domain"],
    "will discard it",
    { a: withAlias("a", "smtp:a@contoso.swiss") },
  ],
  "address-reserved-domain": [
    { a: withAlias("a", `smtp:x@${INITIAL}`) },
    ["a: warning address-reserved-domain"],
    `"a@${INITIAL}" instead`,
    { a: withAlias("a", "smtp:a@contoso.mail.onmicrosoft.com") },
  ],
  "address-legacy-protocol": [
    { a: withAlias("a", "X400:C=US;A= ;S=A;") },
    ["a: info address-legacy-protocol"],
    "X400:C=US",
    { a: withAlias("a", "x500:/o=Corp/cn=a") },
  ],
  "primary-smtp-replaced": [
    a({ mail: "a@old.example", proxyAddresses: ["SMTP:a@old.example"] }),
    ["a: error primary-smtp-replaced", "a: info upn-mail-mismatch", "a: warning address-unverified-domain"],
    `sent as "a@${INITIAL}"`,
    { a: { objectClass: "contact", mail: "a@old.example", proxyAddresses: ["SMTP:a@old.example"] } },
  ],
  "primary-smtp-missing": [
    a({ proxyAddresses: ["smtp:a@contoso.com"] }),
    ["a: info upn-mail-mismatch", "a: warning primary-smtp-missing"],
    `sent as "a@${INITIAL}"`,
    a({ proxyAddresses: [] }),
  ],
  "primary-smtp-multiple": [
    { a: withAlias("a", "SMTP:x@contoso.com") },
    ["a: error primary-smtp-multiple"],
    '"x@contoso.com"',
    { a: withAlias("a", "SIP:a@contoso.com") },
  ],
  "mail-primary-mismatch": [
    a({ mail: "x@contoso.com" }),
    ["a: warning mail-primary-mismatch"],
    'mail is "x@contoso.com"',
    a({ mail: "A@Contoso.com" }),
  ],
  "nickname-invalid": [
    a({ mailNickname: "a b" }),
    ["a: warning nickname-invalid"],
    '"a_b"',
    a({ mailNickname: "o'a.b-c" }),
  ],
  "attribute-too-long": [
    a({ displayName: "x".repeat(257) }),
    ["a: error attribute-too-long"],
    "257 characters",
    a({ displayName: "x".repeat(256), sn: "x".repeat(64) }),
  ],
  "too-many-addresses": [
    { a: withAlias("a", ...aliases(300)) },
    ["a: error too-many-addresses"],
    "301",
    { a: withAlias("a", ...aliases(299)) },
  ],
  "display-name-blank": [a({ displayName: "  " }), ["a: warning display-name-blank"], "white space", a()],
  "target-address-invalid": [
    a({ targetAddress: "SMTP:a b@outside.example" }),
    ["a: warning target-address-invalid"],
    "a space",
    a({ targetAddress: "X500:/o=My Corp/cn=a" }),
  ],
  "target-address-foreign": [
    a({ targetAddress: "SMTP:a@oldco.mail.onmicrosoft.com" }),
    ["a: info target-address-foreign"],
    "another tenant",
    a({ targetAddress: "SMTP:a@Contoso.mail.onmicrosoft.com" }),
  ],
  "account-name-invalid": [
    a({ sAMAccountName: "a+b", userPrincipalName: "a b@contoso.com" }),
    ["a: error upn-invalid", "a: warning account-name-invalid"],
    '"+" at position 2',
    a({ sAMAccountName: "a+b" }),
  ],
  "anchor-duplicate": [
    { ...a({ objectGUID: guid(1) }), b: clean("b", { objectGUID: guid(2), "mS-DS-ConsistencyGuid": guid(1) }) },
    ["a: error anchor-duplicate", "b: error anchor-duplicate"],
    "also that of b",
    a({ objectGUID: guid(1), "mS-DS-ConsistencyGuid": guid(1) }),
  ],
};

const options = { verified: [...VERIFIED, "contoso.swiss"] };

describe.each(Object.entries(RULES))("%s", (id, [objects, expected, words, nearMiss]) => {
  test("is raised", async () => {
    const report = await auditOf(objects, options);
    expect(findingsOf(report)).toEqual(expected);
    expect(report.findings.find(({ rule }) => rule === id).message).toContain(words);
  });

  test("is not raised by a near miss", async () => {
    expect(findingsOf(await auditOf(nearMiss, options))).toEqual([]);
  });
});

test("upn-changing is raised for a new sign-in name, and not for a new case", async () => {
  const synced = { state: workspace().path("state"), synced: true };
  await auditOf({ a: clean("a"), b: clean("b") }, synced);
  const report = await auditOf({ a: clean("x"), b: clean("B") }, synced);
  expect(findingsOf(report)).toEqual(["a: error upn-changing", "a: warning cloud-address-lost"]);
  expect(report.findings[0].message).toContain('from "a@contoso.com" to "x@contoso.com"');
});

test("every rule that the command lists is tested, above, with a tenant or with forests", async () => {
  const { stdout } = await workspace().cli(["rules"]);
  expect(stdout.match(/^\S+/gm).sort()).toEqual(
    [
      ...Object.keys(RULES),
      "upn-changing",
      ...JOIN_RULES.map(({ description }) => description.id),
      ...TENANT_RULES.map(({ description }) => description.id),
    ].sort(),
  );
});

test.for([
  [
    "a MOERA that nobody uses yet",
    { ...a(), b: clean("b", { mailNickname: "a" }) },
    "none",
    ["a: info moera-collision", "b: info moera-collision"],
  ],
  [
    "an address kept until licensed",
    { a: withAlias("a", "smtp:a@corp.local") },
    "none",
    ["a: info address-unverified-domain"],
  ],
  [
    "the MOERA typed in by hand",
    { a: withAlias("a", `smtp:a@${INITIAL}`) },
    "all",
    ["a: info address-reserved-domain"],
  ],
])("%s is milder", async ([, objects, licensed, expected]) => {
  expect(findingsOf(await auditOf(objects, { licensed }))).toEqual(expected);
});

test.for([
  ["a@eu.contoso.com", "Add the subdomain eu.contoso.com"],
  ["a@fabrikam.com", "Verify fabrikam.com"],
  ["a@corp.local", "corp.local can never be verified"],
])("the advice for %s fits its domain", async ([upn, advice]) => {
  expect((await auditOf(signIn(upn))).findings[0].advice).toContain(advice);
});

test("a finding says whether it rests on an assumption", async () => {
  const { findings } = await auditOf({
    a: clean("a", { userPrincipalName: "a@corp.local" }),
    b: clean("b", { userPrincipalName: undefined }),
  });
  const suffixes = findings.filter(({ rule }) => rule === "upn-unverified-suffix");
  expect(suffixes.map(({ confidence }) => confidence)).toEqual(["documented", "assumed"]);
});

test("a crowd on one UPN shares a conflict key, and each names five others at most", async () => {
  const crowd = Array.from({ length: 677 }, (_, i) => [
    `u${i}`,
    clean(`u${i}`, { userPrincipalName: "tbd@contoso.com" }),
  ]);
  const { findings } = await auditOf(Object.fromEntries(crowd));
  expect(findings).toHaveLength(677);
  expect(new Set(findings.map(({ conflict }) => conflict)).size).toBe(1);
  expect(new Set(findings.map(({ key }) => key)).size).toBe(677);
  expect(
    findings.every(
      ({ related, object, message }) => related.length === 5 && !related.includes(object) && message.length < 300,
    ),
  ).toBe(true);
});

const findingOf = (report, name, id) =>
  report.findings.find(({ rule, object }) => rule === id && object === objectOf(report, name).id);

test.for(["DC=corp,DC=test", "DC=emea,DC=corp,DC=test"])(
  "a contact in %s never merges with a user of that forest",
  async (domain) => {
    const contact = {
      dn: `CN=c,${domain}`,
      objectClass: "contact",
      mail: "a@contoso.com",
      proxyAddresses: ["SMTP:a@contoso.com"],
    };
    const report = await auditOf({ c: contact, ...signIn("ann@contoso.com") });
    expect(objectOf(report, "a").discarded).toEqual([{ address: "SMTP:a@contoso.com", reason: "duplicate" }]);
    expect(findingOf(report, "a", "address-duplicate")).toMatchObject({
      severity: "error",
      confidence: "assumed",
      message: expect.stringContaining("may instead refuse"),
    });
  },
);

test.for([
  ["sales@contoso.com", true],
  ["team@contoso.com", true],
  ["a@contoso.com", false],
])("a user with a group's address who signs in as %s may not be created: %s", async ([userPrincipalName, expected]) => {
  const group = { objectClass: "group", proxyAddresses: ["SMTP:sales@contoso.com", "smtp:team@contoso.com"] };
  const report = await auditOf({ g: group, a: { ...withAlias("a", "smtp:sales@contoso.com"), userPrincipalName } });
  expect(findingOf(report, "a", "address-duplicate").message.includes("may not be created")).toBe(expected);
});

test("where Microsoft's pages disagree, the finding says so", async () => {
  const mailbox = { ...withAlias("b", "smtp:b@corp.local"), msExchRecipientTypeDetails: "1" };
  const report = await auditOf({ ...signIn("a b@contoso.com"), b: mailbox }, { licensed: "none" });
  expect(findingOf(report, "a", "upn-invalid").message).toContain("may fail to synchronise");
  expect(findingOf(report, "b", "address-unverified-domain")).toMatchObject({
    confidence: "assumed",
    message: expect.stringContaining("disagree"),
  });
});

test.for([
  ["r&d", ["a: warning nickname-invalid"]],
  ["o'neil", []],
])("the nickname %s", async ([mailNickname, expected]) => {
  expect(findingsOf(await auditOf(a({ mailNickname })))).toEqual(expected);
});

describe("two names are equal only if they are", () => {
  test("a literal #### is no random digits, and can be shared", async () => {
    const name = "a####@contoso.com";
    const user = { userPrincipalName: name, proxyAddresses: [`SMTP:${name}`] };
    const report = await auditOf({ a: { ...user, mailNickname: "a" }, b: { ...user, mailNickname: "b" } });
    expect(report.objects).toMatchObject([
      { randomDigits: false, cloud: { userPrincipalName: name, mail: name } },
      {
        randomDigits: true,
        cloud: { userPrincipalName: `a########@${INITIAL}` },
        discarded: [{ reason: "duplicate" }],
      },
    ]);
    expect(findingOf(report, "a", "upn-duplicate").message).not.toContain("random");
  });

  test("two with one fingerprint stay two", async () => {
    const seen = new Map();
    let pair = null;
    for (let i = 0; !pair; i++) {
      const name = `u${(i * 7919).toString(36)}x${i}`;
      const fingerprint = fingerprintOf(`${name}@contoso.com`);
      if (seen.has(fingerprint)) pair = [seen.get(fingerprint), name];
      seen.set(fingerprint, name);
    }
    expect(findingsOf(await auditOf({ a: clean(pair[0]), b: clean(pair[1]) }))).toEqual([]);
  });
});

test("an apostrophe in an address at the initial domain is only information", async () => {
  const report = await auditOf({ a: { ...withAlias("a", `smtp:o'neil@${INITIAL}`), mailNickname: "o'neil" } });
  expect(report.findings).toMatchObject([{ severity: "info", confidence: "assumed" }]);
});

test("a good sign-in name is not to follow a replaced primary address", async () => {
  const report = await auditOf(a({ mail: undefined, proxyAddresses: ["SMTP:a@corp.local"] }));
  expect(findingOf(report, "a", "upn-mail-mismatch").advice).toMatch(/^Leave the sign-in name/);
});
