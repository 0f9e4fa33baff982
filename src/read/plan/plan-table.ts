import { CsvError, parse } from "csv-parse/sync";
import { PreflightError } from "../../common/error.js";
import { LIMITS } from "../../common/limits.js";
import { listOf, quote } from "../../common/text.js";
import { openInput } from "../input/bytes.js";
import { refuseUnlessWorkbook } from "../input/foreign-formats.js";
import type { Input } from "../input/input.js";
import { inputName } from "../input/input.js";
import { readText } from "../input/text-stream.js";
import { unpack } from "../input/unpack.js";
import type { Zip } from "../input/zip.js";
import { headerKey } from "../table/columns.js";
import { findCsvHeader, HEADER_SEARCH_ROWS } from "../table/csv-header.js";
import type { SheetRow } from "../table/xlsx-rows.js";
import { missingPlanColumns, REQUIRED_COLUMNS } from "./columns.js";

const score = (cells: string[]) => REQUIRED_COLUMNS.length - missingPlanColumns(cells.map(headerKey)).length;

/** The plan's header and the rows under it, from a workbook or a CSV file. */
export async function readPlanTable(input: Input): Promise<SheetRow[]> {
  const file = inputName(input);
  for await (const content of unpack(openInput(input), file)) {
    if (content.archived) break;
    if ("zip" in content) return fromWorkbook(content.zip);
    return fromCsv(await readText({ name: file, content: content.chunks }, LIMITS.planBytes, "a plan"), file);
  }
  throw new PreflightError("it is a zip archive. Unpack it, and name the plan in it.", { file });
}

async function fromWorkbook(zip: Zip): Promise<SheetRow[]> {
  refuseUnlessWorkbook(zip);
  const { XlsxPackage } = await import("../table/xlsx-package.js");
  const { listSheets, readRows, readSharedStrings } = await import("../table/xlsx-rows.js");
  const workbook = new XlsxPackage(zip);
  const strings = await readSharedStrings(workbook);
  const tables: { name: string; rows: SheetRow[]; known: number }[] = [];
  for (const { name, part } of await listSheets(workbook)) {
    const rows: SheetRow[] = [];
    await readRows(workbook, part, strings, (row) => rows.push(row));
    const scores = rows.slice(0, HEADER_SEARCH_ROWS).map(({ cells }) => score(cells));
    const known = Math.max(0, ...scores);
    tables.push({ name, rows: rows.slice(scores.indexOf(known)), known });
  }
  const plans = tables.filter(({ known }) => known === REQUIRED_COLUMNS.length);
  // A copy kept for safety would bring back the rows that were turned down.
  if (plans.length > 1) {
    const names = listOf(plans.map(({ name }) => quote(name)));
    throw new PreflightError(`the sheets ${names} each hold a plan. Keep only the one to apply.`, { file: zip.file });
  }
  return tables.sort((a, b) => b.known - a.known)[0]?.rows ?? [];
}

function fromCsv(text: string, file: string): SheetRow[] {
  const lines = text.split("\n");
  const header = findCsvHeader(lines.slice(0, HEADER_SEARCH_ROWS), score);
  if (!header) return [];
  // Excel does not show a line that only names the separator.
  const first = header.line - Number(/^"?sep=/i.test(lines[0] ?? ""));
  const options = { delimiter: header.delimiter, record_delimiter: "\n", relax_column_count: true };
  try {
    const records: string[][] = parse(lines.slice(header.line - 1).join("\n"), options);
    return records.map((cells, i) => ({ cells, line: first + i, hidden: false }));
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const place = { file, line: first + Number(error.records ?? 0), unit: "row" } as const;
    throw new PreflightError("a quote is misplaced or never closes. Correct it, or save the plan again.", place);
  }
}
