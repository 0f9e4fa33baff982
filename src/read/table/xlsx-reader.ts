import { quote } from "../../common/text.js";
import type { Zip } from "../input/zip.js";
import { HEADER_SEARCH_ROWS } from "./csv-header.js";
import { chooseHeader } from "./header-row.js";
import { missingHeader } from "./missing-header.js";
import type { TableContext } from "./row-reader.js";
import { RowReader } from "./row-reader.js";
import { XlsxPackage } from "./xlsx-package.js";
import type { SheetRow } from "./xlsx-rows.js";
import { listSheets, readRows, readSharedStrings } from "./xlsx-rows.js";

const LONGEST_SAMPLE = 256 * 1024;

/** Reads every visible sheet that has a header we know. A line is the row's number in its sheet. */
export async function readXlsx(zip: Zip, context: TableContext): Promise<void> {
  const { log } = context;
  const workbook = new XlsxPackage(zip);
  const strings = await readSharedStrings(workbook);
  const unread: string[] = [];
  let found = false;
  for (const sheet of await listSheets(workbook)) {
    const table = new SheetTable(context);
    if (!sheet.hidden) await readRows(workbook, sheet.part, strings, (row) => table.add(row));
    if (table.finish()) found = true;
    else if (sheet.hidden || table.head.length > 0) {
      if (table.head.length > 0 && unread.length < HEADER_SEARCH_ROWS) unread.push(sampleOf(table.head));
      const why = sheet.hidden ? "is hidden" : "has no column that we know";
      const message = `the sheet ${quote(sheet.name)} ${why} and was not read. Any objects in it are not predicted.`;
      log.warn("sheet-not-read", message, undefined, sheet.name);
    }
  }
  if (!found) throw missingHeader(unread.join("\n"), log.file);
}

/** The first rows as a CSV file would start. One shared string may stand in every cell, so the whole could be vast. */
function sampleOf(rows: readonly SheetRow[]): string {
  let sample = "";
  for (const [i, { cells }] of rows.entries()) {
    if (sample.length < LONGEST_SAMPLE) sample += (i > 0 ? "\n" : "") + cells.join(",").slice(0, LONGEST_SAMPLE);
  }
  return sample;
}

/** Holds a sheet's first rows back until the best header among them is known. */
class SheetTable {
  readonly head: SheetRow[] = [];
  #reader: RowReader | null | undefined;

  constructor(private readonly context: TableContext) {}

  add(row: SheetRow): void {
    if (this.#reader !== undefined) this.#reader?.read(row.cells, row.line);
    else if (this.head.push(row) === HEADER_SEARCH_ROWS) this.#begin();
  }

  /** Whether the sheet was read. */
  finish(): boolean {
    if (this.#reader === undefined) this.#begin();
    this.#reader?.finish();
    return this.#reader !== null;
  }

  #begin(): void {
    this.#reader = null;
    const header = chooseHeader(this.head, this.context.names);
    if (!header) return;
    const sample = sampleOf(this.head);
    const decode = (cell: string) => this.context.text.decodeBytes(Buffer.from(cell.replace(/\r\n?/g, "\n")));
    this.#reader = new RowReader(
      header.cells,
      header.line,
      { delimiter: "", quotedHeader: false, sample, decode, preview: (cell) => cell },
      this.context,
    );
    for (const row of this.head.slice(this.head.indexOf(header) + 1)) this.add(row);
  }
}
