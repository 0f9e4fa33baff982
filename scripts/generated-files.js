import { readdirSync, readFileSync } from "node:fs";
import { z } from "zod";
import { RULE_DESCRIPTIONS } from "../dist/check/rule-list.js";
import { ASSUMPTIONS } from "../dist/result/assumptions.js";
import { DISCARD_REASONS } from "../dist/result/discard.js";
import { INPUT_WARNINGS } from "../dist/result/input-warning.js";
import { REASONS } from "../dist/result/reasons.js";
import { SKIP_REASONS } from "../dist/result/skipped.js";
import { configSchema } from "../dist/settings/schema.js";

const DOCS = new URL("../docs/", import.meta.url);

const codes = (meanings) => Object.entries(meanings).map(([code, meaning]) => [`\`${code}\``, meaning]);

/** Each stands in the manual between <!-- generated: NAME --> and <!-- end -->. The first row is the header. */
const TABLES = {
  rules: [
    ["Rule", "Severity", "Raised when"],
    ...RULE_DESCRIPTIONS.map(({ id, source, severity, when }) => [`[\`${id}\`](${source})`, severity, when]),
  ],
  assumptions: [["Id", "What is assumed"], ...codes(ASSUMPTIONS)],
  "skip-reasons": [["Code", "Why the object will not synchronise"], ...codes(SKIP_REASONS)],
  "discard-reasons": [["Code", "Why the address is discarded"], ...codes(DISCARD_REASONS)],
  "verify-reasons": [
    ["Code", "Outcome", "Likely reason"],
    ...Object.entries(REASONS).map(([code, cells]) => [`\`${code}\``, ...cells]),
  ],
  "input-warnings": [["Code", "Meaning"], ...codes(INPUT_WARNINGS)],
};

function markdown([header, ...rows]) {
  const line = (cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |\n`;
  return [header, header.map(() => "---"), ...rows].map(line).join("");
}

/** The files that are made from the code in whole or in part, each with the text that it should have. */
export function generatedFiles() {
  const schema = z.toJSONSchema(configSchema, { io: "input", target: "draft-7" });
  const files = [[new URL("../config.schema.json", import.meta.url), `${JSON.stringify(schema, null, 2)}\n`]];
  const unplaced = new Set(Object.keys(TABLES));
  for (const page of readdirSync(DOCS).filter((name) => name.endsWith(".md"))) {
    const file = new URL(page, DOCS);
    const text = readFileSync(file, "utf8").replace(
      /(<!-- generated: (\S+) -->).*?(<!-- end -->)/gs,
      (_, start, name, end) => {
        if (!unplaced.delete(name))
          throw new Error(`docs/${page} asks for the table ${name}, which is unknown or placed already.`);
        return `${start}\n\n${markdown(TABLES[name])}\n${end}`;
      },
    );
    files.push([file, text]);
  }
  if (unplaced.size > 0) throw new Error(`No page in docs/ has the table ${[...unplaced].join(", ")}.`);
  return files;
}
