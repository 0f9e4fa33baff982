import { describe, expect, test } from "vitest";
import { audit } from "../dist/index.js";
import { dnOf, findingsOf, guid, INITIAL, objectOf, toCsv, warningsOf } from "./support/directory.ts";
import { LEAVER, person } from "./support/fix.ts";
import {
  addressed,
  anchored,
  anchorOf,
  asFile,
  auditInto,
  cloudUser,
  mailbox,
  matchesOf,
  PLAN_2,
  synced,
  tenantOf,
  withGuids,
} from "./support/tenant.ts";

const ann = (attributes = {}) => ({ ann: person("ann", ["ann"], attributes) });
const group = (name, attributes = {}) => ({
  objectClass: "group",
  groupType: "8",
  ...addressed([name]),
  ...attributes,
});
const contact = (address) => ({ objectClass: "contact", sAMAccountName: undefined, ...addressed([address]) });
const OWN_ANCHOR = { "mS-DS-ConsistencyGuid": guid(1) };
const SID = "S-1-5-21-1-2-3-1104";
const GUEST = { userType: "Guest", userPrincipalName: `g#EXT#@${INITIAL}` };
const UNIFIED = { groupTypes: ["Unified"] };
const SYNCED = { onPremisesSyncEnabled: true };
const at = (name) => `${name}@${INITIAL}`;

test.for([
  ["objectGUID", ann(), { users: { c: mailbox("x", [], synced(1)) } }, "linked c"],
  [
    "the consistency GUID",
    ann({ "mS-DS-ConsistencyGuid": guid(7) }),
    { users: { c: mailbox("x", [], synced(7)) } },
    "linked c",
  ],
  [
    "objectGUID beside another consistency GUID",
    ann({ "mS-DS-ConsistencyGuid": guid(7) }),
    { users: { c: mailbox("x", [], synced(1)) } },
    "linked c",
  ],
  [
    "an ID in another case",
    ann(),
    { users: { c: mailbox("x", [], { ...SYNCED, onPremisesImmutableId: anchorOf(guid(1)).toLowerCase() }) } },
    "new",
  ],
  [
    "a group's SID",
    { ann: group("ann", { objectSid: SID }) },
    { groups: { c: addressed(["x"], { ...SYNCED, onPremisesSecurityIdentifier: SID }) } },
    "linked c",
  ],
  ["a prepared ID", ann(), { users: { c: mailbox("x", [], anchored(1)), d: cloudUser("d") } }, "hard c"],
  ["a deleted user's ID", ann(), { deletedUsers: { c: mailbox("x", [], synced(1)) } }, "restored c"],
  [
    "a live user's ID before a deleted one's",
    ann(),
    { deletedUsers: { d: cloudUser("d", [], anchored(1)) }, users: { c: mailbox("x", [], anchored(1)) } },
    "hard c",
  ],
  ["the address, where the cloud has no anchor", ann(), { users: { c: cloudUser("x", ["ann"], SYNCED) } }, "linked c"],
  [
    "the UPN, where the export has no GUID",
    ann({ objectGUID: undefined }),
    { users: { c: cloudUser("ann", [], synced(9)) } },
    "linked c",
  ],
  [
    "a contact's address",
    { ann: contact("a@adatum.com") },
    { contacts: { c: addressed(["a@adatum.com"], SYNCED) } },
    "linked c",
  ],
  ["the primary address", ann(), { users: { c: cloudUser("x", ["ANN"]) } }, "smtp c"],
  [
    "mail, on both sides",
    ann({ proxyAddresses: [] }),
    { users: { c: cloudUser("x", [], { mail: "ann@contoso.com" }) } },
    "smtp c",
  ],
  ["the address before the UPN", ann(), { users: { u: cloudUser("ann"), c: cloudUser("x", ["ann"]) } }, "smtp c"],
  ["a list's address", { ann: group("ann") }, { groups: { c: addressed(["ann"]) } }, "smtp c"],
  ["the UPN", ann(), { users: { c: cloudUser("Ann", ["x"]) } }, "upn c"],
  [
    "the UPN, where that is off",
    ann(),
    { users: { c: cloudUser("ann") }, features: { softMatchOnUpnEnabled: false } },
    "new",
  ],
  ["a fallback UPN", { ann: person("ann@corp.local") }, { users: { c: cloudUser(at("ann")) } }, "new"],
  ["a cloud alias", ann(), { users: { c: cloudUser("x", ["x", "ann"]) } }, "new"],
  ["an on-premises alias", { ann: person("ann", ["ann", "x"]) }, { users: { c: cloudUser("x", ["x"]) } }, "new"],
  ["a deleted user's names", ann(), { deletedUsers: { c: mailbox("ann") } }, "new"],
  ["a guest's address", ann(), { users: { c: addressed(["ann"], GUEST) } }, "new"],
  ["a Microsoft 365 group's address", { ann: group("ann") }, { groups: { c: addressed(["ann"], UNIFIED) } }, "new"],
])("matching on %s", async ([, objects, cloud, expected]) => {
  expect(matchesOf(await auditInto(objects, cloud)).ann).toBe(expected);
});

const prepared = (more = {}) => ({ c: mailbox("ann", [], { ...anchored(1), ...more }) });
const ELSEWHERE = { onPremisesObjectIdentifier: guid(9) };

test.for([
  [
    { users: prepared(), roles: ["c"], features: { blockCloudObjectTakeoverThroughHardMatchEnabled: true } },
    "failed c hard-match-off",
    /turn blockCloudObject/,
  ],
  [{ users: prepared(ELSEWHERE), roles: ["c"] }, "failed c admin-role", /take away the user's roles/],
  [{ deletedUsers: prepared(), eligibleRoles: ["c"] }, "failed c admin-role", /eligibilities/],
  [
    { users: prepared(), groups: { g: {} }, roles: ["g"], roleGroupMembers: { g: [{ id: "c" }] } },
    "failed c admin-role",
    /through a group/,
  ],
  [{ users: prepared(ELSEWHERE) }, "failed c object-identifier", /clear the cloud user's onPremisesObjectIdentifier/],
  [{ users: prepared({ onPremisesObjectIdentifier: guid(1) }) }, "hard c"],
  [{ users: prepared(ELSEWHERE), features: { allowOnPremUpdateOfOnPremisesObjectIdentifierEnabled: true } }, "hard c"],
  [
    { deletedUsers: prepared(), groups: { g: addressed(["g", "ann"]) } },
    "failed c address-reused",
    /off its present holder/,
  ],
  [{ groups: { c: addressed(["ann"]) } }, "failed c object-type", /which of the two keeps/],
  [{ groups: { c: addressed(["ann"], UNIFIED) } }, "failed c object-type", /which of the two keeps/],
  [{ contacts: { c: addressed(["ann"]) } }, "failed c object-type", /which of the two keeps/],
  [
    { users: { c: mailbox("ann", [], anchored(9)) }, roles: ["c"] },
    "new c other-anchor",
    /clear the cloud user's onPremisesImmutableId/,
  ],
  [{ users: { c: mailbox("ann", [], synced(9)) } }, "new c other-anchor", /as mS-DS-ConsistencyGuid/],
  [
    { users: { c: mailbox("ann") }, roles: ["c"], features: { blockSoftMatchEnabled: true } },
    "new c soft-match-off",
    /turn blockSoftMatchEnabled off/,
  ],
  [{ users: { c: cloudUser("ann") }, roles: ["c"] }, "new c admin-role", /another Global Administrator/],
  [{ users: { c: mailbox("ann") }, eligibleRoles: ["c"] }, "smtp c"],
  [{ users: { c: cloudUser("x", ["ann"]), u: cloudUser("ann") }, roles: ["c"] }, "new c admin-role", /roles/],
])("blocks, case %#", async ([cloud, expected, wayOut]) => {
  const report = await auditInto(ann(OWN_ANCHOR), cloud);
  expect(matchesOf(report).ann).toBe(expected);
  const blocked = report.findings.filter(({ rule }) => rule === "match-blocked");
  expect(blocked).toMatchObject(
    wayOut ? [{ severity: "error", relatedCloud: ["c"], advice: expect.stringMatching(wayOut) }] : [],
  );
  expect(report.findings.map(({ rule }) => rule)).not.toContain("cloud-conflict");
});

test("a contact with two primary addresses is linked by the one that is not another's, in either order", async () => {
  const one = contact("a@adatum.com");
  const two = { ...contact("b@adatum.com"), proxyAddresses: ["SMTP:a@adatum.com", "SMTP:b@adatum.com"] };
  const cloud = { contacts: { a: addressed(["a@adatum.com"], SYNCED), b: addressed(["b@adatum.com"], SYNCED) } };
  const expected = { one: "linked a", two: "linked b" };
  expect(matchesOf(await auditInto({ one, two }, cloud))).toEqual(expected);
  expect(matchesOf(await auditInto({ two, one }, cloud))).toEqual(expected);
});

test("a group or a contact fails on a user's primary address", async () => {
  const cloud = { users: { a: mailbox("a"), b: mailbox("b") } };
  expect(matchesOf(await auditInto({ g: group("a"), k: contact("b") }, cloud))).toEqual({
    g: "failed a object-type",
    k: "failed b object-type",
  });
});

test("a failed object claims nothing, and has no cloud values", async () => {
  const report = await auditInto(
    { a: person("a", ["g", "x"]), b: person("b", ["b", "x"]) },
    { groups: { g: addressed(["g"]) } },
  );
  expect(objectOf(report, "a").cloud).toEqual({
    userPrincipalName: null,
    mailNickname: null,
    moera: null,
    mail: null,
    proxyAddresses: [],
    immutableId: null,
  });
  expect(objectOf(report, "b").discarded).toEqual([]);
  expect(report.verdict).toMatchObject({ primaryAddressesChanged: 0, accounts: { refused: 1, created: 1 } });
});

describe("two objects and one cloud object", () => {
  const cloud = { users: { c: cloudUser("u", ["p"]) } };

  test("the order decides, and both say so", async () => {
    const report = await auditInto({ a: person("a", ["p"]), b: person("b", ["p"]) }, cloud);
    expect(matchesOf(report)).toEqual({ a: "smtp c", b: "new c taken" });
    for (const { assumptions } of report.objects) expect(assumptions).toContain("match-order");
  });

  test("each step is done for all before the next", async () => {
    expect(matchesOf(await auditInto({ a: person("u"), b: person("b", ["p"]) }, cloud))).toEqual({
      a: "new c taken",
      b: "smtp c",
    });
  });

  test("advice never hands over an account that synchronises with somebody else", async () => {
    const report = await auditInto(
      { a: person("a", ["p"]), b: person("u", ["p"]) },
      { users: { c: cloudUser("u", ["p"], synced(2)) } },
    );
    expect(matchesOf(report)).toEqual({ a: "new c other-anchor", b: "linked c" });
    expect(report.findings.find(({ rule }) => rule === "match-blocked").advice).toMatch(
      /^Do not hand that cloud object over/,
    );
  });

  test("an admin account with its owner's mail is not linked to the owner", async () => {
    const users = { o: cloudUser("ann", ["ann"], SYNCED), m: cloudUser("adm", [], SYNCED) };
    const objects = { adm: person("adm", [], { mail: "ann@contoso.com" }), ...ann() };
    expect(matchesOf(await auditInto(objects, { users }))).toEqual({ adm: "linked m", ann: "linked o" });
  });

  test("another forest's contact merges with the user, and does not fail on the user's address", async () => {
    const objects = { ...ann(), k: { ...contact("ann"), dn: "CN=k,DC=other,DC=example" } };
    const report = await auditInto(objects, { users: { c: mailbox("ann", [], synced(1)) } });
    expect(report.verdict.accounts).toMatchObject({ linked: 1, created: 0, refused: 0 });
  });
});

test("unequal IDs count as none only where mS-DS-ConsistencyGuid was not exported", async () => {
  const cloud = { users: { c: mailbox("ann", [], synced(9)) } };
  const unseen = await auditInto(ann(), cloud);
  expect([matchesOf(unseen).ann, warningsOf(unseen)]).toEqual(["linked c", ["anchor-not-compared"]]);
  const content = toCsv(withGuids(ann({ "mS-DS-ConsistencyGuid": undefined })));
  const empty = await audit({ exports: [asFile(content)], tenant: [asFile(tenantOf(cloud))] });
  expect([matchesOf(empty).ann, warningsOf(empty)]).toEqual(["new c other-anchor", []]);
});

describe("values", () => {
  const cloudOf = async (object, user, more = {}, options = {}) =>
    (await auditInto({ ann: object }, { users: { c: user }, ...more }, options)).objects[0].cloud;
  const sent = (name) => ({ ...synced(1), onPremisesUserPrincipalName: name });

  test.for([synced(1), anchored(1)])("the nickname is the directory's, the cloud's, or derived: %o", async (link) => {
    const nickname = async (own, clouds) =>
      (await cloudOf(person("u", ["p"], { mailNickname: own }), cloudUser("u", [], { ...link, mailNickname: clouds })))
        .mailNickname;
    expect([await nickname("own", "old"), await nickname(undefined, "old"), await nickname(undefined, null)]).toEqual([
      "own",
      "old",
      "p",
    ]);
  });

  test.for([synced(1), anchored(1)])("the MOERA is the cloud's, and every initial address stays: %o", async (link) => {
    const user = cloudUser("u", ["p", at("first"), at("second")], link);
    const named = await cloudOf(person("u", ["p"], { mailNickname: "second" }), user);
    expect(named.moera).toBe(at("second"));
    expect(named.proxyAddresses).toContain(`smtp:${at("first")}`);
    expect((await cloudOf(person("u", ["p"], { mailNickname: "third" }), user)).moera).toBe(at("first"));
    expect((await cloudOf(person("u", ["p"]), cloudUser("u", ["p"], link))).moera).toBe(at("c"));
  });

  test.for([
    ["set in the cloud", "u", cloudUser("edited", [], sent("u@contoso.com")), "edited@contoso.com"],
    ["changed on-premises", "u", cloudUser("old", [], sent("old@contoso.com")), "u@contoso.com"],
    ["a fallback whose domain is now verified", "u", cloudUser(at("old"), [], sent("u@contoso.com")), "u@contoso.com"],
    ["digits whose conflict has gone", "u", cloudUser(at("u1234"), [], sent("u@contoso.com")), "u@contoso.com"],
    ["unverified, as before", "u@corp.local", cloudUser(at("old"), [], sent("u@corp.local")), at("old")],
    ["unverified, with no record", "u@corp.local", cloudUser("old", [], synced(1)), "old@contoso.com"],
    ["unverified, and changed", "u@corp.local", cloudUser("old", [], sent("old@contoso.com")), at("c")],
    ["taken over", "u", cloudUser("old", [], anchored(1)), "u@contoso.com"],
    ["taken over, unverified", "u@corp.local", cloudUser("old", [], anchored(1)), at("c")],
  ])("the UPN: %s", async ([, signIn, user, expected]) => {
    expect((await cloudOf(person(signIn), user)).userPrincipalName).toBe(expected);
  });

  test("digits stay while their conflict does", async () => {
    const users = { c: cloudUser(at("u1234"), [], sent("u@contoso.com")), other: cloudUser("u") };
    const report = await auditInto({ ann: person("u") }, { users });
    expect(report.objects[0]).toMatchObject({ randomDigits: false, cloud: { userPrincipalName: at("u1234") } });
    expect(findingsOf(report)).toEqual(["ann: warning cloud-conflict"]);
  });

  test("a tenant can ignore new UPNs for licensed users in managed domains", async () => {
    const off = { features: { synchronizeUpnForManagedUsersEnabled: false }, federated: ["fabrikam.com"] };
    const upn = async (old, assignedPlans) =>
      (await cloudOf(person("u"), cloudUser(old, [], { ...synced(1), assignedPlans }), off)).userPrincipalName;
    const teams = [{ ...PLAN_2, servicePlanId: guid(5) }];
    expect([await upn("old", teams), await upn("old", []), await upn("old@fabrikam.com", teams)]).toEqual([
      "old@contoso.com",
      "u@contoso.com",
      "u@contoso.com",
    ]);
  });

  test.for([
    ["a mailbox plan", cloudUser("u", [], { assignedPlans: [PLAN_2] }), { licensed: "none" }, true],
    [
      "a plan that was taken away",
      cloudUser("u", [], { assignedPlans: [{ ...PLAN_2, capabilityStatus: "Deleted" }] }),
      { licensed: "none" },
      false,
    ],
    [
      "another plan of the same service",
      cloudUser("u", [], { assignedPlans: [{ ...PLAN_2, servicePlanId: guid(5) }] }),
      { licensed: "none" },
      false,
    ],
    ["no plan, taken over", cloudUser("u"), {}, true],
    ["no plan, linked", cloudUser("u", [], synced(1)), {}, false],
    ["no plan, linked, --licensed all", cloudUser("u", [], synced(1)), { licensed: "all" }, true],
    ["a shared mailbox", cloudUser("u", ["u", at("u")], synced(1)), {}, true],
  ])("a recipient: %s", async ([, user, options, expected]) => {
    const { proxyAddresses } = await cloudOf(person("u", ["u", "u@fabrikam.com"]), user, {}, options);
    expect(!proxyAddresses.includes("smtp:u@fabrikam.com")).toBe(expected);
  });

  test("an unpaired object keeps its names against a newcomer", async () => {
    const cloud = { groups: { g: addressed(["g", "info", at("a"), "b"]) } };
    const report = await auditInto({ a: person("a", ["a", "info"]), b: person("b", ["bee"]) }, cloud);
    expect(objectOf(report, "a")).toMatchObject({
      cloud: { moera: at("a####") },
      discarded: [{ address: "smtp:info@contoso.com", reason: "duplicate" }],
    });
    expect(objectOf(report, "b").cloud).toMatchObject({
      userPrincipalName: "b@contoso.com",
      proxyAddresses: ["SMTP:bee@contoso.com", `smtp:${at("bee")}`],
    });
  });

  test("a paired object keeps what it keeps, whatever the order, and frees the rest", async () => {
    const objects = { b: person("b", ["b", "kept", "freed"]), ann: person("ann", ["ann", "kept"]) };
    const report = await auditInto(objects, { users: { c: mailbox("ann", ["kept", "freed"]) } });
    expect(objectOf(report, "b").discarded).toEqual([{ address: "smtp:kept@contoso.com", reason: "duplicate" }]);
    expect(report.findings.find(({ rule }) => rule === "cloud-address-lost").message).toContain("give it to b");
  });

  test("a contact takes a guest's address", async () => {
    const report = await auditInto(
      { k: contact("g@adatum.com") },
      { users: { g: addressed(["g@adatum.com"], GUEST) } },
    );
    expect([report.objects[0].cloud.mail, report.findings]).toEqual(["g@adatum.com", []]);
  });
});

describe("deletions", () => {
  const OUT = { excludeOu: ["OU=Out,DC=corp,DC=test"] };
  const out = (name, attributes) => ({ dn: dnOf(name, "Out"), ...attributes });
  const deletionsOf = ({ deletions }) =>
    deletions.map(({ cloudId, reason, severity }) => `${cloudId} ${reason} ${severity}`);
  const security = (objectSid) => ({ objectClass: "group", groupType: "-2147483646", objectSid });
  const bySid = (sid) => ({ ...SYNCED, onPremisesSecurityIdentifier: sid });

  test("out of scope is an error with its reason, and absent is information", async () => {
    const objects = {
      a: out("a", person("a")),
      b: person("b", [], { adminDescription: "User_x" }),
      c: out("c", person("c")),
      ...ann(),
    };
    const users = {
      gone: cloudUser("gone", [], synced(9)),
      a: cloudUser("a", [], synced(1)),
      b: cloudUser("b", [], synced(2)),
      c: cloudUser("c"),
    };
    const report = await auditInto(objects, { users }, OUT);
    expect(deletionsOf(report)).toEqual(["a outside-ou error", "b admin-description error", "gone not-in-export info"]);
    expect(report.deletions[0]).toMatchObject({ dn: dnOf("a", "Out"), confidence: "documented" });
    expect(report.verdict.accounts).toMatchObject({ deleted: 2, notInExport: 1, stopsSync: false });
    expect(report.actions[0].cause).toBe("deletions");
  });

  test("a group without mail is deleted only where it leaves the scope", async () => {
    const objects = { stays: security(`${SID}1`), leaves: out("leaves", security(`${SID}2`)), ...ann() };
    const groups = { stays: bySid(`${SID}1`), leaves: bySid(`${SID}2`), absent: bySid(`${SID}3`) };
    expect(deletionsOf(await auditInto(objects, { groups }, OUT))).toEqual(["leaves outside-ou error"]);
  });

  test("nothing is said of a kind that the export lacks, of the sync's own account, or of a deleted user", async () => {
    const cloud = {
      users: { s: cloudUser(at("Sync_SRV1_4f1c9a07b2de"), [], SYNCED) },
      deletedUsers: { d: cloudUser("d", [], synced(9)) },
      groups: { g: addressed(["g"], SYNCED) },
      contacts: { k: addressed(["k@adatum.com"], SYNCED) },
    };
    expect((await auditInto(ann(), cloud)).deletions).toEqual([]);
  });

  test("a leaver's cloud account is not linked by name to a newcomer", async () => {
    const report = await auditInto(
      { old: out("old", person("old", [], LEAVER)), ...ann() },
      { users: { c: mailbox("ann", [], synced(1)) } },
      OUT,
    );
    expect([matchesOf(report).ann, deletionsOf(report)]).toEqual(["new c other-anchor", ["c outside-ou error"]]);
  });

  test.for([
    [1, true],
    [2, false],
  ])("with a threshold of %i, two deletions stop the sync: %s", async ([threshold, stopsSync]) => {
    const users = Object.fromEntries([1, 2, 8, 9].map((n) => [`u${n}`, cloudUser(`u${n}`, [], synced(n))]));
    const report = await auditInto(
      { a: out("a", person("a")), b: out("b", person("b")), ...ann() },
      { users, threshold },
      OUT,
    );
    expect(report.verdict.accounts).toMatchObject({ deleted: 2, stopsSync });
  });
});
