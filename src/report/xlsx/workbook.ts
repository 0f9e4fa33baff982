import type { Writable } from "node:stream";
import type { InputWarning } from "../../result/input-warning.js";
import type { Result } from "../../result/result.js";
import type { Overview } from "../summary/overview.js";
import { acceptedSheet, changesSheet, conflictsSheet, findingsSheet, rulesSheet } from "./finding-sheets.js";
import { joinsSheet } from "./joins-sheet.js";
import { deletionsSheet, matchesSheet } from "./match-sheets.js";
import { discardsSheet, domainsSheet, groupsSheet, skippedSheet, usersSheet } from "./object-sheets.js";
import { WorkbookPackage } from "./package.js";
import type { Sheet } from "./sheet.js";
import { column, paginate } from "./sheet.js";
import { writeSummary } from "./summary-sheet.js";
import { toDoSheet } from "./to-do-sheet.js";
import { trendSheet } from "./trend-sheet.js";
import { writeSheet } from "./write-sheet.js";

export function sheetsOf(result: Result, overview: Overview): Sheet[] {
  return [
    toDoSheet(result, overview),
    ...(result.history ? [changesSheet(result)] : []),
    findingsSheet(result, overview),
    ...(result.deletions.length > 0 ? [deletionsSheet(result)] : []),
    ...(result.model.cloud ? [matchesSheet(result)] : []),
    usersSheet(result),
    conflictsSheet(result),
    discardsSheet(result),
    domainsSheet(result),
    groupsSheet(result),
    ...(result.predictions.some(({ object }) => object.join) ? [joinsSheet(result)] : []),
    skippedSheet(result),
    ...(result.accepted.length > 0 ? [acceptedSheet(result)] : []),
    ...(result.warnings.length > 0 ? [warningsSheet(result)] : []),
    rulesSheet(result, overview),
    ...(result.history ? [trendSheet(result.history.trend)] : []),
  ];
}

export function warningsSheet({ warnings }: Pick<Result, "warnings">): Sheet<InputWarning> {
  return {
    name: "Input warnings",
    rows: warnings,
    empty: "",
    columns: [column("Code", 24, ({ code }) => code), column("Warning", 140, ({ message }) => message)],
  };
}

export async function writeWorkbook(result: Result, overview: Overview, out: Writable): Promise<void> {
  const workbook = new WorkbookPackage(out);
  const sheets = sheetsOf(result, overview);
  writeSummary(workbook, result, overview, sheets);
  for (const sheet of sheets.flatMap(paginate)) await writeSheet(workbook, sheet);
  await workbook.finish();
}
