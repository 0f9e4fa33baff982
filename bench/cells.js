// Saves the cells of our report's tables for the floor: a line with each sheet's name, then a line for each row.

import { proposeFixes } from "../dist/fix/proposals.js";
import { overviewOf } from "../dist/report/summary/overview.js";
import { sheetsOf } from "../dist/report/xlsx/workbook.js";
import { runStages } from "../dist/run/stages.js";
import { toResult } from "../dist/run/to-result.js";
import { resolveSettings } from "../dist/settings/resolve.js";
import { save, VERIFIED } from "./generate.js";

const [input, output] = process.argv.slice(2);
const settings = { exports: [input], verified: [VERIFIED] };
const resolved = await resolveSettings(settings);
const stages = await runStages(settings, resolved, null, {});
const result = toResult(stages, settings, resolved, proposeFixes(stages.checked, resolved.wishes));

function* lines() {
  const cell = (value) => (Array.isArray(value) ? value.join("\n") : value) || null;
  for (const { name, columns, rows } of sheetsOf(result, overviewOf(result))) {
    yield `${JSON.stringify(name)}\n`;
    for (const row of rows) yield `${JSON.stringify(columns.map(({ value }) => cell(value(row))))}\n`;
  }
}
save(output, lines());
