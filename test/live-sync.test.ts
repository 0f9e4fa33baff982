import { copyFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import ExcelJS from "exceljs";
import { afterEach, describe, expect, test, vi } from "vitest";
import { audit } from "../dist/index.js";
import { fixture, TENANT, workspace } from "./support/cli.ts";
import { dnOf, entries, findingsOf, guid, INITIAL, toCsv, toLdif, VERIFIED, warningsOf } from "./support/directory.ts";
import { changesIn, LEAVER, person, rowsOf, UNSAFE } from "./support/fix.ts";
import { addressed, cloudUser, mailbox, synced, tenantOf, withGuids } from "./support/tenant.ts";

const SYNCED = "--synced";
const SCOPE = ["--exclude-ou", "OU=Out,DC=corp,DC=test"];
const out = (name) => ({ dn: dnOf(name, "Out") });
const ann = (...aliases) => person("ann", ["ann", ...aliases]);
const ceo = (more) => person("ceo", ["ceo"], more);
const reasonsOf = ({ deletions }) => deletions.map(({ name, severity, reason }) => `${name}: ${severity} ${reason}`);

/** Runs the command on one night's export after another. Objects have GUIDs by their place, unless they come as text. */
function nights() {
  const space = workspace();
  const night = async (objects, ...flags) => {
    space.write("ad.txt", typeof objects === "string" ? objects : toLdif(withGuids(objects)));
    const { code, stdout, stderr } = await space.cli([
      "audit",
      "ad.txt",
      ...TENANT,
      "--state",
      "state",
      "--out",
      "-",
      ...flags,
    ]);
    return { code, stderr, ...(stdout && JSON.parse(stdout)) };
  };
  const tenant = (cloud) => {
    space.write("t.json", JSON.stringify(cloud.domains ? cloud : tenantOf(cloud)));
    return ["--tenant", "t.json"];
  };
  return { space, night, tenant };
}

afterEach(() => vi.useRealTimers());

describe("an object that leaves the scope", () => {
  test.for([
    ["outside-ou", out("ceo")],
    ["admin-description", { adminDescription: "User_NoSync" }],
  ])("as %s fails the night, once", async ([reason, change]) => {
    const { night } = nights();
    await night({ ann: ann(), ceo: ceo() }, ...SCOPE);
    const tonight = [{ ann: ann(), ceo: ceo(change) }, ...SCOPE, SYNCED, "--fail-on-new", "error"];
    const report = await night(...tonight);
    expect(report).toMatchObject({
      code: 1,
      verdict: { objectsDeleted: 1 },
      deletions: [{ name: "ceo", reason, severity: "error", cloudId: null, status: "new", confidence: "documented" }],
    });
    expect(report.stderr).toMatch(/the sync will delete 1 cloud object.*ceo \(ceo@contoso.com\)/s);
    expect(report.stderr).not.toContain("clean");
    expect(await night(...tonight)).toMatchObject({ code: 0, deletions: [] });
  });

  test("is followed without GUIDs, and then marked as assumed", async () => {
    const { night } = nights();
    await night(toLdif(entries({ ann: ann(), ceo: ceo() })));
    const { deletions } = await night(toCsv(entries({ ann: ann(), ceo: ceo(out("ceo")) })), ...SCOPE, SYNCED);
    expect(deletions).toMatchObject([{ dn: dnOf("ceo", "Out"), reason: "outside-ou", confidence: "assumed" }]);
  });

  test("is no deletion before the sync is live", async () => {
    const { night } = nights();
    await night({ ann: ann(), ceo: ceo() });
    expect((await night({ ann: ann(), ceo: ceo(out("ceo")) }, ...SCOPE)).deletions).toEqual([]);
  });

  test("is no deletion where a migrated copy has its anchor", async () => {
    const { night } = nights();
    await night({ ann: ann(), ceo: ceo() });
    const copy = ceo({ dn: "CN=ceo,DC=new,DC=test", "mS-DS-ConsistencyGuid": guid(2) });
    expect((await night({ ann: ann(), ceo: ceo(out("ceo")), copy }, ...SCOPE, SYNCED)).deletions).toEqual([]);
  });

  test("hands what the cloud holds to such a copy", async () => {
    const { night } = nights();
    await night({ ceo: person("ceo", ["ceo", "boss"]) });
    const copy = person("chief", ["ceo"], {
      dn: "CN=ceo,DC=new,DC=test",
      objectGUID: guid(9),
      "mS-DS-ConsistencyGuid": guid(1),
    });
    const report = await night({ copy }, SYNCED);
    expect([report.deletions, findingsOf(report)]).toEqual([
      [],
      expect.arrayContaining(["ceo: error upn-changing", "ceo: warning cloud-address-lost"]),
    ]);
  });

  test("even where the two were in scope together for a night", async () => {
    const { night } = nights();
    const source = ceo({ objectGUID: guid(1) });
    const copy = ceo({ dn: "CN=ceo,DC=new,DC=test", objectGUID: guid(9), "mS-DS-ConsistencyGuid": guid(1) });
    await night({ source });
    await night({ copy, source }, SYNCED);
    const { findings, deletions, objects } = await night({ copy }, SYNCED);
    expect([findings, deletions, objects[0].cloud.moera]).toEqual([[], [], `ceo@${INITIAL}`]);
  });

  test("and that the tenant may never have had is not said for certain to be deleted", async () => {
    const { night, tenant } = nights();
    await night({ ann: ann(), ceo: ceo() });
    const flags = [...SCOPE, SYNCED, ...tenant({ users: { a: mailbox("ann", [], synced(1)) } })];
    const { deletions, actions } = await night({ ann: ann(), ceo: ceo(out("ceo")) }, ...flags);
    expect(deletions).toMatchObject([{ confidence: "assumed", message: expect.stringContaining("never arrived") }]);
    expect(actions[0].title).toContain("has deleted");
  });

  test("by losing its address is an error, though the tenant can no longer be matched by that", async () => {
    const { night, tenant } = nights();
    await night({ ann: ann(), law: { objectClass: "contact", mail: "law@fabrikam.com" } });
    const contacts = { l: addressed(["law@fabrikam.com"], { onPremisesSyncEnabled: true }) };
    const { deletions } = await night({ ann: ann(), law: { objectClass: "contact" } }, SYNCED, ...tenant({ contacts }));
    expect(deletions).toMatchObject([{ cloudId: "l", reason: "not-mail-enabled", severity: "error" }]);
  });

  test("is in every report, and explain tells of it", async () => {
    const { night, space } = nights();
    await night({ ann: ann(), ceo: ceo() }, SYNCED);
    const files = ["csv", "html", "xlsx"].flatMap((extension) => ["--out", `r.${extension}`]);
    await night({ ann: ann(), ceo: ceo(out("ceo")) }, ...SCOPE, "--dry-run", ...files);
    expect(parse(space.read("r.deletions.csv"), { bom: true, columns: true })).toMatchObject([
      { name: "ceo", cloudId: "" },
    ]);
    expect(space.read("r.html")).toMatch(/<b>1<\/b> cloud object will be deleted.*id="deletions".*ceo@contoso.com/s);
    const workbook = await new ExcelJS.Workbook().xlsx.readFile(space.path("r.xlsx"));
    expect(workbook.getWorksheet("Deletions").getCell("C2").value).toBe("ceo@contoso.com");
    const { stdout } = await space.cli(["explain", "ceo", "ad.txt", ...TENANT, ...SCOPE, "--state", "state"]);
    expect(stdout).toContain("the sync will delete it");
  });

  const ANN = mailbox("ann", [], synced(1));
  test.for([
    ["still has it", { users: { ANN, c: mailbox("ceo", [], synced(2)) } }, ["c"], "will delete 1"],
    [
      "has deleted it already",
      { users: { ANN }, deletedUsers: { c: mailbox("ceo", [], synced(2)) } },
      [null],
      "has deleted 1",
    ],
    ["has no list of deleted users", { users: { ANN } }, [null], "has deleted 1"],
    [
      "has made it cloud-only",
      { users: { ANN, c: mailbox("ceo", [], { ...synced(2), onPremisesSyncEnabled: false }) } },
      [],
      "No findings",
    ],
  ])("beside a tenant that %s", async ([, cloud, ids, headline]) => {
    const { night, tenant } = nights();
    await night({ ann: ann(), ceo: ceo() });
    const { deletions, stderr } = await night({ ann: ann(), ceo: ceo(out("ceo")) }, ...SCOPE, SYNCED, ...tenant(cloud));
    expect([deletions.map(({ cloudId }) => cloudId), stderr]).toEqual([ids, expect.stringContaining(headline)]);
  });
});

test("an object that is missing from the export is info, and the night is not clean", async () => {
  const { night } = nights();
  await night({ ann: ann(), ceo: ceo() });
  expect((await night({ ann: ann() }, SYNCED, "--dry-run", "--fail-on-new", "info")).code).toBe(1);
  const report = await night({ ann: ann() }, SYNCED, "--fail-on", "warning");
  expect(report).toMatchObject({
    code: 0,
    deletions: [{ dn: dnOf("ceo"), reason: "not-in-export", severity: "info" }],
  });
  expect(report.stderr).not.toContain("clean");
});

test("so is one that the tenant has deleted already", async () => {
  const { night, tenant } = nights();
  await night({ ann: ann(), ceo: ceo() });
  const report = await night({ ann: ann() }, SYNCED, ...tenant({ users: { a: mailbox("ann", [], synced(1)) } }));
  expect(reasonsOf(report)).toEqual(["ceo: info not-in-export"]);
});

test("an export that has lost a whole kind deletes nothing, and is not clean", async () => {
  const { night } = nights();
  await night({ ann: ann(), law: { objectClass: "contact", mail: "law@fabrikam.com" } });
  const report = await night({ ann: ann() }, SYNCED);
  expect([report.deletions, warningsOf(report), report.stderr.includes("clean")]).toEqual([
    [],
    ["kind-missing"],
    false,
  ]);
});

test.for([
  ["userPrincipalName", { ann: ann(), bob: person("bob", ["bob"]) }],
  ["mail", { ann: ann(), bob: person("bob", [], { mail: "robert@contoso.com" }) }],
  ["mS-DS-ConsistencyGuid", { ann: { ...ann(), "mS-DS-ConsistencyGuid": guid(7) } }],
])("a night whose export leaves out %s raises no alarm, nor does the next", async ([attribute, objects]) => {
  const { night } = nights();
  const whole = withGuids(objects);
  await night(toLdif(whole));
  for (const list of [whole.map((entry) => ({ ...entry, [attribute]: undefined })), whole]) {
    const { findings, changes } = await night(toLdif(list), SYNCED);
    expect(findings.filter(({ rule }) => rule === "upn-changing" || rule === "cloud-address-lost")).toEqual([]);
    expect(changes.filter((change) => ["immutableId", "userPrincipalName"].includes(change.attribute))).toEqual([]);
  }
});

test("a UPN that the tenant showed as set in the cloud is kept on a night without the tenant", async () => {
  const { night, tenant } = nights();
  const a = cloudUser("boss", ["ann", "boss", `ann@${INITIAL}`], {
    ...synced(1),
    onPremisesUserPrincipalName: "ann@contoso.com",
  });
  await night({ ann: ann() }, SYNCED, ...tenant({ users: { a } }));
  const { findings, changes } = await night({ ann: ann() }, SYNCED);
  expect([findings.filter(({ status }) => status === "new"), changes]).toEqual([[], []]);
  expect((await night({ ann: ann() }, SYNCED, "--verified", "new.example")).changes).toEqual([]);
});

describe("a UPN that the tenant shows as changed already", () => {
  const renames = ({ findings }) => findings.filter(({ rule }) => rule === "upn-changing");
  const signingIn = (name) => ({ ann: { ...ann(), userPrincipalName: name } });
  const inCloud = (upn, sent) => ({
    users: { a: cloudUser(upn, ["ann", `ann@${INITIAL}`], { ...synced(1), onPremisesUserPrincipalName: sent }) },
  });

  test.for([
    ["lee@contoso.com", "lee@contoso.com"],
    ["ann@corp.test", `ann@${INITIAL}`],
  ])("to %s fails the night, once", async ([name, upn]) => {
    const { night, tenant } = nights();
    await night({ ann: ann() });
    const tonight = [signingIn(name), SYNCED, ...tenant(inCloud(upn, name))];
    expect(renames(await night(...tonight))).toMatchObject([
      {
        severity: "error",
        status: "new",
        message: expect.stringContaining(`has changed from "ann@contoso.com" to "${upn}"`),
      },
    ]);
    const next = await night(...tonight);
    expect([renames(next), next.resolved]).toEqual([[], []]);
  });

  test("is no news where the last run only predicted another fallback", async () => {
    const { night, tenant } = nights();
    await night(signingIn("ann@corp.test"));
    const flags = [SYNCED, ...tenant(inCloud(`alee@${INITIAL}`, "lee@corp.test"))];
    expect(renames(await night(signingIn("lee@corp.test"), ...flags))).toEqual([]);
  });
});

test("a night without mail does not make the state forget the address that it gave", async () => {
  const { night } = nights();
  const bob = (mail) => ({ bob: person("bob", [], { mail }), ann: { ...ann(), mail: mail && "ann@contoso.com" } });
  await night(bob("sales@contoso.com"));
  expect((await night(bob(undefined), SYNCED)).changes).toEqual([]);
  expect(findingsOf(await night(bob("other@contoso.com"), SYNCED))).toContain("bob: warning cloud-address-lost");
});

test("a source anchor that has changed keeps the night from being clean", async () => {
  const { night } = nights();
  const anchored = (number) => ({ ann: { ...ann(), "mS-DS-ConsistencyGuid": guid(number) } });
  await night(anchored(1));
  const report = await night(anchored(7), SYNCED);
  expect([warningsOf(report), report.stderr.includes("clean")]).toEqual([["anchor-changed"], false]);
});

test.for([
  ["a distribution group", "8", "team: error not-mail-enabled"],
  ["a security group", "-2147483640", "team: warning not-mail-enabled"],
])("%s that loses its last address is reported", async ([, groupType, deletion]) => {
  const { night } = nights();
  const team = { objectClass: "group", groupType };
  await night({ ann: ann(), team: { ...team, mail: "team@contoso.com" } });
  const report = await night({ ann: ann(), team }, SYNCED);
  expect([reasonsOf(report), report.stderr]).toEqual([[deletion], expect.stringContaining("Needs attention")]);
});

describe("an address that the cloud holds", () => {
  test("is reported on the night that it vanishes, and not listed as resolved after", async () => {
    const { night } = nights();
    await night({ ann: ann("orders") });
    const report = await night({ ann: ann() }, SYNCED, "--fail-on-new", "warning");
    expect(report).toMatchObject({
      code: 1,
      verdict: { addressesLost: 1 },
      findings: [{ rule: "cloud-address-lost", severity: "warning", value: "smtp:orders@contoso.com", proposal: null }],
    });
    expect(await night({ ann: ann() }, SYNCED)).toMatchObject({ findings: [], resolved: [] });
  });

  test("names whom it moves to", async () => {
    const { night } = nights();
    await night({ ann: ann("orders"), bob: person("bob", ["bob"]) });
    const { findings } = await night({ ann: ann(), bob: person("bob", ["bob", "orders"]) }, SYNCED);
    expect(findings).toMatchObject([{ message: expect.stringContaining("give it to bob") }]);
  });

  test.for([
    [
      "becomes the primary one",
      toLdif(entries({ ann: person("ann", ["orders", "ann"], { mail: "orders@contoso.com" }) })),
    ],
    ["changes its case", toLdif(entries({ ann: ann("Orders") }))],
    [
      "is in a column that the export left out",
      toCsv(entries({ ann: { ...ann(), proxyAddresses: undefined } }).map(({ proxyAddresses: _, ...rest }) => rest)),
    ],
  ])("is not lost where it %s", async ([, text]) => {
    const { night } = nights();
    await night(toLdif(entries({ ann: ann("orders") })));
    expect((await night(text, SYNCED)).findings.map(({ rule }) => rule)).not.toContain("cloud-address-lost");
  });

  test.for([
    ["still has it", ["orders"]],
    ["has lost it already", []],
  ])("is a warning beside a tenant that %s", async ([, aliases]) => {
    const { night, tenant } = nights();
    await night({ ann: ann("orders") });
    const report = await night({ ann: ann() }, SYNCED, ...tenant({ users: { a: mailbox("ann", aliases, synced(1)) } }));
    expect(findingsOf(report)).toEqual(["ann: warning cloud-address-lost"]);
  });

  test("that lingers in the tenant is info, and the night is not clean", async () => {
    const { night, tenant } = nights();
    const report = await night({ ann: ann() }, ...tenant({ users: { a: mailbox("ann", ["orders"], synced(1)) } }));
    expect([findingsOf(report), report.stderr.includes("clean")]).toEqual([["ann: info cloud-address-lost"], false]);
  });

  test("is taken away by a fix only as a choice", async () => {
    const { night, space } = nights();
    const leaver = person("old", ["old", "orders"], LEAVER);
    await night({ leaver });
    const objects = withGuids({ leaver, ann: ann("orders") });
    const removal = ["leaver proxy: smtp:orders@ >"];
    expect(changesIn(await rowsOf(objects, UNSAFE))).toEqual(removal);
    const rows = await rowsOf(objects, { ...UNSAFE, state: space.path("state"), synced: true });
    expect([changesIn(rows), changesIn(rows, false)]).toEqual([[], removal]);
  });
});

describe("a live state", () => {
  const bea = (address) => ({ bea: person("bea@corp.local", [address]) });
  const upnOf = ({ objects }) => objects[0].cloud.userPrincipalName;

  async function live() {
    const story = nights();
    await story.night(bea("bea.old"));
    await story.night(bea("bea.new"), SYNCED);
    return story;
  }

  test("stays live without --synced, and the run says so", async () => {
    const { night } = await live();
    for (const _ of [1, 2]) {
      const report = await night(bea("bea.new"), "--quiet");
      expect([upnOf(report), report.settings.synced, warningsOf(report)]).toEqual([
        `bea.old@${INITIAL}`,
        true,
        ["live-state"],
      ]);
      expect(report.stderr).toContain("--synced");
    }
    expect(warningsOf(await night(bea("bea.new"), SYNCED))).toEqual([]);
  });

  test.for([["--no-synced"], ["--config", "c.json"]])(
    "ends with %s, which keeps the findings' history",
    async (flags) => {
      const { night, space } = await live();
      space.write("c.json", '{ "synced": false }');
      const report = await night(bea("bea.new"), ...flags);
      expect([upnOf(report), report.findings[0].status, warningsOf(report)]).toEqual([
        `bea.new@${INITIAL}`,
        "open",
        ["live-state"],
      ]);
      expect(await night(bea("bea.newer"))).toMatchObject({ settings: { synced: false }, inputWarnings: [] });
    },
  );

  test("outlasts --no-synced --dry-run", async () => {
    const { night } = await live();
    expect(upnOf(await night(bea("bea.new"), "--no-synced", "--dry-run"))).toBe(`bea.new@${INITIAL}`);
    expect(upnOf(await night(bea("bea.new")))).toBe(`bea.old@${INITIAL}`);
  });
});

describe("the shrink guard", () => {
  const crowd = (length, outside = 0) =>
    Object.fromEntries(
      Array.from({ length }, (_, i) => [`u${i}`, person(`u${i}`, [`u${i}`], i < outside ? out(`u${i}`) : {})]),
    );

  test("under --synced says how many would be deleted, and why", async () => {
    const { night, space } = nights();
    await night(crowd(100));
    const before = space.bytes("state");
    const { code, stderr } = await night(crowd(97, 60), ...SCOPE, SYNCED);
    expect([code, space.bytes("state").equals(before)]).toEqual([2, true]);
    expect(stderr).toMatch(
      /would delete 63 objects.*60 outside-ou: "u0".*The OU options leave it out.*3 not-in-export/s,
    );
    expect((await night(crowd(100, 60), ...SCOPE, SYNCED)).stderr).not.toContain("export finished");
    expect((await night(crowd(100, 60), ...SCOPE)).stderr).not.toContain("delete");
  });

  test("under --dry-run counts only what the export lacks", async () => {
    const { night } = nights();
    await night(crowd(100));
    const narrower = await night(crowd(100, 60), ...SCOPE, SYNCED, "--dry-run");
    expect([narrower.code, narrower.deletions.length]).toEqual([0, 60]);
    expect((await night(crowd(40), SYNCED, "--dry-run")).code).toBe(2);
  });

  test("deletions that stop the sync are reported until they are confirmed", async () => {
    const { night } = nights();
    await night(crowd(2600));
    const counts = [];
    for (const flags of [[], [], ["--allow-shrink"], []])
      counts.push((await night(crowd(2600, 501), ...SCOPE, SYNCED, ...flags)).deletions.length);
    expect(counts).toEqual([501, 501, 501, 0]);
  });

  test("and a night with the tenant does not make the state forget them", async () => {
    const { night, tenant } = nights();
    const everybody = crowd(2600);
    const users = Object.fromEntries(Object.keys(everybody).map((name, i) => [name, mailbox(name, [], synced(i + 1))]));
    await night(everybody);
    const counts = [];
    for (const flags of [tenant({ users }), []])
      counts.push((await night(crowd(2600, 501), ...SCOPE, SYNCED, ...flags)).deletions.length);
    expect(counts).toEqual([501, 501]);
  });

  test.for([
    [500, "Needs attention: the sync will delete 500"],
    [501, "The whole sync will stop"],
  ])("once passed, %i deletions give: %s", async ([outside, headline]) => {
    const { night } = nights();
    await night(crowd(502));
    expect((await night(crowd(502, outside), ...SCOPE, SYNCED, "--allow-shrink")).stderr).toContain(headline);
  });
});

test("a finding that gets worse is new and keeps its date; one that gets better stays open", async () => {
  const { night } = nights();
  const run = async (day, licensed) => {
    vi.useFakeTimers({ toFake: ["Date"], now: new Date(2026, 2, day, 12) });
    const { code, findings, resolved } = await night(
      { ann: ann("ann@fabrikam.com") },
      "--licensed",
      licensed,
      "--fail-on-new",
      "warning",
    );
    return [
      code,
      ...findings.flatMap(({ severity, status, firstSeen }) => [severity, status, firstSeen]),
      resolved.length,
    ];
  };
  expect(await run(1, "none")).toEqual([0, "info", "new", "2026-03-01", 0]);
  expect(await run(2, "all")).toEqual([1, "warning", "new", "2026-03-01", 0]);
  expect(await run(3, "all")).toEqual([0, "warning", "open", "2026-03-01", 0]);
  expect(await run(4, "none")).toEqual([0, "info", "open", "2026-03-01", 0]);
});

describe("a released state whose nicknames have symbols", () => {
  async function upgrade(edit = (text) => text, verified = VERIFIED) {
    const space = workspace();
    copyFileSync(fixture("state", "symbols.state"), space.path("state"));
    copyFileSync(fixture("state", "symbols.ldif"), space.path("ad.ldif"));
    const exports = [{ name: "ad", content: edit(space.read("ad.ldif")) }];
    const report = await audit({ exports, verified, state: space.path("state"), synced: true });
    return {
      ...report,
      alarms: findingsOf(report).filter((finding) => /upn-changing|cloud-address-lost/.test(finding)),
    };
  }

  test("raises no alarm, though two of them turn out to be one name", async () => {
    const { alarms, deletions, objects } = await upgrade();
    expect([alarms, deletions]).toEqual([[], []]);
    expect(objects.map(({ cloud }) => cloud.userPrincipalName.replace(`@${INITIAL}`, ""))).toEqual([
      "r_d",
      "r_d####",
      "o_hara",
      "o'brien",
      "a_b",
      "a_b####",
    ]);
  });

  test("nor where an unrelated domain is verified that night", async () => {
    expect((await upgrade(undefined, [...VERIFIED, "fabrikam.com"])).alarms).toEqual([]);
  });

  test("still raises a real change", async () => {
    expect((await upgrade((text) => text.replace("rnd@corp.local", "rnd@contoso.com"))).alarms).toEqual([
      "rnd: error upn-changing",
    ]);
  });

  test("starts the trend with its own run", async () => {
    // Five of its six users sign in at corp.local.
    expect((await upgrade()).trend).toMatchObject([{ date: "2026-12-23", objects: 6, errors: 5 }, { objects: 6 }]);
  });
});

describe("the trend", () => {
  const cleanup = (left) =>
    Object.fromEntries([..."abc"].map((name, i) => [name, person(i < left ? `${name}@corp.local` : name, [name])]));

  test("has each run's totals, in the terminal, the JSON, the page and the workbook", async () => {
    const { night, space } = nights();
    const run = (day, left, ...flags) => {
      vi.useFakeTimers({ toFake: ["Date"], now: new Date(2026, 2, day, 12) });
      return night(cleanup(left), ...flags);
    };
    await run(1, 3);
    await run(2, 0, "--dry-run");
    await run(3, 2);
    const { trend, stderr } = await run(4, 1, "--out", "r.html", "--out", "r.xlsx");
    const totals = { objects: 3, warnings: 0, infos: 0, accepted: 0, deletions: 0 };
    expect(trend).toEqual([
      { date: "2026-03-01", errors: 3, ...totals },
      { date: "2026-03-03", errors: 2, ...totals },
      { date: "2026-03-04", errors: 1, ...totals },
    ]);
    expect(stderr).toContain("errors are down from 3 to 1");
    expect(space.read("r.html")).toMatch(
      /id="trend".*<polyline class="error" points="0.0,0.0 500.0,33.3 1000.0,66.7 "/s,
    );
    const workbook = await new ExcelJS.Workbook().xlsx.readFile(space.path("r.xlsx"));
    expect(workbook.getWorksheet("Trend").getColumn(2).values.slice(1)).toEqual(["Errors", 3, 2, 1]);
  });

  test("keeps the first run when it is full", async () => {
    const { night, space } = nights();
    await night(cleanup(3));
    const [head, ...records] = gunzipSync(space.bytes("state")).toString().split("\n");
    const header = JSON.parse(head);
    header.runs = Array.from({ length: 3660 }, (_, errors) => ({ ...header.runs[0], errors }));
    space.write("state", gzipSync([JSON.stringify(header), ...records].join("\n")));
    const errors = (await night(cleanup(1))).trend.map((run) => run.errors);
    expect([errors.length, ...errors.slice(0, 2), ...errors.slice(-2)]).toEqual([3660, 0, 2, 3659, 1]);
  });
});
