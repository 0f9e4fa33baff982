import { statSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { MAIN, run, TENANT, workspace } from "./support/cli.ts";
import { clean, entries, toLdif } from "./support/directory.ts";

const onWindows = process.platform === "win32";
const NIGHT = ["audit", "export.ldif", ...TENANT, "--state", "state", "--quiet"];

/** Enough that a report fills a pipe, and outgrows a limit of 60 blocks where the state does not. */
const CROWD = 800;

const crowd = (length) =>
  toLdif(
    entries(
      Object.fromEntries(
        Array.from({ length }, (_, i) => [`u${i}`, clean(`u${i}`, i ? {} : { userPrincipalName: "u0@corp.local" })]),
      ),
    ),
  );

/** A folder in which one night has run. */
async function afterOneNight(users = 3) {
  const space = workspace({ "export.ldif": crowd(users) });
  expect((await space.cli([...NIGHT, "--out", "report.json"])).code).toBe(0);
  const before = [space.bytes("state"), space.bytes("report.json")];
  const expectUntouched = () =>
    expect([space.bytes("state"), space.bytes("report.json")].map((bytes, i) => bytes.equals(before[i]))).toEqual([
      true,
      true,
    ]);
  const expectHistory = async () => {
    expectUntouched();
    const { code, stdout } = await space.cli([...NIGHT, "--out", "-"]);
    expect([code, JSON.parse(stdout).findings[0].status]).toEqual([0, "open"]);
    expect(space.list()).toEqual(["export.ldif", "report.json", "state"]);
  };
  return { ...space, expectUntouched, expectHistory };
}

async function until(condition) {
  while (!condition()) await setTimeout(2);
}

/** A run that stays in the middle of writing, because nobody reads its standard output. */
async function stalledRun(space) {
  const running = space.start([...NIGHT, "--out", "report.json", "--out", "-"]);
  running.child.stdout.pause();
  const written = (name) => name.startsWith(".report.json") && statSync(space.path(name)).size > 0;
  await until(() => space.list().some(written));
  return { ...running, finish: () => running.child.stdout.resume() && running.done };
}

test("a run killed while it writes leaves the old files, and does not block the next", async () => {
  const space = await afterOneNight(CROWD);
  const { child, finish } = await stalledRun(space);
  child.kill("SIGKILL");
  await finish();
  expect(space.list().filter((name) => name.endsWith(".lock"))).toHaveLength(1);
  await space.expectHistory();
});

test.skipIf(onWindows)("Ctrl-C leaves nothing behind", async () => {
  const space = await afterOneNight(CROWD);
  const { child, finish } = await stalledRun(space);
  child.kill("SIGINT");
  await until(() => space.list().length === 3);
  expect((await finish()).code).toBe(130);
  await space.expectHistory();
});

test("of two runs at once, the second is refused and the first goes through", async () => {
  const space = await afterOneNight(CROWD);
  const { finish } = await stalledRun(space);
  expect(await space.spawn([...NIGHT, "--out", "other.json"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("another run"),
  });
  expect((await finish()).code).toBe(0);
  expect(space.list()).toEqual(["export.ldif", "report.json", "state"]);
});

test.skipIf(onWindows).for([
  [8, "json"],
  [60, "json"],
  [60, "xlsx"],
])("writes that fail after %i blocks, to %s", async ([blocks, format]) => {
  const space = await afterOneNight(CROWD);
  const args = [
    "-c",
    `ulimit -f ${blocks}; exec "$@"`,
    "sh",
    process.execPath,
    MAIN,
    ...NIGHT,
    "--out",
    `report.${format}`,
  ];
  expect(await run("sh", args, { cwd: space.folder })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^error: .*cannot write it.*\n$/),
  });
  await space.expectHistory();
});

test("a reader that stops early keeps the state from moving on", async () => {
  const space = await afterOneNight(CROWD);
  const { child, done } = await stalledRun(space);
  child.stdout.destroy();
  expect((await done).code).toBe(2);
  await space.expectHistory();
});

test("a bad export leaves the state and the reports", async () => {
  const space = await afterOneNight();
  space.write("export.ldif", `${crowd(3)}dn: CN=cut`);
  expect((await space.cli([...NIGHT, "--out", "report.json"])).code).toBe(2);
  space.expectUntouched();
});

test("--dry-run compares without updating", async () => {
  const space = await afterOneNight();
  space.write("export.ldif", crowd(4));
  const { stdout } = await space.cli([...NIGHT, "--dry-run", "--out", "-"]);
  expect(JSON.parse(stdout).changes).toMatchObject([{ type: "added", name: "u3" }]);
  space.expectUntouched();
});

test.skipIf(onWindows)("only its owner can read the state", async () => {
  expect(statSync((await afterOneNight()).path("state")).mode & 0o777).toBe(0o600);
});

test("a state of several megabytes comes back with every character whole", async () => {
  const displayName = "€".repeat(200_000);
  const leavers = Object.fromEntries([..."abcdef"].map((name) => [name, clean(name, { displayName })]));
  const space = workspace({ "export.ldif": toLdif(entries({ stays: clean("stays"), ...leavers })) });
  expect((await space.cli([...NIGHT, "--out", "first.csv"])).code).toBe(0);
  space.write("export.ldif", toLdif(entries({ stays: clean("stays") })));
  expect((await space.cli([...NIGHT, "--out", "second.json"])).code).toBe(0);
  const { changes } = JSON.parse(space.bytes("second.json").toString());
  expect(changes.map(({ name }) => name === displayName)).toEqual(Array(6).fill(true));
});

describe("a state is refused, never reset", () => {
  const rewrite = (edit) => (bytes) => gzipSync(edit(gunzipSync(bytes).toString()));

  test.for([
    ["empty", () => Buffer.alloc(0), "damaged"],
    ["cut off", (bytes) => bytes.subarray(0, -20), "damaged"],
    ["with a flipped bit", (bytes) => Buffer.from(bytes).fill(bytes[200] ^ 1, 200, 201), "damaged"],
    ["another kind of file", () => Buffer.from("{}"), "not a state file"],
    ["short of a record", rewrite((text) => text.replace(/\n.*\n$/, "\n")), "records are missing"],
    ["short of its last line's end", rewrite((text) => text.slice(0, -1)), "its last line is cut off"],
    ["newer", rewrite((text) => text.replace('"version":1', '"version":2')), "newer"],
    [
      "another tenant's",
      rewrite((text) => text.replace("contoso.onmicrosoft", "fabrikam.onmicrosoft")),
      "another tenant",
    ],
  ])("%s", async ([, damage, reason]) => {
    const space = await afterOneNight();
    const damaged = damage(space.bytes("state"));
    space.write("state", damaged);
    expect(await space.cli([...NIGHT, "--out", "new.json"])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(reason),
    });
    expect([space.bytes("state"), space.list()]).toEqual([damaged, ["export.ldif", "report.json", "state"]]);
  });

  test("with a value of the wrong type in any field", async () => {
    const space = await afterOneNight(1);
    const lines = gunzipSync(space.bytes("state"))
      .toString()
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    const paths = (value) =>
      typeof value === "object" && value !== null
        ? Object.entries(value).flatMap(([key, inner]) => [[key], ...paths(inner).map((path) => [key, ...path])])
        : [];
    expect(paths(lines).length).toBeGreaterThan(6 + 20 + 12);
    for (const path of paths(lines)) {
      const damaged = structuredClone(lines);
      path.slice(0, -1).reduce((value, key) => value[key], damaged)[path.at(-1)] = { not: "this" };
      space.write("state", gzipSync(damaged.map((line) => `${JSON.stringify(line)}\n`).join("")));
      expect(await space.cli([...NIGHT, "--synced", "--out", "new.json"]), path.join(".")).toMatchObject({
        code: 2,
        stderr: expect.stringContaining("the state is damaged"),
      });
    }
  });
});

test("a state opens though it names a rule or an assumption that this release does not know", async () => {
  const space = await afterOneNight(1);
  const text = gunzipSync(space.bytes("state")).toString();
  const later = text.replace('[],[{"rule":"upn-unverified-suffix"', '["a-later-assumption"],[{"rule":"a-later-rule"');
  expect(later).not.toBe(text);
  space.write("state", gzipSync(later));
  const { code, stdout } = await space.cli([...NIGHT, "--synced", "--out", "-"]);
  expect([code, JSON.parse(stdout)]).toMatchObject([0, { changes: [], resolved: [] }]);
});

test.for([
  [200, 150, [], 2],
  [200, 150, ["--allow-shrink"], 0],
  [200, 151, [], 0],
  [300, 240, [], 0],
])("from %i objects to %i with %j exits with %i", async ([before, after, flags, code]) => {
  const space = await afterOneNight(before);
  space.write("export.ldif", crowd(after));
  expect(await space.cli([...NIGHT, "--out", "new.json", ...flags])).toMatchObject({
    code,
    stderr: code ? expect.stringContaining("--allow-shrink") : "",
  });
});
