import { copyFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { audit } from "../dist/index.js";
import { attributes, licensed, toEntry } from "./support/arbitrary.ts";
import { fixture, workspace } from "./support/cli.ts";
import {
  auditOf,
  auditText,
  clean,
  dnOf,
  entries,
  findingsOf,
  guid,
  INITIAL,
  objectOf,
  toCsv,
  toLdif,
  VERIFIED,
  warningsOf,
} from "./support/directory.ts";
import { FEW_RUNS } from "./support/seed.ts";

const local = (name, more) => clean(name, { userPrincipalName: `${name}@corp.local`, ...more });
const changesOf = ({ changes }) =>
  changes.map(({ type, name, attribute, before, after }) => [type, name, attribute, before, after]);

/** Audits one night after another against one state. */
function nights(options = {}) {
  const state = workspace().path("state");
  return (objects, more) =>
    (typeof objects === "string" ? auditText : auditOf)(objects, { state, ...options, ...more });
}

afterEach(() => vi.useRealTimers());

test("the second night tells new from open, and lists what was resolved, changed, added and removed", async () => {
  const night = nights();
  vi.useFakeTimers({ toFake: ["Date"], now: new Date(2026, 2, 1, 12) });
  const first = await night({
    stays: local("stays"),
    mended: local("mended"),
    breaks: clean("breaks"),
    leaves: clean("leaves"),
  });
  expect([first.changes, first.previousRun, first.findings.map(({ status }) => status)]).toEqual([
    [],
    null,
    ["new", "new"],
  ]);
  vi.setSystemTime(new Date(2026, 2, 2, 12));
  const second = await night({
    stays: local("stays"),
    mended: clean("mended"),
    breaks: local("breaks"),
    joins: clean("joins"),
  });
  expect(second.findings.map(({ value, status, firstSeen }) => [value, status, firstSeen])).toEqual([
    ["stays@corp.local", "open", "2026-03-01"],
    ["breaks@corp.local", "new", "2026-03-02"],
  ]);
  expect(second.resolved).toEqual([{ ...first.findings[1], proposal: null, status: "resolved" }]);
  expect(changesOf(second)).toEqual([
    ["changed", "mended", "userPrincipalName", `mended@${INITIAL}`, "mended@contoso.com"],
    ["changed", "breaks", "userPrincipalName", "breaks@contoso.com", `breaks@${INITIAL}`],
    ["added", "joins", null, null, "joins@contoso.com"],
    ["removed", "leaves", null, "leaves@contoso.com", null],
  ]);
});

describe("an object keeps its identity, and its findings their keys", () => {
  const ann = (more) => entries({ ann: local("ann", more) });
  const withGuid = { objectGUID: guid(1) };

  test.for([
    [
      "through a rename and a move",
      toLdif(ann(withGuid)),
      toLdif(ann({ ...withGuid, dn: dnOf("Ann Roy", "Sales"), sAMAccountName: "aroy" })),
    ],
    ["from LDIF to a CSV without GUIDs", toLdif(ann(withGuid)), toCsv(ann())],
    ["from a CSV without DNs to LDIF", toCsv(ann({ dn: undefined })), toLdif(ann(withGuid))],
    ["through a move without GUIDs", toLdif(ann()), toLdif(ann({ dn: dnOf("ann", "Sales") }))],
  ])("%s", async ([, before, after]) => {
    const night = nights();
    const [{ key }] = (await night(before)).findings;
    for (const text of [after, after, before]) {
      expect(await night(text)).toMatchObject({ findings: [{ key, status: "open" }], resolved: [], changes: [] });
    }
  });

  test.for([
    ["objectGUID", ["added null", "removed null"]],
    ["mS-DS-ConsistencyGuid", ["changed immutableId"]],
  ])("and a new %s is noticed after a night without GUIDs", async ([attribute, changes]) => {
    const night = nights();
    await night(toLdif(ann(withGuid)));
    await night(toCsv(ann()));
    const third = await night(toLdif(ann({ ...withGuid, [attribute]: guid(2) })));
    expect(third.changes.map(({ type, attribute }) => `${type} ${attribute}`)).toEqual(changes);
  });

  test("but a new account under an old DN is another object", async () => {
    const night = nights();
    await night(toLdif(ann(withGuid)));
    expect((await night(toLdif(ann({ objectGUID: guid(2) })))).changes.map(({ type }) => type)).toEqual([
      "added",
      "removed",
    ]);
  });
});

describe("--synced", () => {
  test("with no state yet it is a first sync, and says so", async () => {
    expect(warningsOf(await nights({ synced: true })({ a: clean("a") }))).toEqual(["no-state-yet"]);
  });

  test.for([
    [true, "a"],
    [false, "x"],
  ])("when %s, a new primary address gives the nickname %s", async ([synced, nickname]) => {
    const night = nights({ synced });
    await night({ a: clean("a") });
    expect((await night({ a: clean("x") })).objects[0].cloud).toMatchObject({
      mailNickname: nickname,
      moera: `${nickname}@${INITIAL}`,
    });
  });

  test("a list that newly shows the routing domain is no change of domains", async () => {
    const night = nights({ synced: true });
    await night({ a: local("a") });
    const verified = [...VERIFIED, "contoso.mail.onmicrosoft.com"];
    const { objects } = await night({ a: local("a", { mailNickname: "b" }) }, { verified });
    expect(objects[0].cloud).toMatchObject({ mailNickname: "b", userPrincipalName: `a@${INITIAL}` });
  });

  test("a nickname that was assumed stays assumed", async () => {
    const night = nights({ synced: true });
    await night({ a: clean("a", { mailNickname: "a b" }) });
    expect((await night({ a: clean("a") })).objects[0].assumptions).toContain("nickname-characters");
  });

  test("verifying a domain changes sign-in names, and so does removing it", async () => {
    const night = nights({ synced: true });
    const users = { a: clean("a", { userPrincipalName: "a@fabrikam.com" }) };
    await night(users);
    const verified = await night(users, { verified: [...VERIFIED, "fabrikam.com"] });
    expect(changesOf(verified)[0]).toEqual(["changed", "a", "userPrincipalName", `a@${INITIAL}`, "a@fabrikam.com"]);
    expect(findingsOf(verified)).toContain("a: error upn-changing");
    expect(findingsOf(await night(users))).toEqual([
      "a: error upn-changing",
      "a: error upn-unverified-suffix",
      "a: info cloud-address-lost",
    ]);
  });

  test("a holder keeps its values against a newcomer who comes first, who gets them once the holder has gone", async () => {
    const night = nights({ synced: true });
    const newcomer = clean("sam", { mailNickname: "new" });
    await night({ holder: clean("sam") });
    const both = await night({ newcomer, holder: clean("sam") });
    expect(objectOf(both, "holder").cloud).toMatchObject({
      userPrincipalName: "sam@contoso.com",
      mail: "sam@contoso.com",
    });
    expect(objectOf(both, "newcomer").cloud).toMatchObject({
      userPrincipalName: `sam####@${INITIAL}`,
      mail: `new@${INITIAL}`,
    });
    expect((await night({ newcomer })).objects[0].cloud).toMatchObject({
      userPrincipalName: "sam@contoso.com",
      mail: "sam@contoso.com",
    });
  });
});

test("a state of format version 1 opens, with all that it remembers", async () => {
  const state = workspace().path("state");
  copyFileSync(fixture("state", "version-1.state"), state);
  const report = await audit({
    exports: [fixture("state", "version-1.ldif")],
    verified: VERIFIED,
    state,
    synced: true,
  });
  // The state is of a night on which Ann had no mailNickname, and Bob's UPN was as it is now.
  expect(objectOf(report, "ann").cloud).toMatchObject({ mailNickname: "ann.new", moera: `ann@${INITIAL}` });
  expect(report.findings).toMatchObject([{ rule: "upn-unverified-suffix", status: "open", firstSeen: "2026-12-20" }]);
  expect(report.resolved).toMatchObject([{ rule: "address-legacy-protocol", value: "X400:C=US;A= ;S=Cy;" }]);
  expect(changesOf(report)).toEqual([
    ["changed", "ann", "mailNickname", "ann", "ann.new"],
    ["removed", "cy", null, "cy@contoso.com", null],
  ]);
});

const edit = fc.record({
  at: fc.nat(5),
  values: fc.option(attributes, { freq: 4 }),
  field: fc.constantFrom("userPrincipalName", "mail", "mailNickname", "proxyAddresses"),
});
const evening = fc.record({
  edits: fc.array(edit, { maxLength: 4 }),
  licensed,
  fabrikam: fc.boolean(),
  reversed: fc.boolean(),
});
const story = fc.tuple(
  fc.array(attributes, { minLength: 1, maxLength: 4 }),
  fc.array(evening, { minLength: 1, maxLength: 4 }),
);

/** Each night's export and settings. Object 9 keeps the export from ever being empty. */
function* play([start, evenings]) {
  const present = new Map([...start.entries(), [9, { objectClass: "user", ...clean("keeper") }]]);
  for (const { edits, licensed, fabrikam, reversed } of evenings) {
    for (const { at, values, field } of edits) {
      if (values === null) present.delete(at);
      else present.set(at, present.has(at) ? { ...present.get(at), [field]: values[field] } : values);
    }
    const list = [...present].map(([number, values]) => toEntry(values, number));
    yield [
      reversed ? list.reverse() : list,
      { licensed, verified: fabrikam ? [...VERIFIED, "fabrikam.com"] : VERIFIED },
    ];
  }
}

test.for([true, false])("the same export twice changes nothing (synced: %s)", async (synced) => {
  await fc.assert(
    fc.asyncProperty(story, async (story) => {
      const night = nights({ synced });
      for (const [list, settings] of play(story)) {
        const once = await night(toLdif(list), settings);
        const twice = await night(toLdif(list), settings);
        expect([twice.changes, twice.resolved, twice.findings.filter(({ status }) => status === "new")]).toEqual([
          [],
          [],
          [],
        ]);
        expect(twice.objects.map(({ cloud }) => cloud)).toEqual(once.objects.map(({ cloud }) => cloud));
      }
    }),
    FEW_RUNS,
  );
});

test("under --synced no holder loses a value to a newcomer", async () => {
  const held = ({ cloud }) => [cloud.userPrincipalName, ...cloud.proxyAddresses.map((proxy) => proxy.toLowerCase())];
  await fc.assert(
    fc.asyncProperty(story, fc.array(attributes, { minLength: 1, maxLength: 3 }), async (story, arrivals) => {
      const night = nights({ synced: true });
      let last = { report: null, list: [], settings: {} };
      for (const [list, settings] of play(story))
        last = { report: await night(toLdif(list), settings), list, settings };
      const after = await night(
        toLdif([...arrivals.map((values, i) => toEntry(values, 20 + i)), ...last.list]),
        last.settings,
      );
      for (const holder of last.report.objects)
        expect(held(after.objects.find(({ id }) => id === holder.id))).toEqual(held(holder));
    }),
    FEW_RUNS,
  );
});

test("a remembered nickname with a symbol is put right, and is no change", async () => {
  const space = workspace();
  const options = { state: space.path("state"), synced: true };
  const objects = { rnd: { userPrincipalName: "rnd@corp.local", mailNickname: "r&d" } };
  await auditOf(objects, options);
  space.write("state", gzipSync(gunzipSync(space.bytes("state")).toString().replaceAll("r_d", "r&d")));
  const report = await auditOf(objects, options);
  expect(report.objects[0].cloud).toMatchObject({
    userPrincipalName: `r_d@${INITIAL}`,
    mailNickname: "r_d",
    moera: `r_d@${INITIAL}`,
  });
  expect([report.changes, report.findings.map(({ status }) => status)]).toEqual([[], ["open", "open"]]);
});
