// npm run bench [-- PART...], where a part is one of the keys of PARTS. README.md, beside this file, has the method.
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { cpus, tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import {
  argumentsFor,
  csv,
  ldif,
  save,
  slipped,
  tenant,
  twoForests,
  untidy,
  users,
  withEveryAttribute,
} from "./generate.js";
import { LINKED_SHAPES } from "./linked-shapes.js";
import { measurePage } from "./page.js";

const ROUNDS = Number(process.env.ROUNDS ?? 3);
const folder = mkdtempSync(join(tmpdir(), "preflight-bench-"));
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const MAIN = here("../dist/cli/main.js");
const megabytes = (bytes) => `${Math.round(bytes / 1e6)} MB`;
const sizeOf = (name) => statSync(join(folder, name)).size;

function once(args, cwd = folder, expected = 0) {
  const started = performance.now();
  const options = { cwd, stdio: ["ignore", "ignore", "pipe", "pipe"] };
  const { status, output } = spawnSync(process.execPath, ["--require", here("peak.cjs"), ...args], options);
  if (status !== expected) throw new Error(`${args.join(" ")} failed:\n${output[2]}`);
  return { seconds: (performance.now() - started) / 1000, bytes: Number(output[3]) * 1024 };
}

/** Whole processes, taking turns so that a slow spell falls on all alike. Gives each one's median time and peak memory. */
function measure(jobs, rounds = ROUNDS) {
  const turns = Array.from({ length: rounds }, () =>
    Object.values(jobs).map((job) => once(typeof job === "function" ? job() : job)),
  );
  return Object.fromEntries(
    Object.keys(jobs).map((name, i) => {
      const runs = turns.map((turn) => turn[i]).sort((a, b) => a.seconds - b.seconds);
      return [name, { seconds: runs[rounds >> 1].seconds, bytes: Math.max(...runs.map(({ bytes }) => bytes)) }];
    }),
  );
}

function print(name, { seconds, bytes }, note = "") {
  console.log(`| ${name} | ${seconds.toFixed(1)} s | ${megabytes(bytes)} | ${note} |`);
}

function* mapped(items, change) {
  let i = 0;
  for (const item of items) yield change(item, i++);
}

const write = (name, pieces) => save(join(folder, name), pieces);
const cli = (...args) => [MAIN, ...argumentsFor(...args)];
const times = (a, b) => `${(a / b).toFixed(2)} times`;
const against = (run, base) =>
  `${times(run.seconds, base.seconds)} the time, ${times(run.bytes, base.bytes)} the memory`;
const WORKBOOK = "LDIF to workbook";

/** A plain audit of the file, a second night, and fix. */
function mainJobs(input) {
  once(cli("audit", input, "r.json", "--state", `${input}.state`));
  const secondNight = () => {
    copyFileSync(join(folder, `${input}.state`), join(folder, "state"));
    return cli("audit", input, "r.xlsx", "--state", "state", "--synced");
  };
  return {
    [WORKBOOK]: cli("audit", input, "r.xlsx"),
    "with --state --synced": secondNight,
    "fix --unsafe-fixes": cli("fix", input, "f.ldif", "--unsafe-fixes"),
  };
}

function usual() {
  write("100k.csv", csv(users(100_000)));
  once([here("cells.js"), "100k.ldif", "cells"]);
  const { obvious, floor, cells, ...ours } = measure({
    obvious: ["--max-old-space-size=4096", here("obvious.js"), "100k.ldif", "r.xlsx"],
    floor: [here("floor.js"), "cells", "100k.ldif", "r.xlsx"],
    cells: [here("floor.js"), "cells"],
    ...mainJobs("100k.ldif"),
    "CSV to workbook": cli("audit", "100k.csv", "r.xlsx"),
    "LDIF to CSV": cli("audit", "100k.ldif", "r.csv"),
    "LDIF to JSON": cli("audit", "100k.ldif", "r.json"),
  });
  floor.seconds -= cells.seconds;
  const baseline = ours[WORKBOOK];
  print("The obvious build, 100,000 users", obvious, `${megabytes(sizeOf("100k.ldif"))} of LDIF`);
  print("The floor, 100,000 users", floor);
  const references = `${times(obvious.seconds, baseline.seconds)} as fast as the obvious build, ${times(baseline.seconds, floor.seconds)} the floor`;
  for (const [name, run] of Object.entries(ours))
    print(`100,000, ${name}`, run, run === baseline ? references : against(run, baseline));
}

function tenants() {
  write("linked.json", tenant(users(100_000), 1));
  write("cloud.json", tenant(users(100_000), 0));
  const { alone, verify, ...runs } = measure({
    alone: cli("audit", "100k.ldif", "r.xlsx"),
    "all linked": cli("audit", "100k.ldif", "r.xlsx", "--tenant", "linked.json"),
    "all taken over": cli("audit", "100k.ldif", "r.xlsx", "--tenant", "cloud.json"),
    verify: cli("verify", "100k.ldif", "r.xlsx", "--tenant", "linked.json"),
  });
  for (const [name, run] of Object.entries(runs)) {
    print(
      `100,000, with --tenant of as many, ${name}`,
      run,
      `${megabytes(sizeOf("linked.json"))} of JSON; ${against(run, alone)}`,
    );
  }
  print("100,000, verify, all linked", verify, against(verify, alone));
}

function forests() {
  write("two.ldif", ldif(twoForests(100_000)));
  write("200k.ldif", ldif(users(200_000)));
  const { alone, run } = measure({
    alone: cli("audit", "200k.ldif", "r.xlsx"),
    run: cli("audit", "two.ldif", "r.xlsx", "--match-users", "sid", "--licensed-group", "All"),
  });
  print("100,000 joined to as many linked mailboxes, licensed by one group", run, `${against(run, alone)} of 200,000`);
}

function everything() {
  write("all.ldif", ldif(mapped(users(100_000), withEveryAttribute)));
  const { alone, run } = measure(
    { alone: cli("audit", "100k.ldif", "r.xlsx"), run: cli("audit", "all.ldif", "r.xlsx") },
    1,
  );
  print("100,000 with every attribute", run, `${megabytes(sizeOf("all.ldif"))} of LDIF; ${against(run, alone)}`);
  rmSync(join(folder, "all.ldif"));
}

const allOn = (values) => (size) => mapped(users(size), (user) => ({ ...user, ...values }));
const SHAPES = {
  "mail slipped by a row": (size) => slipped(users(size), ["mail"]),
  "all on one address": allOn({ mail: "tbd@contoso.com", proxyAddresses: ["SMTP:tbd@contoso.com"] }),
  "all on one UPN": allOn({ userPrincipalName: "tbd@contoso.com" }),
  "all on one nickname": allOn({ mailNickname: "tbd" }),
};

function shapes() {
  for (const [size, rounds] of [
    [20_000, ROUNDS],
    [200_000, 1],
  ]) {
    const jobs = Object.entries({ usual: users, ...SHAPES }).map(([name, objects], i) => {
      write(`shape${i}.ldif`, ldif(objects(size)));
      return [name, cli("audit", `shape${i}.ldif`, "r.xlsx")];
    });
    const { usual, ...runs } = measure(Object.fromEntries(jobs), rounds);
    print(`${size.toLocaleString("en")}, LDIF to workbook`, usual);
    for (const [name, run] of Object.entries(runs))
      print(`${size.toLocaleString("en")}, ${name}`, run, against(run, usual));
  }
}

/** Prints only the one that grows fastest. */
function linked() {
  const runs = Object.entries(LINKED_SHAPES).map(([name, { files, args, status }]) => {
    const [small, large] = [2000, 8000].map((size) => {
      const own = mkdtempSync(join(folder, "linked-"));
      for (const [file, pieces] of Object.entries(files(size))) save(join(own, file), pieces);
      return once([MAIN, ...args], own, status);
    });
    return { name, large, growth: large.seconds / small.seconds };
  });
  const [{ name, large, growth }] = runs.toSorted((a, b) => b.growth - a.growth);
  print(`8,000, the worst of ${runs.length} linked shapes`, large, `${name}; ${times(growth, 1)} the time of 2,000`);
}

async function million() {
  write("1m.ldif", ldif(users(1_000_000)));
  write("1m.json", tenant(users(1_000_000), 1));
  const { before, after, ...runs } = measure(
    {
      before: cli("audit", "100k.ldif", "r.xlsx"),
      [WORKBOOK]: cli("audit", "1m.ldif", "r.xlsx"),
      after: cli("audit", "100k.ldif", "r.xlsx"),
      ...mainJobs("1m.ldif"),
      "with --tenant of as many, all linked": cli("audit", "1m.ldif", "r.xlsx", "--tenant", "1m.json"),
    },
    1,
  );
  const tenth = (before.seconds + after.seconds) / 2;
  for (const [name, run] of Object.entries(runs)) {
    print(
      `1,000,000, ${name}`,
      run,
      name === WORKBOOK ? `${times(run.seconds, tenth)} the time of 100,000` : against(run, runs[WORKBOOK]),
    );
  }
  await printPage("1,000,000, LDIF to the page", "1m.ldif");
}

async function page() {
  write("untidy.ldif", ldif(mapped(users(100_000), untidy)));
  write("cloud.json", tenant(users(100_000), 0));
  const cases = {
    "100,000, LDIF to the page": ["100k.ldif"],
    "100,000 with three findings each, to the page": ["untidy.ldif"],
    "100,000, all taken over, to the page": ["100k.ldif", "--tenant", "cloud.json"],
  };
  for (const [name, inputs] of Object.entries(cases)) await printPage(name, ...inputs);
}

async function printPage(name, input, ...flags) {
  const { run } = measure({ run: cli("audit", input, "r.html", ...flags) }, 1);
  const { ready, search } = await measurePage(join(folder, "r.html"), ROUNDS);
  const size = (sizeOf("r.html") / 1e6).toFixed(1);
  print(name, run, `A page of ${size} MB, ready in ${ready.toFixed(1)} s; a search takes ${search.toFixed(2)} s`);
}

const PARTS = { usual, page, tenants, forests, everything, shapes, linked, million };
try {
  console.log(
    `${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, ${process.platform}, Node ${process.versions.node}\n`,
  );
  console.log("| Work | Time | Peak memory | Comparison |\n|---|---|---|---|");
  write("100k.ldif", ldif(users(100_000)));
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) await PARTS[name]();
} finally {
  rmSync(folder, { recursive: true, force: true });
}
