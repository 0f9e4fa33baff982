import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { z } from "zod";
import { configSchema } from "../dist/settings/schema.js";
import { ROOT, workspace } from "./support/cli.ts";
import { auditOf, clean, dnOf, entries, findingsOf, toLdif, VERIFIED } from "./support/directory.ts";

const USERS = {
  a: clean("a", { userPrincipalName: "a@corp.local" }),
  b: clean("b", { userPrincipalName: "b@fabrikam.com", dn: dnOf("b", "Lab") }),
  c: clean("c", { mail: "x@contoso.com" }),
};
const [A, B, C] = [
  "a: error upn-unverified-suffix",
  "b: error upn-unverified-suffix",
  "c: warning mail-primary-mismatch",
];

const job = (config) =>
  workspace({
    "job/export.ldif": toLdif(entries(USERS)),
    "job/domains.txt": VERIFIED.join("\n"),
    "job/config.json":
      typeof config === "string"
        ? config
        : JSON.stringify({ exports: "export.ldif", domains: "domains.txt", ...config }),
  });
const RUN = ["audit", "--config", join("job", "config.json")];

test("paths are relative to the file", async () => {
  const space = job({ out: ["out/report.json"], state: "state", failOn: "error", quiet: true });
  expect(await space.cli(RUN)).toMatchObject({ code: 1, stderr: "" });
  expect([space.list("job/out"), space.list("job").includes("state")]).toEqual([["report.json"], true]);
});

test("flags win", async () => {
  const space = job({ out: "report.json", licensed: "none", failOn: "error", quiet: true });
  const { code, stdout, stderr } = await space.cli([
    ...RUN,
    "--out",
    "-",
    "--licensed",
    "all",
    "--fail-on",
    "never",
    "--no-quiet",
  ]);
  expect([code, JSON.parse(stdout).settings.licensed, stderr.includes("Read ")]).toEqual([0, "all", true]);
  expect(space.list("job")).not.toContain("report.json");
});

test.for([
  [{ failon: "error" }, 'Did you mean "failOn"?'],
  [{ "include-ou": [] }, 'Did you mean "includeOu"?'],
  [{ rules: { "upn-invald": "off" } }, 'Did you mean "upn-invalid"?'],
  [{ rules: { "upn-invalid": "warn" } }, 'Did you mean "warning"?'],
  [{ accepted: [{ rule: "upn-invalid", reasn: "x" }] }, 'Did you mean "reason"?'],
  [{ accepted: [{ rule: "upn-invalid" }] }, "accepted[0].reason"],
  [{ accepted: [{ reason: "everything" }] }, "a rule, object, ou or domain"],
  [{ synced: "yes" }, "synced is not valid"],
  ['{\n"state": "C:\\audit"\n}', "line 2"],
])("%j is an error", async ([config, words]) => {
  const { code, stderr } = await job(config).cli(RUN);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/^error: job.config\.json.*\n$/)]);
  expect(stderr).toContain(words);
});

test("a rule can be given another severity, or turned off", async () => {
  const report = await auditOf(USERS, { rules: { "upn-unverified-suffix": "info", "mail-primary-mismatch": "off" } });
  expect(findingsOf(report)).toEqual([A, B].map((line) => line.replace("error", "info")));
  expect(report.summary).toMatchObject({ errors: 0, infos: 2, accepted: 0 });
});

test.for([
  [{ rule: "upn-unverified-suffix" }, [A, B]],
  [{ object: "C@contoso.com" }, [C]],
  [{ ou: "ou=lab,dc=corp,dc=test" }, [B]],
  [{ domain: "corp.local" }, [A]],
  [{ rule: "mail-primary-mismatch", object: "a" }, []],
])("accepting %j", async ([acceptance, accepted]) => {
  const report = await auditOf(USERS, { accepted: [{ ...acceptance, reason: "Known" }] });
  expect(findingsOf(report, report.accepted)).toEqual(accepted);
  expect(findingsOf(report)).toEqual([A, B, C].filter((line) => !accepted.includes(line)));
  expect([report.summary.accepted, report.accepted.every(({ reason }) => reason === "Known")]).toEqual([
    accepted.length,
    true,
  ]);
});

test("a finding that is accepted or turned off is not taken for resolved", async () => {
  const state = workspace().path("state");
  await auditOf(USERS, { state });
  const muted = await auditOf(USERS, {
    state,
    rules: { "mail-primary-mismatch": "off" },
    accepted: [{ object: "a", reason: "Known" }],
  });
  expect(muted.resolved).toEqual([]);
  expect((await auditOf(USERS, { state })).findings.map(({ status }) => status)).toEqual(["open", "open", "open"]);
});

test("the shipped JSON Schema is the one that the command applies (npm run generate)", () => {
  const shipped = JSON.parse(readFileSync(join(ROOT, "config.schema.json"), "utf8"));
  expect(shipped).toEqual(z.toJSONSchema(configSchema, { io: "input", target: "draft-7" }));
});

test.for([
  ["was accepted", { accepted: [{ rule: "upn-unverified-suffix", reason: "Known" }] }, {}],
  ["is now turned off", {}, { rules: { "upn-unverified-suffix": "off" } }],
])("a finding that %s is no news when it is mended", async ([, before, after]) => {
  const state = workspace().path("state");
  await auditOf({ a: clean("a", { userPrincipalName: "a@corp.local" }) }, { state, ...before });
  expect((await auditOf({ a: clean("a") }, { state, ...after })).resolved).toEqual([]);
});
