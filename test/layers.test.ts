import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import { RULE_IDS } from "../dist/check/rule-list.js";
import { ROOT, run, workspace } from "./support/cli.ts";

const BIOME = createRequire(import.meta.url).resolve("@biomejs/biome/bin/biome");
const read = (...path) => readFileSync(join(ROOT, ...path), "utf8");

const FOLDERS = [...read("docs", "architecture.md").matchAll(/^\| `(\w+)` \|.*\|(.*)\| (yes|no) \|$/gm)].map(
  ([, name, uses, pure], row, rows) => ({
    name,
    pure: pure === "yes",
    uses: [
      name,
      "common",
      ...(["common", "io", "directory"].includes(name) ? [] : ["directory", "result"]),
      ...(uses.includes("All of the above")
        ? rows.slice(0, row).map(([, above]) => above)
        : (uses.match(/\w+/g) ?? [])),
    ],
  }),
);

test("the architecture page lists every folder", () => {
  const folders = readdirSync(join(ROOT, "src")).filter((name) => !name.endsWith(".ts"));
  expect(FOLDERS.map(({ name }) => name).sort()).toEqual(folders.sort());
});

test("check/rules/ holds the rules, each under its id, and nothing else", () => {
  expect(readdirSync(join(ROOT, "src", "check", "rules")).sort()).toEqual(RULE_IDS.map((id) => `${id}.ts`).sort());
});

test("the linter refuses exactly what the architecture page forbids", async () => {
  const probes = FOLDERS.flatMap(({ name, pure, uses }) =>
    [
      ...FOLDERS.flatMap(({ name: other }) => [
        [`value-${other}`, `import { a } from "../${other}/a.js";\nexport const b = a;`, !uses.includes(other)],
        [
          `deep/type-${other}`,
          `import type { A } from "../../${other}/deep/a.js";\nexport type B = A;`,
          !uses.includes(other),
        ],
        [`lazy-${other}`, `export const b = await import("../${other}/a.js");`, !uses.includes(other)],
      ]),
      ["library", 'export { audit } from "../index.js";', true],
      ["node", 'export { readFile } from "node:fs/promises";', pure],
      ["node-type", 'import type { Writable } from "node:stream";\nexport type B = Writable;', pure],
      ["buffer", "export const b = Buffer.alloc(1);", pure],
      ["buffer-type", "export type B = Buffer;", pure],
      ["clock", "export const b = Date.now();", pure],
    ].map(([probe, code, refused]) => ({ file: `src/${name}/${probe}.ts`, code, refused })),
  );
  const { folder } = workspace({
    "biome.json": read("biome.json"),
    "layers.json": read("layers.json"),
    ...Object.fromEntries(probes.map(({ file, code }) => [file, code])),
  });
  const args = [BIOME, "lint", "--vcs-enabled=false", "--reporter=json", "--max-diagnostics=none", "src"];
  const { diagnostics } = JSON.parse(
    (await run(process.execPath, args, { cwd: folder })).stdout.replaceAll("\\\\", "/"),
  );
  expect([...new Set(diagnostics.map(({ location }) => location.path))].sort()).toEqual(
    probes.flatMap(({ file, refused }) => (refused ? file : [])).sort(),
  );
});
