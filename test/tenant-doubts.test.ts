import { describe, expect, test } from "vitest";
import { findingsOf, guid, objectOf } from "./support/directory.ts";
import { changesIn, LEAVER, person, UNSAFE } from "./support/fix.ts";
import { addressed, anchored, auditInto, fixInto, mailbox, matchesOf, synced } from "./support/tenant.ts";

const KIM = { displayName: "Kim Park" };
const user = (properties, more = {}) => ({ users: { c: properties }, ...more });
const findingOf = ({ findings }, id) => findings.find(({ rule }) => rule === id);
const rowsOf = async (objects, cloud) => (await fixInto(objects, cloud, UNSAFE)).rows;

describe("the way out of a blocked match", () => {
  const BLOCKS = {
    "a role": [{}, { roles: ["c"] }],
    "a role, on a hard match": [anchored(1), { roles: ["c"] }],
    "another immutable ID": [anchored(9), {}],
    "soft matches being off": [{}, { features: { blockSoftMatchEnabled: true } }],
    "hard matches being off": [anchored(1), { features: { blockCloudObjectTakeoverThroughHardMatchEnabled: true } }],
  };
  const adviceOn = async (kim, cloud) => findingOf(await auditInto({ kim }, cloud), "match-blocked").advice;

  test.each(Object.entries(BLOCKS))("by %s tells first what the takeover would do", async (_, [own, more]) => {
    const cloud = user(mailbox("kim", ["press"], { ...KIM, ...own }), more);
    expect(await adviceOn(person("kpark", ["kim"], { ...LEAVER, displayName: "Bob Stone" }), cloud)).toMatch(
      /^First find out.*different names.*lock its user out.*sign-in name "kim@contoso.com".*remove "press@contoso.com"/,
    );
    expect(await adviceOn(person("kim", ["kim", "press"], KIM), cloud)).not.toMatch(/would|different names/);
  });

  test("leads with the doubt where a second account would get the mailbox", async () => {
    const objects = {
      "adm-kp": person("adm-kp", [], { ...KIM, mail: "kim@contoso.com" }),
      zoe: person("zoe", ["zoe"]),
    };
    const report = await auditInto(objects, user(mailbox("kim", [], KIM), { roles: ["c"] }));
    expect(findingOf(report, "match-blocked").advice).toMatch(/^First find out.*second account.*leave the block/);
  });

  test("says that a group's members are replaced, and what a thin export hides", async () => {
    const group = { objectClass: "group", mail: "kim@contoso.com", proxyAddresses: ["SMTP:kim@contoso.com"] };
    const groups = { groups: { g: addressed(["kim"]) }, features: { blockSoftMatchEnabled: true } };
    expect(await adviceOn(group, groups)).toContain("replace its members");
    const thin = user(mailbox("kim", [], { proxyAddresses: undefined }), { roles: ["c"] });
    expect(await adviceOn(person("kim", ["kim"]), thin)).toContain("replace its addresses");
  });

  test("is not undone by a fix that gives the user another UPN", async () => {
    const objects = { kim: person("kpark@corp.local", ["kim"]) };
    const rows = await rowsOf(objects, user(mailbox("kim", [], anchored(1)), { roles: ["c"] }));
    expect(rows.map(({ apply, why }) => [apply, why])).toEqual([[false, expect.stringContaining("If the block")]]);
  });
});

describe("of two objects with one anchor", () => {
  const copied = { "mS-DS-ConsistencyGuid": guid(7) };
  const [kim, tom] = ["kim", "tom"].map((name) => person(name, [name], copied));

  test.each([[{ kim, tom }], [{ tom, kim }]])("the one with the cloud's names is linked", async (objects) => {
    const report = await auditInto(objects, user(mailbox("tom", [], synced(7))));
    expect(matchesOf(report)).toEqual({ kim: "new", tom: "linked c" });
    expect(findingsOf(report)).toEqual(["kim: error anchor-duplicate", "tom: error anchor-duplicate"]);
    expect(findingOf(report, "anchor-duplicate").advice).toMatch(/cloud account is that of tom/);
  });

  test("the GUID that the tenant records counts for more than names", async () => {
    const cloud = user(mailbox("kim", [], { ...synced(7), onPremisesObjectIdentifier: guid(2) }));
    expect(matchesOf(await auditInto({ kim, tom }, cloud)).tom).toBe("linked c");
  });

  test("a renamed user is known by the addresses that she keeps", async () => {
    const objects = { tom, kim: person("kim.roy", ["kim.roy", "kim"], copied) };
    expect(matchesOf(await auditInto(objects, user(mailbox("kim", [], synced(7))))).kim).toBe("linked c");
  });

  test("no owner is named where only the order decides", async () => {
    const report = await auditInto({ kim, tom }, user(mailbox("other", [], synced(7))));
    expect(objectOf(report, "kim").assumptions).toContain("match-order");
    expect(findingOf(report, "anchor-duplicate").advice).not.toMatch(/is that of/);
  });

  test.each([[{ kim, tom }], [{ tom, kim }]])("a hard match is assumed, and neither gets a fix", async (objects) => {
    const cloud = user(mailbox("kim", ["press"], anchored(7)));
    const report = await auditInto(objects, cloud);
    expect(matchesOf(report)).toEqual({ kim: "hard c", tom: "new" });
    expect(objectOf(report, "kim").assumptions).toContain("match-order");
    expect(findingOf(report, "anchor-duplicate").message).toContain("Whichever the sync meets first");
    expect(await rowsOf(objects, cloud)).toEqual([]);
  });
});

describe("an account with its owner's name and mail", () => {
  const cloud = user(mailbox("kim.park", ["kim"], KIM));
  const account = (name, more) => person(`${name}@corp.local`, [], { ...KIM, mail: "kim.park@contoso.com", ...more });
  // Without a proxy address anywhere, the export would not show that the others have none.
  const zoe = person("zoe", ["zoe"], { displayName: "Zoe Roy" });

  test.each(["admkp", "adminkp", "kpadmin", "kparkadm", "da-kp", "kpark.ea", "svc-scan", "adm10442"])(
    "gets none of the cloud's names as %s",
    async (name) => expect(changesIn(await rowsOf({ [name]: account(name), zoe }, cloud))).toEqual([]),
  );

  test.each([
    ["u12345", "Kim Park"],
    ["admiller", "Adam Miller"],
    ["da-silva", "Maria da Silva"],
  ])("is the person's own as %s", async (name, displayName) => {
    const own = user(mailbox("kim.park", ["kim"], { displayName }));
    const rows = await rowsOf({ [name]: account(name, { displayName }), zoe }, own);
    expect(changesIn(rows)).toContain(`${name} proxy:  > smtp:kim@`);
  });

  test.each([
    ["x77", KIM],
    ["x77", { displayName: "Park, Kim" }],
    ["x77", { displayName: "Kim J. Park", givenName: "Kim", sn: "Park" }],
    ["kpark1", KIM],
  ])("is in doubt as %s beside a namesake who matches nothing: %j", async (name, names) => {
    const objects = { [name]: account(name), kpark: person("kpark", [], names), zoe };
    expect(findingOf(await auditInto(objects, cloud), "match-doubtful").message).toMatch(/kpark.* will get a new one/);
    expect(changesIn(await rowsOf(objects, cloud))).toEqual([]);
  });

  test.each([
    ["adm-x77", {}],
    ["kpark", LEAVER],
  ])("but not beside %s, an admin account or a leaver", async (name, more) => {
    const objects = { x77: account("x77"), [name]: person(name, [], { ...KIM, ...more }), zoe };
    expect(findingOf(await auditInto(objects, cloud), "match-doubtful")).toBeUndefined();
  });
});

describe("a linked user", () => {
  const proxies = (...values) => ({ proxyAddresses: values.map((value) => `${value}@contoso.com`) });
  const kim = (...values) => ({ kim: person("kim", ["kim"], proxies(...values)) });
  const sendingAsLee = user({ ...mailbox("lee", ["kim"], synced(1)), userPrincipalName: "kim@contoso.com" });

  test("with two primary addresses keeps the one that the cloud chose", async () => {
    const objects = kim("SMTP:kim", "SMTP:lee");
    const report = await auditInto(objects, sendingAsLee);
    expect(objectOf(report, "kim").cloud.mail).toBe("lee@contoso.com");
    expect(findingOf(report, "primary-smtp-multiple").advice).toContain('capitals on "lee@contoso.com"');
    expect(changesIn(await rowsOf(objects, sendingAsLee))).toEqual([
      "kim mail: kim@ > lee@",
      "kim proxy: SMTP:kim@ > smtp:kim@",
    ]);
  });

  test("with none gets the cloud's, and no safe fix makes it another", async () => {
    const objects = kim("smtp:kim", "smtp:lee");
    expect(changesIn((await fixInto(objects, sendingAsLee)).rows)).toEqual([]);
    expect(changesIn(await rowsOf(objects, sendingAsLee))).toContain("kim proxy: smtp:lee@ > SMTP:lee@");
  });

  test("who is disabled loses an address that it receives at only by choice", async () => {
    const objects = { sales: person("sales", ["sales", "info"], LEAVER), al: person("al", ["al", "info"]) };
    const cloud = { users: { s: mailbox("sales", ["info"], { ...synced(1), accountEnabled: false }) } };
    const rows = await rowsOf(objects, cloud);
    expect(changesIn(rows, false)).toEqual(["sales proxy: smtp:info@ >"]);
    expect(rows[0].why).toContain("receives at info@contoso.com");
    expect(findingOf(await auditInto(objects, cloud), "address-duplicate").advice).toMatch(/^sales receives at it/);
  });

  test("does so too where the tenant export does not show its addresses", async () => {
    const objects = { sales: person("sales", ["sales", "info"], LEAVER), al: person("al", ["al", "info"]) };
    const rows = await rowsOf(objects, user(mailbox("sales", [], { ...synced(1), proxyAddresses: undefined })));
    expect(rows.map(({ apply, why }) => [apply, why])).toEqual([[false, expect.stringContaining("may receive")]]);
  });

  test("is offered the cloud's primary address where the directory lacks it", async () => {
    expect(changesIn(await rowsOf(kim("smtp:kim"), sendingAsLee), false)).toContain("kim proxy:  > SMTP:lee@");
  });

  test("is not told to send from mail without hearing what the cloud sends from", async () => {
    const { advice } = findingOf(await auditInto(kim("SMTP:lee", "smtp:kim"), sendingAsLee), "mail-primary-mismatch");
    expect(advice).toMatch(/^The cloud sends from "lee@contoso.com" today/);
  });

  test("can keep an alias against a newcomer's primary address", async () => {
    const objects = { kim: person("kim", ["kim", "k"]), kng: person("k", ["k"]) };
    const rows = await rowsOf(objects, user(mailbox("kim", ["k"], synced(1))));
    expect(changesIn(rows)).toEqual([]);
    expect(changesIn(rows, false)).toContain("kng proxy: SMTP:k@ > SMTP:kng@");
  });
});

test("two primary addresses that fit two cloud users are an assumed match, and nothing is copied", async () => {
  const objects = {
    kim: person("kpark", ["kim"], { proxyAddresses: ["SMTP:kim@contoso.com", "SMTP:kp@contoso.com"] }),
  };
  const cloud = { users: { a: mailbox("kim", ["press"]), b: mailbox("kp") } };
  expect(findingOf(await auditInto(objects, cloud), "match-changes-sign-in").confidence).toBe("assumed");
  expect(changesIn(await rowsOf(objects, cloud))).toEqual([]);
});
