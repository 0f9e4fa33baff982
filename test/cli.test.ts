import { existsSync, linkSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import * as library from "../dist/index.js";
import { fixture, MAIN, ROOT, run, SAMPLE, TENANT, workspace } from "./support/cli.ts";
import { clean, entries, guid, INITIAL, toLdif } from "./support/directory.ts";

const exportOf = (objects) => ({ "e.ldif": toLdif(entries(objects)) });
const AUDIT = ["audit", "e.ldif", ...TENANT];

test("by default a dated workbook goes under reports/, and the summary to standard error", async () => {
  const space = workspace();
  const { code, stdout, stderr } = await space.spawn(["audit", ...SAMPLE]);
  expect([code, stdout]).toEqual([0, ""]);
  expect(space.list("reports")).toEqual([expect.stringMatching(/\d{4}-\d\d-\d\d.*\.xlsx$/)]);
  for (const words of [
    "33 entries",
    "3 objects skipped",
    "Move off corp.local: 6 people",
    "Exchange Online licence",
    space.list("reports")[0],
  ]) {
    expect(stderr).toContain(words);
  }
});

test("a clean directory says so", async () => {
  expect((await workspace(exportOf({ a: clean("a") })).cli([...AUDIT, "--out", "r.json"])).stderr).toContain(
    "The directory is clean",
  );
});

test("--quiet keeps the warnings", async () => {
  const { stderr } = await workspace().cli([
    "audit",
    fixture("warned", "no-mail.csv"),
    ...TENANT,
    "--out",
    "r.json",
    "--quiet",
  ]);
  expect(stderr).toMatch(/^warning: .*no object has mail.*\n$/);
});

test.for([
  ["error", 0],
  ["warning", 1],
  ["info", 1],
  ["never", 0],
])("--fail-on %s with one warning exits with %i", async ([level, code]) => {
  const space = workspace(exportOf({ a: clean("a", { mail: "x@contoso.com" }) }));
  expect((await space.cli([...AUDIT, "--out", "r.json", "--fail-on", level])).code).toBe(code);
  expect(space.list()).toContain("r.json");
});

test("--fail-on-new fails once for each finding", async () => {
  const space = workspace(exportOf({ a: clean("a", { userPrincipalName: "a@corp.local" }) }));
  const night = async () =>
    (await space.cli([...AUDIT, "--out", "r.json", "--state", "s", "--fail-on-new", "error"])).code;
  expect([await night(), await night()]).toEqual([1, 0]);
});

test.for([
  [["audit", "missing.ldif", ...TENANT], "missing.ldif: cannot read it"],
  [["audit", ".", ...TENANT], "it is a folder"],
  [["audit", ...TENANT], "No export is named"],
  [["audit", "e.ldif"], "--domains"],
  [["audit", "e.ldif", "--verified", "contoso.com"], "no initial domain"],
  [[...AUDIT, "--verified", "other.onmicrosoft.com"], "--initial-domain"],
  [[...AUDIT, "--out", "r.pdf"], ".xlsx, .csv, .json or .html"],
  [[...AUDIT, "--out", "e.ldif/r.json"], "cannot write it"],
  [[...AUDIT, "--out", "r.csv", "--out", "r.findings.csv"], "two outputs"],
  [[...AUDIT, "--state", "e.ldif"], "overwrite the input"],
  [[...AUDIT, "--synced"], "--state"],
  [[...AUDIT, "--encoding", "klingon"], "--encoding"],
  [[...AUDIT, "--delimiter", "ab"], "--delimiter"],
  [[...AUDIT, "--include-ou", "Staff"], "is not a DN"],
  [[...AUDIT, "--column", "mial=Post"], 'Did you mean "mail"'],
  [[...AUDIT, "--licensed", "some"], "some: cannot read it"],
  [[...AUDIT, "--fail-on", "fatal"], "Allowed choices"],
  [[...AUDIT, "--domian", "x"], "unknown option"],
  [["fix", "e.ldif", ...TENANT, "--out", "e.ldif"], "overwrite the input"],
  [["fix", "e.ldif", ...TENANT, "--out", "f.csv"], ".ldif"],
  [["fix", "e.ldif", ...TENANT, "--out", "f.ldif", "--map-suffix", "corp.local=fabrikam.com"], "not a verified domain"],
  [["rules", "upn-invald"], 'Did you mean "upn-invalid"'],
])("%j exits with 2, before the export is read", async ([args, words]) => {
  const space = workspace({ "e.ldif": "dn: reading this would fail" });
  const { code, stdout, stderr } = await space.cli(args);
  expect([code, stdout, space.list()]).toEqual([2, "", ["e.ldif"]]);
  expect(stderr).toContain(words);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test("a failed run leaves no folder behind", async () => {
  const space = workspace({ "e.ldif": "" });
  expect([(await space.cli([...AUDIT, "--out", "a/b/r.json"])).code, space.list()]).toEqual([2, ["e.ldif"]]);
});

test.for(["./users.findings.csv", "users.csv", "link.csv"])("--out %s does not overwrite the input", async (out) => {
  const content = "UPN\na@contoso.com\n";
  const space = workspace({ "users.findings.csv": content });
  linkSync(space.path("users.findings.csv"), space.path("link.csv"));
  expect((await space.cli(["audit", "users.findings.csv", ...TENANT, "--out", out])).code).toBe(2);
  expect(space.read("users.findings.csv")).toBe(content);
});

test.for([[["--help"]], [["audit", "--help"]], [["fix", "--help"]], [["explain", "--help"]]])(
  "%j has examples",
  async ([args]) => {
    expect(await workspace().cli(args)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("Examples:\n  entra-preflight "),
    });
  },
);

test("rules shows one in full, with its source", async () => {
  expect((await workspace().cli(["rules", "upn-invalid"])).stdout).toMatch(
    /What happens: .*What to do: .*https:\/\/learn\.microsoft\.com/s,
  );
});

test.for([
  [["--help"], false],
  [["audit", ...SAMPLE, "--out", "r.csv"], false],
  [["audit", ...SAMPLE, "--out", "r.xlsx"], true],
])("%j loads exceljs: %s", async ([args, loads]) => {
  const spy = `const { _extensions: loaders } = require("node:module"), load = loaders[".js"];
      loaders[".js"] = (module, file) => (file.includes("exceljs") && require("node:fs").writeFileSync("loaded", ""), load(module, file));`;
  const space = workspace({ "spy.cjs": spy });
  expect((await space.spawn(args, { env: { NODE_OPTIONS: "--require ./spy.cjs" } })).code).toBe(0);
  expect(existsSync(space.path("loaded"))).toBe(loads);
});

describe("the terminal", () => {
  const hostile = "\x1b]0;owned\x07\x9b31m\u202e";
  const files = exportOf({
    a: clean("a", { displayName: hostile, userPrincipalName: `${hostile}@${hostile}.com` }),
    b: clean("a"),
  });

  test.for([
    [[...AUDIT, "--out", "-"]],
    [[...AUDIT, "--out", "-", "--format", "csv"]],
    [["explain", "a@contoso.com", "e.ldif", ...TENANT]],
    [["explain", hostile.slice(1), "e.ldif", ...TENANT]],
  ])("%j passes no control character through", async ([args]) => {
    const { stdout, stderr } = await workspace(files).spawn(args, { env: { FORCE_COLOR: "1" } });
    expect(stdout + stderr).toMatch(/owned/);
    expect([..."\x1b\x07\x9b\u202e"].filter((character) => (stdout + stderr).includes(character))).toEqual([]);
  });

  const hasScript = process.platform === "linux" && existsSync("/usr/bin/script");

  test.runIf(hasScript).for([
    ["", true],
    ["1", false],
  ])("on a TTY with NO_COLOR=%j, colour is %s", async ([NO_COLOR, colour]) => {
    const command = [process.execPath, MAIN, ...AUDIT, "--out", "r.json"].map((word) => `'${word}'`).join(" ");
    const { stdout } = await run("script", ["-qec", command, "/dev/null"], {
      cwd: workspace(files).folder,
      env: { NO_COLOR, TERM: "xterm" },
    });
    expect([stdout.includes("\x1b[31m"), stdout.includes("] Reading")]).toEqual([colour, true]);
  });
});

describe("explain", () => {
  const files = exportOf({
    ann: {
      objectGUID: guid(7),
      userPrincipalName: "ann@corp.local",
      proxyAddresses: ["SMTP:ann.lee@contoso.com", "smtp:sales@contoso.com", "X400:C=US;", "sip:a@contoso.com"],
    },
    sales: { objectClass: "group", mail: "sales@contoso.com" },
    MSOL_1: {},
  });
  const explain = (who) => workspace(files).cli(["explain", who, "e.ldif", ...TENANT]);

  test.for([
    "ANN@corp.local",
    "ann.lee@contoso.com",
    "CORP\\ann",
    "cn=ann, ou=Staff, dc=corp, dc=test",
    `{${guid(7)}}`,
    `ann.lee@${INITIAL}`,
  ])("finds %s", async (who) => {
    expect((await explain(who)).stdout).toMatch(/^ann\n/);
  });

  test("traces each step", async () => {
    const { stdout } = await explain("ann");
    for (const line of [
      /Scope +In scope/,
      /Nickname +"ann.lee", from the primary SMTP address/,
      /Cloud UPN +"ann.lee@contoso.onmicrosoft.com": .*no verified suffix/,
      /kept +SMTP:ann.lee@contoso.com {2}primary/,
      /discarded +X400:C=US; .*legacy-protocol/,
      /added +smtp:ann.lee@contoso.onmicrosoft.com {2}the MOERA/,
      /also an address of sales \(group\)/,
      /Assumed steps.*other-protocol-kept/s,
    ]) {
      expect(stdout).toMatch(line);
    }
  });

  test("says why an object is skipped", async () => {
    expect((await explain("MSOL_1")).stdout).toMatch(/Skipped.*service-account/);
  });

  test("suggests near names", async () => {
    expect(await explain("ann.le@contoso.com")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('Did you mean "ann.lee@contoso.com"'),
    });
  });
});

describe("the library", () => {
  test("exports little", () => {
    expect(Object.keys(library).sort()).toEqual(["PreflightError", "audit", "explain", "fix", "verify"]);
  });

  test("returns what the command prints", async () => {
    const { stdout } = await workspace().cli(["audit", ...SAMPLE, "--out", "-"]);
    expect(await library.audit({ exports: [SAMPLE[0]], domains: SAMPLE[2] })).toEqual(JSON.parse(stdout));
  });

  test("fix gives the plan's rows, writes only what `out` names, and takes a plan back", async () => {
    const space = workspace();
    const options = { exports: [SAMPLE[0]], domains: SAMPLE[2], unsafeFixes: true };
    const proposed = await library.fix(options);
    expect([proposed.files, proposed.after.errors < proposed.before.errors]).toEqual([[], true]);
    const { files } = await library.fix({ ...options, out: [space.path("plan.csv")] });
    const plan = { name: "plan", content: space.read("plan.csv") };
    const reviewed = await library.fix({ ...options, plan });
    const values = ({ rows }) =>
      rows.filter(({ apply }) => apply).map(({ dn, oldValue, newValue }) => [dn, oldValue, newValue]);
    expect([files, values(reviewed), reviewed.after]).toEqual([
      [space.path("plan.csv")],
      values(proposed),
      proposed.after,
    ]);
  });

  test("explain gives the report's object and findings, and the command's text", async () => {
    const options = { exports: [SAMPLE[0]], domains: SAMPLE[2] };
    const report = await library.audit(options);
    const object = report.objects.find(({ id }) => id === report.findings[0].object);
    const { stdout } = await workspace().cli(["explain", object.dn, ...SAMPLE]);
    const findings = report.findings.filter((finding) => finding.object === object.id);
    expect((await library.explain(object.dn, options)).matches).toEqual([
      { dn: object.dn, object, skipped: null, findings, text: stdout },
    ]);
    await expect(library.explain("nobody-at-all", options)).rejects.toThrow("No object in the export matches");
  });

  test("rejects with the file and the line, or with the option that is wrong", async () => {
    const file = fixture("refused", "broken-line.ldif");
    await expect(library.audit({ exports: [file], verified: [INITIAL] })).rejects.toMatchObject({
      name: "PreflightError",
      file,
      line: 4,
    });
    await expect(library.audit({ exports: [file], verifed: [INITIAL] })).rejects.toThrow('Did you mean "verified"?');
  });
});

test("the sample report in reports/ is what the README's command writes", async () => {
  const space = workspace();
  await space.cli(
    ["audit", "fixtures/sample/contoso.ldif", "--domains", SAMPLE[2], "--out", space.path("sample.csv")],
    { cwd: ROOT },
  );
  for (const name of ["sample.csv", "sample.findings.csv"])
    expect(space.read(name)).toBe(readFileSync(join(ROOT, "reports", name), "utf8"));
});
