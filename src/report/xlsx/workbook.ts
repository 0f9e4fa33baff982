import type { Writable } from "node:stream";
import type { InputWarning } from "../../result/input-warning.js";
import type { Result } from "../../result/result.js";
import type { Overview } from "../summary/overview.js";
import { rowsXml } from "./cells.js";
import { acceptedSheet, changesSheet, conflictsSheet, findingsSheet, rulesSheet } from "./finding-sheets.js";
import { discardsSheet, domainsSheet, groupsSheet, skippedSheet, usersSheet } from "./object-sheets.js";
import { WorkbookPackage } from "./package.js";
import type { Look, Sheet } from "./sheet.js";
import { column, columnLetters, paginate } from "./sheet.js";
import { FOOTER, HEADER, LOOKS, PAGE } from "./styles.js";
import { writeSummary } from "./summary-sheet.js";

/** Characters that fit across one landscape page at a size that can still be read. */
const PAGE_WIDTH = 300;

export function sheetsOf(result: Result, overview: Overview): Sheet[] {
  return [
    ...(result.history ? [changesSheet(result)] : []),
    findingsSheet(result),
    usersSheet(result),
    conflictsSheet(result),
    discardsSheet(result),
    domainsSheet(result),
    groupsSheet(result),
    skippedSheet(result),
    ...(result.accepted.length > 0 ? [acceptedSheet(result)] : []),
    ...(result.warnings.length > 0 ? [warningsSheet(result)] : []),
    rulesSheet(result, overview),
  ];
}

function warningsSheet({ warnings }: Result): Sheet<InputWarning> {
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
  const ids = Object.entries(LOOKS).map(([look, style]) => [look, workbook.styleId(style)]);
  const styles: Record<Look, number> = Object.fromEntries(ids);
  writeSummary(workbook, result, overview, sheets);
  for (const sheet of sheets.flatMap(paginate)) await writeSheet(workbook, sheet, styles);
  await workbook.finish();
}

async function writeSheet(workbook: WorkbookPackage, sheet: Sheet, styles: Record<Look, number>): Promise<void> {
  const { name, columns, rows, frozen = 0 } = sheet;
  const width = columns.reduce((sum, each) => sum + each.width, 0);
  const worksheet = workbook.addSheet(name, {
    views: [{ state: "frozen", xSplit: frozen, ySplit: 1 }],
    headerFooter: FOOTER,
    pageSetup: {
      ...PAGE,
      orientation: "landscape",
      fitToWidth: Math.ceil(width / PAGE_WIDTH),
      pageOrder: "overThenDown",
      showGridLines: true,
      printTitlesRow: "1:1",
      printTitlesColumn: frozen > 0 ? `A:${columnLetters(frozen - 1)}` : undefined,
    },
  });
  worksheet.columns = columns.map((each) => ({ width: each.width }));
  const header = worksheet.addRow(columns.map((each) => each.header));
  header.eachCell((cell) => {
    cell.style = HEADER;
  });
  header.commit();
  if (rows.length === 0) worksheet.addRow([sheet.empty]).commit();
  else worksheet.autoFilter = { from: { row: 1, column: 1 }, to: { row: rows.length + 1, column: columns.length } };
  await workbook.appendRows(worksheet, rowsXml(sheet, styles));
  worksheet.commit();
}
