import { PreflightError } from "../../common/error.js";
import { LIMITS } from "../../common/limits.js";
import { listOf, quote } from "../../common/text.js";
import { limitSize, openWithin, peek } from "../input/bytes.js";
import { afterLines, decodedBlocks } from "../input/decoded-blocks.js";
import { refuseUnlessWorkbook } from "../input/foreign-formats.js";
import type { Input } from "../input/input.js";
import { inputName } from "../input/input.js";
import { unpack } from "../input/unpack.js";
import type { Zip } from "../input/zip.js";
import { readCsvRecords } from "../lists/csv-records.js";
import { headerKey } from "../table/columns.js";
import { findCsvHeader, HEADER_SEARCH_ROWS } from "../table/csv-header.js";
import type { SheetRow } from "../table/xlsx-rows.js";
import { missingPlanColumns, REQUIRED_COLUMNS } from "./columns.js";

const score = (cells: string[]) => REQUIRED_COLUMNS.length - missingPlanColumns(cells.map(headerKey)).length;

const HEAD = 256 * 1024;

/** Is given the header, or the nearest thing to one, and gives what takes the rows under it. */
type Begin = (header: string[]) => (row: SheetRow) => void;

/** Hands on a plan row by row, from a workbook or a CSV file. */
export async function readPlanTable(input: Input, begin: Begin): Promise<void> {
  const file = inputName(input);
  for await (const content of unpack(openWithin(input, LIMITS.planBytes, "a plan"), file)) {
    if (content.archived) break;
    if ("zip" in content) return fromWorkbook(content.zip, begin);
    return fromCsv(decodedBlocks(limitSize(content.chunks, LIMITS.planBytes, "a plan", file), file), file, begin);
  }
  throw new PreflightError("it is a zip archive. Unpack it, and name the plan in it.", { file });
}

async function fromWorkbook(zip: Zip, begin: Begin): Promise<void> {
  refuseUnlessWorkbook(zip);
  const { XlsxPackage } = await import("../table/xlsx-package.js");
  const { listSheets, readRows, readSharedStrings } = await import("../table/xlsx-rows.js");
  const workbook = new XlsxPackage(zip);
  const strings = await readSharedStrings(workbook);
  const plans: string[] = [];
  let nearest: string[] = [];
  for (const { name, part } of await listSheets(workbook)) {
    let take: ReturnType<Begin> | undefined;
    let rows = 0;
    await readRows(workbook, part, strings, (row) => {
      if (take) return take(row);
      if (rows++ >= HEADER_SEARCH_ROWS) return;
      const known = score(row.cells);
      if (known === REQUIRED_COLUMNS.length) take = plans.push(name) === 1 ? begin(row.cells) : () => {};
      else if (known > score(nearest)) nearest = row.cells;
    });
  }
  // A copy kept for safety would bring back the rows that were turned down.
  if (plans.length > 1) {
    const names = listOf(plans.map(quote));
    throw new PreflightError(`the sheets ${names} each hold a plan. Keep only the one to apply.`, { file: zip.file });
  }
  if (plans.length === 0) begin(nearest);
}

async function fromCsv(blocks: AsyncGenerator<string>, file: string, begin: Begin): Promise<void> {
  try {
    const { head, whole } = await peek(blocks, HEAD);
    const lines = head.join("").split("\n", HEADER_SEARCH_ROWS);
    const header = findCsvHeader(lines, score);
    if (!header) return void begin([]);
    // Excel does not show a line that only names the separator.
    const first = header.line - Number(/^"?sep=/i.test(lines[0] ?? ""));
    let take: ReturnType<Begin> | undefined;
    await readCsvRecords(afterLines(whole, header.line - 1), {
      file,
      delimiter: header.delimiter,
      relaxQuotes: false,
      take({ cells, row }) {
        if (take) take({ cells, line: first + row, hidden: false });
        else take = begin(cells);
      },
      refuse({ row }, cause = "a quote is misplaced or never closes") {
        const place = { file, line: first + row, unit: "row" } as const;
        return new PreflightError(`${cause}. Correct it, or save the plan again.`, place);
      },
    });
  } finally {
    await blocks.return(undefined);
  }
}
