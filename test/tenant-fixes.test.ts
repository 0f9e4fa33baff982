import { describe, expect, test } from "vitest";
import { audit, fix } from "../dist/index.js";
import { workspace } from "./support/cli.ts";
import { dnOf, findingsOf, INITIAL, toCsv, VERIFIED } from "./support/directory.ts";
import { changesIn, LEAVER, person, UNSAFE } from "./support/fix.ts";
import {
  addressed,
  anchored,
  asFile,
  cloudUser,
  fixInto,
  inputsOf,
  mailbox,
  matchesOf,
  synced,
} from "./support/tenant.ts";

const user = (properties) => ({ users: { c: properties } });
const called = (displayName) => ({ displayName });
const MAPPED = { ...UNSAFE, mapSuffix: { "corp.local": "contoso.com" } };

async function planOf(objects, cloud, options) {
  const { rows } = await fixInto(objects, cloud, options);
  return {
    yes: changesIn(rows),
    no: changesIn(
      rows.filter(({ choice }) => !choice),
      false,
    ),
    choices: changesIn(
      rows.filter(({ choice }) => choice),
      false,
    ),
  };
}

/** Gives the rows to --plan, all set to yes, and audits the directory as it would be. */
async function approve(objects, cloud, rows) {
  const [space, inputs] = [workspace(), inputsOf(objects, cloud)];
  const cells = rows.map((row) =>
    Object.entries({ ...row, apply: true }).map(([name, value]) => [
      name === "dn" ? "DN" : name,
      typeof value === "boolean" ? (value ? "yes" : "no") : String(value ?? ""),
    ]),
  );
  await fix({ ...inputs, plan: asFile(toCsv(cells.map(Object.fromEntries)), "plan"), out: [space.path("f.ldif")] });
  return audit({ ...inputs, exports: [...inputs.exports, space.path("f.ldif")] });
}

const typed = (name, attribute, oldValue, newValue) => ({ dn: dnOf(name), attribute, oldValue, newValue });

describe("a takeover", () => {
  test("gains the cloud's aliases safely, and its UPN and primary address unsafely", async () => {
    const objects = { ann: person("alee", ["ann"]), bob: person("bob", ["bob.old"]) };
    const cloud = { users: { a: mailbox("ann", ["press"]), b: cloudUser("bob", ["bob.roy"]) } };
    const { yes, no } = await planOf(objects, cloud);
    expect(yes).toEqual(["ann proxy:  > smtp:press@", "bob proxy:  > smtp:bob.roy@"]);
    expect(no).toEqual([
      "ann upn: alee@ > ann@",
      "bob mail: bob.old@ > bob.roy@",
      "bob proxy:  > SMTP:bob.roy@",
      "bob proxy: SMTP:bob.old@ > smtp:bob.old@",
    ]);
    const after = await approve(objects, cloud, (await fixInto(objects, cloud, UNSAFE)).rows);
    expect(after.verdict).toMatchObject({ signInNamesChanged: 0, primaryAddressesChanged: 0, addressesLost: 0 });
  });

  test("is refused without its primary address, and only the row that needs that is blamed", async () => {
    const objects = {
      ann: person("ann", [], { mail: "ann@contoso.com" }),
      bob: person("bob", ["bob"], called("Bob Roy")),
    };
    const cloud = user(mailbox("ann", ["press"]));
    const rows = [
      typed("ann", "displayName", "", "Ann Lee"),
      typed("ann", "proxyAddresses", "", "smtp:press@contoso.com"),
    ];
    const { message } = await approve(objects, cloud, rows).catch((error) => error);
    expect(message).toContain("smtp:press@contoso.com");
    expect(message).not.toContain("displayName");
  });

  test("keeps its primary address where the directory has only mail", async () => {
    const { yes } = await planOf(
      { ann: person("ann", [], { mail: "ann@contoso.com" }) },
      user(mailbox("ann", ["press"])),
    );
    expect(yes).toEqual(["ann proxy:  > SMTP:ann@", "ann proxy:  > smtp:press@"]);
  });

  test("takes the cloud's UPN before a mapped one", async () => {
    expect((await planOf({ ann: person("alee@corp.local", ["ann"]) }, user(mailbox("ann")), MAPPED)).yes).toEqual([
      "ann upn: alee@corp.local > ann@",
    ]);
  });

  test("gains no alias that another object has on-premises", async () => {
    const objects = { ann: person("ann", ["ann"]), bob: person("bob", ["bob", "moved"]) };
    expect((await planOf(objects, user(mailbox("ann", ["moved", "press"])), UNSAFE)).yes).toEqual([
      "ann proxy:  > smtp:press@",
    ]);
  });

  test.for([
    ["has another name", { ann: person("x", ["ann"], called("John Smith")) }],
    ["would block a sign-in", { ann: person("x", ["ann"], LEAVER) }],
  ])("that %s copies only by choice", async ([, objects]) => {
    const plan = await planOf(objects, user(mailbox("ann", ["jane"], called("Jane Smith"))), UNSAFE);
    expect(plan).toEqual({ yes: [], no: [], choices: ["ann proxy:  > smtp:jane@", "ann upn: x@ > ann@"] });
  });

  test("that the order decides copies nothing by itself", async () => {
    const objects = { a: person("a", ["ann"]), b: person("b", ["ann"]) };
    expect((await planOf(objects, user(mailbox("ann", ["press"])), UNSAFE)).yes).toEqual([]);
  });
});

describe("a fix that would move a match is a choice", () => {
  test.for([
    ["a mapped suffix", person("hal@corp.local"), "hal upn: hal@corp.local > hal@"],
    ["a trim", person("hal@contoso.com "), "hal upn: hal@  > hal@"],
  ])("%s that causes one", async ([, hal, choice]) => {
    expect(await planOf({ hal }, user(cloudUser("hal")), MAPPED)).toEqual({ yes: [], no: [], choices: [choice] });
  });

  test("one that stops one", async () => {
    const hal = person("hal", [], { mail: "hal@contoso.com", proxyAddresses: ["SMTP:old@contoso.com"] });
    expect(
      (await planOf({ hal }, user(cloudUser("x", ["old"])), UNSAFE)).yes.filter((row) => row.includes("SMTP:")),
    ).toEqual([]);
  });

  test("that is how a missed match is paired, and nothing changes for its user", async () => {
    const objects = { hal: person("hj@corp.local", ["h.jones"], called("Hal Jones")) };
    const cloud = user(mailbox("hal", ["sales"], called("Hal Jones")));
    const after = await approve(
      objects,
      cloud,
      (await fixInto(objects, cloud)).rows.filter(({ choice }) => choice),
    );
    expect([matchesOf(after), findingsOf(after)]).toEqual([{ hal: "smtp c" }, []]);
    expect(after.objects[0].cloud.proxyAddresses).toEqual(
      expect.arrayContaining(["SMTP:hal@contoso.com", "smtp:sales@contoso.com", "smtp:h.jones@contoso.com"]),
    );
  });
});

test("no fix takes a name that another cloud object holds", async () => {
  const objects = {
    a: person("a@corp.local"),
    b: person("b", ["b"], { proxyAddresses: ["SMTP:b@contoso.com", "info@contoso.com"] }),
  };
  const { rows } = await fixInto(objects, { groups: { g: addressed(["a", "info"]) } }, MAPPED);
  expect(rows.filter(({ newValue }) => /^(?:smtp:)?(?:a|info)@/i.test(newValue))).toEqual([]);
});

test("a linked user's cloud UPN is not changed, and the summary says why", async () => {
  const { rows, notes } = await fixInto(
    { ann: person("ann@corp.local", ["ann"]) },
    user(cloudUser(`ann@${INITIAL}`, ["ann"], synced(1))),
    MAPPED,
  );
  expect(rows).toEqual([]);
  expect(notes.join()).toContain("synchronises already");
});

describe("a reviewed plan", () => {
  const hal = { hal: person("hal@corp.local", [], called("Hal Jones")) };
  const rename = [typed("hal", "userPrincipalName", "hal@corp.local", "hal@contoso.com")];

  test("may pair namesakes in a typed row, but not strangers", async () => {
    expect(matchesOf(await approve(hal, user(cloudUser("hal", [], called("Hal Jones"))), rename))).toEqual({
      hal: "upn c",
    });
    await expect(approve(hal, user(cloudUser("hal", [], called("Halle Berg"))), rename)).rejects.toThrow(
      /changes the match.*Halle Berg/,
    );
  });

  test("refuses a row that has come to cause a match since it was made", async () => {
    const { rows } = await fixInto(hal, {}, MAPPED);
    await expect(approve(hal, user(cloudUser("hal", [], called("Hal Jones"))), rows)).rejects.toThrow(
      /changes the match/,
    );
  });

  test("refuses a name that a cloud object has", async () => {
    await expect(approve(hal, { groups: { g: addressed(["g", "hal"], called("Team")) } }, rename)).rejects.toThrow(
      /a name of the cloud group Team/,
    );
  });

  test("may end a doubtful match, but not a sound one", async () => {
    const objects = { hal: person("hal", [], called("Hal Jones")) };
    const away = [typed("hal", "userPrincipalName", "hal@contoso.com", "hal.jones@contoso.com")];
    expect(matchesOf(await approve(objects, user(cloudUser("hal", [], called("Halle Berg"))), away))).toEqual({
      hal: "new",
    });
    await expect(approve(objects, user(cloudUser("hal", [], called("Hal Jones"))), away)).rejects.toThrow(
      /changes the match/,
    );
  });

  test("needs the tenant that it was made with", async () => {
    const [space, inputs] = [workspace(), inputsOf({ ann: person("ann", ["ann"]) }, user(mailbox("ann", ["press"])))];
    await fix({ ...inputs, out: [space.path("plan.csv")] });
    await expect(fix({ exports: inputs.exports, verified: VERIFIED, plan: space.path("plan.csv") })).rejects.toThrow(
      /made with --tenant/,
    );
  });
});

const ANN = mailbox("ann.lee", ["press"], called("Ann Lee"));
const onlyMail = (upn, attributes) => person(upn, [], { mail: "ann.lee@contoso.com", ...attributes });
const annLee = (attributes) => person("ann.lee", ["ann.lee"], { ...called("Ann Lee"), ...attributes });

test.for([
  ["an admin account with its owner's mail", { "adm-alee": onlyMail("adm-alee", called("Ann Lee")) }, ANN],
  ["a service account whose notices go there", { svc: onlyMail("svc") }, ANN],
  ["a hard match with another name", { al: person("al", ["al"], called("Al One")) }, { ...ANN, ...anchored(1) }],
  ["a junior", { ann: annLee(called("Ann Lee Jr")) }, ANN],
  ["a newcomer on a blocked account", { ann: annLee() }, { ...ANN, accountEnabled: false }],
  [
    "a leaver, where the tenant does not say who is enabled",
    { ann: annLee(LEAVER) },
    { ...ANN, accountEnabled: undefined },
  ],
  ["a longer name with other ends", { ann: annLee() }, { ...ANN, ...called("Lee Ann Wong") }],
  ["a remark, where only the address ties them", { ann: person("t0", ["ann.lee"], called("Ann Lee (T0)")) }, ANN],
])("%s gets the cloud's names only by choice", async ([, objects, cloud]) => {
  const { yes, no, choices } = await planOf(objects, user(cloud), UNSAFE);
  expect([yes, no]).toEqual([[], []]);
  expect(choices.join()).toContain("smtp:press@");
});

test("a user whose display name vouches for its mail gets them safely", async () => {
  expect((await planOf({ e123: onlyMail("e123", called("Lee, Ann")) }, user(ANN))).yes).toContain(
    "e123 proxy:  > smtp:press@",
  );
});

test("where the wrong one of two comes first, a choice hands the account to the right one", async () => {
  const objects = { "adm-alee": onlyMail("adm-alee", called("Ann Lee (Admin)")), ann: annLee() };
  const { rows } = await fixInto(objects, user(ANN), UNSAFE);
  expect(changesIn(rows, false)).toEqual(["adm-alee mail: ann.lee@ >"]);
  expect(matchesOf(await approve(objects, user(ANN), rows))).toEqual({ "adm-alee": "new", ann: "smtp c" });
});

test.for([
  ["a pairing", { ann: person("alee@corp.local", ["alee"], called("Ann Lee")) }, user(ANN)],
  ["a primary address", { ann: person("ann.lee", ["alee"]) }, user(ANN)],
])("%s takes in the rows that it builds on, where all are set to yes", async ([, objects, cloud]) => {
  const after = await approve(objects, cloud, (await fixInto(objects, cloud)).rows);
  expect(after.objects[0].cloud).toMatchObject({
    userPrincipalName: "ann.lee@contoso.com",
    mail: "ann.lee@contoso.com",
  });
});

test("a pairing says what it will change, and none is offered that locks somebody out", async () => {
  const whyOf = async (attributes, cloud) =>
    (await fixInto({ ann: person("alee", ["alee"], { ...called("Ann Lee"), ...attributes }) }, user(cloud))).rows[0]
      ?.why;
  expect(await whyOf({}, { ...ANN, accountEnabled: false })).toContain("block will be lifted");
  expect(await whyOf({}, { ...ANN, userPrincipalName: `ann.lee@${INITIAL}` })).toContain("sign-in name will change");
  expect(await whyOf(LEAVER, ANN)).toBeUndefined();
});

test("a typed row changes a match once its why has the words that the refusal gives", async () => {
  const [objects, cloud] = [{ hal: person("hal@corp.local") }, user(cloudUser("hal"))];
  const row = typed("hal", "userPrincipalName", "hal@corp.local", "hal@contoso.com");
  const { message } = await approve(objects, cloud, [row]).catch((error) => error);
  const why = /put this in its why: (.*)/.exec(message)[1];
  expect(matchesOf(await approve(objects, cloud, [{ ...row, why }]))).toEqual({ hal: "upn c" });
});

test("without anchors, no fix renames a user who may be linked", async () => {
  const SYNCED = { onPremisesSyncEnabled: true };
  const byFallback = await planOf(
    { svc: person("svc@corp.local") },
    user(cloudUser(`svc@${INITIAL}`, [], SYNCED)),
    MAPPED,
  );
  expect(byFallback).toEqual({ yes: [], no: [], choices: [] });
  const unfound = await planOf(
    { al: person("al@corp.local", ["al.new"]) },
    user(cloudUser("al.old", ["al.old"], SYNCED)),
    MAPPED,
  );
  expect([unfound.yes, unfound.choices.includes("al upn: al@corp.local > al@")]).toEqual([[], true]);
});

test("with mail as the alternate ID, the cloud's primary address does not replace it", async () => {
  const cloud = user(cloudUser("bd", ["bo.diaz", "bd"]));
  const { yes } = await planOf({ bo: person("bo@corp.local", [], { mail: "bd@contoso.com" }) }, cloud, {
    ...UNSAFE,
    alternateId: "mail",
  });
  expect([yes.some((row) => row.startsWith("bo mail")), yes.join().toLowerCase()]).toEqual([
    false,
    expect.stringContaining("smtp:bo.diaz@"),
  ]);
});

test.for(["Ann Marie Lee", "Ann Lee (Sales)", "Lee, Ann | Contoso"])(
  "the cloud name %s casts no doubt",
  async (name) => {
    expect((await planOf({ ann: annLee() }, user({ ...ANN, ...called(name) }))).yes).toEqual([
      "ann proxy:  > smtp:press@",
    ]);
  },
);

test("two that fit one cloud object get the same rows in either order, and none of its names", async () => {
  const [live, leaver] = [annLee({ userPrincipalName: "alee@contoso.com" }), person("old", ["ann.lee"], LEAVER)];
  const plans = [await planOf({ live, leaver }, user(ANN), UNSAFE), await planOf({ leaver, live }, user(ANN), UNSAFE)];
  expect(plans[0]).toEqual(plans[1]);
  expect(plans[0].choices).toContain("leaver proxy: SMTP:ann.lee@ > SMTP:leaver@");
  expect([plans[0].yes, plans[0].choices.filter((row) => row.includes("press"))]).toEqual([[], []]);
});

test("no choice hands a cloud account to a doubtful rival", async () => {
  const objects = { ann: annLee(), al: person("al", ["ann.lee"], called("Al One")) };
  expect((await planOf(objects, user(ANN), UNSAFE)).choices.filter((row) => row.startsWith("ann "))).toEqual([]);
});

test.for([
  ["in doubt", { ...ANN, ...anchored(1), ...called("Big Boss") }],
  ["at the initial domain", { ...ANN, userPrincipalName: `c@${INITIAL}` }],
])("another UPN for a cloud account %s is a choice that says so", async ([, account]) => {
  const objects = { ann: person("alee@corp.local", ["ann.lee"], called("Ann Lee")) };
  const { rows } = await fixInto(objects, user(account), MAPPED);
  const renames = rows.filter(({ newValue }) => newValue === "alee@contoso.com");
  expect(renames).toMatchObject([
    { apply: false, choice: true, why: expect.stringContaining("will sign in under that name") },
  ]);
  expect((await approve(objects, user(account), renames)).objects[0].cloud.userPrincipalName).toBe("alee@contoso.com");
});

test("the choices that say that it is her account go together", async () => {
  const [objects, cloud] = [
    { ann: person("ann.roy", ["ann.roy"], called("Ann Roy")) },
    user({ ...ANN, ...anchored(1) }),
  ];
  const { verdict } = await approve(objects, cloud, (await fixInto(objects, cloud)).rows);
  expect(verdict).toMatchObject({ signInNamesChanged: 0, primaryAddressesChanged: 0, addressesLost: 0 });
});

test("a blank display name becomes the cloud's", async () => {
  const objects = { staff: { objectClass: "group", groupType: "8", ...addressed(["all"]) }, ann: annLee() };
  const { yes } = await planOf(objects, { groups: { g: addressed(["all", "staff"], called("All Staff")) } });
  expect(yes).toEqual(["staff displayName:  > All Staff", "staff proxy:  > smtp:staff@"]);
});

const ALICE = mailbox("asmith", ["press"], called("Alice Smith"));
const namesake = (displayName, properties) => user({ ...ANN, displayName, ...properties });

test.for([
  ["a common name that is another's", { "Adam Smith": person("asmith", ["asmith"]) }, user(ALICE)],
  ["a common name that is nobody's", { Scanner: person("scan", ["asmith"]) }, user(ALICE)],
  [
    "a group's common name",
    { "Old Project": { objectClass: "group", groupType: "8", ...addressed(["all"]) } },
    { groups: { g: addressed(["all", "press"], called("Board")) } },
  ],
  [
    "an admin account with its owner's address",
    { "adm-al": annLee({ userPrincipalName: "adm-al@contoso.com" }) },
    user(ANN),
  ],
  ["a leaver's remark", { ann: annLee() }, namesake("Ann Lee (Leaver)")],
  ["a number", { ann: annLee() }, namesake("Ann Lee (2)")],
  [
    "a remark and another primary address",
    { ann: person("ann.lee", ["ann.lee2"], called("Ann Lee (Sales)")) },
    user(ANN),
  ],
  [
    "a namesake who has the sign-in name",
    { ann: annLee({ userPrincipalName: "al@contoso.com" }) },
    { users: { c: ANN, other: mailbox("al", [], called("Ann Lee")) } },
  ],
])("%s makes every copy a choice", async ([, objects, cloud]) => {
  const { yes, choices } = await planOf(objects, cloud, UNSAFE);
  expect([yes, choices.some((row) => row.includes("smtp:press@"))]).toEqual([[], true]);
});

test("an account name that abbreviates the cloud's display name casts no doubt", async () => {
  expect((await planOf({ asmith: person("asmith", ["asmith"]), ann: annLee() }, user(ALICE))).yes).toEqual([
    "asmith displayName:  > Alice Smith",
    "asmith proxy:  > smtp:press@",
  ]);
});

test("a deleted user's UPN is copied without the id before it", async () => {
  const deleted = { ...ANN, ...anchored(1), userPrincipalName: `${"0f".repeat(16)}ann.lee@contoso.com` };
  const objects = { ann: annLee({ userPrincipalName: "ann@corp.local" }) };
  expect((await planOf(objects, { deletedUsers: { c: deleted } }, UNSAFE)).yes).toContain(
    "ann upn: ann@corp.local > ann.lee@",
  );
});

test("two users cannot both be paired with one cloud account", async () => {
  const objects = { a: person("a", ["a"], called("Ann Lee")), b: person("b", ["b"], called("Ann Lee")) };
  const { rows } = await fixInto(objects, user(ANN));
  await expect(approve(objects, user(ANN), rows)).rejects.toThrow(/only one can have that/);
});

describe("advice", () => {
  const adviceOf = async (objects, cloud, rule) =>
    (await audit(inputsOf(objects, cloud))).findings.find((finding) => finding.rule === rule).advice;

  test("to pair a disabled account says that this would lock somebody out", async () => {
    const objects = { ann: person("ann@corp.local", [], { ...called("Ann Lee"), ...LEAVER }) };
    expect(await adviceOf(objects, user(ANN), "match-missed")).toMatch(/^This account is disabled.*lock out/);
  });

  test("on a hard match names the immutable ID as the way out", async () => {
    const [objects, cloud] = [{ old: person("old", ["old"], LEAVER), ann: annLee() }, user({ ...ANN, ...anchored(1) })];
    for (const rule of ["match-changes-enabled", "match-blocked"])
      expect(await adviceOf(objects, cloud, rule)).toMatch(/clear (?:its|the cloud user's) onPremisesImmutableId/);
  });
});

test("fix says that the scope deletes cloud objects", async () => {
  const options = { excludeOu: ["OU=Staff,DC=corp,DC=test"] };
  const objects = { ann: annLee(), bo: { ...person("bo", ["bo"]), dn: dnOf("bo", "Sales") } };
  const { notes } = await fixInto(objects, user({ ...ANN, ...synced(1) }), options);
  expect(notes).toContainEqual(expect.stringContaining("will delete 1 cloud object"));
});
