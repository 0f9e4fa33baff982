import { Parser } from "csv-parse";
import { errorCode } from "../../common/error.js";
import { LIMITS, mebibytes } from "../../common/limits.js";
import { EXPORT_AGAIN } from "../advice.js";
import { afterLines } from "../input/decoded-blocks.js";
import { countLines } from "../input/text-stream.js";
import { BadRecord } from "../records/bad-record.js";
import type { CsvHeader } from "./csv-header.js";
import { splitLine } from "./csv-header.js";
import type { Repair } from "./csv-quoting.js";
import { doubleBackslashedQuotes, dropPaddingAroundQuotes } from "./csv-quoting.js";
import { isFooter } from "./header-row.js";
import { RegularRows } from "./regular-rows.js";
import type { TableContext } from "./row-reader.js";
import { RowReader } from "./row-reader.js";

/** Hands over each block's rows at once, which is far cheaper than a stream's event for every row. */
class BlockParser extends Parser {
  #rows: string[][] = [];

  override push(row: string[] | null): boolean {
    if (row) this.#rows.push(row);
    return true;
  }

  async feed(block: string | null): Promise<{ rows: string[][]; error: unknown }> {
    const error = await new Promise((resolve) => {
      if (block === null) this.end(resolve as () => void);
      else this.write(Buffer.from(block, "latin1"), resolve);
    });
    return { rows: this.#rows.splice(0), error };
  }
}

/** Takes each block, and then null for the file's end. */
function splitter(regular: RegularRows, parser: BlockParser): BlockParser["feed"] {
  return async (block) => {
    if (block !== null && regular.isRegular) return { rows: regular.split(block), error: null };
    const rest = regular.rest;
    regular.rest = "";
    if (block !== null) return parser.feed(rest + block);
    const before = await parser.feed(rest);
    if (before.error) return before;
    const last = await parser.feed(null);
    return { rows: before.rows.concat(last.rows), error: last.error };
  };
}

function repairsFor({ text, delimiter }: CsvHeader): Repair[] {
  const padded =
    text.includes(`${delimiter} "`) || text.includes(`" ${delimiter}`) || /^ +"|" +$|" {2}| {2}"/.test(text);
  return [
    ...(text.startsWith('"dn"') ? [doubleBackslashedQuotes(delimiter)] : []),
    ...(padded ? [dropPaddingAroundQuotes(delimiter)] : []),
  ];
}

async function* withEnd(blocks: AsyncIterable<string>): AsyncGenerator<string | null> {
  yield* blocks;
  yield null;
}

export async function readCsv(blocks: AsyncIterable<string>, header: CsvHeader, sample: string, context: TableContext) {
  const { text } = context;
  const dialect = {
    delimiter: header.delimiter,
    sample,
    quotedHeader: header.text[0] === '"',
    decode: (cell: string) => text.decode(cell),
    preview: (cell: string) => text.preview(cell),
  };
  await readCsvRows(
    blocks,
    header,
    (cells) => new RowReader(cells, header.line, dialect, context),
    context,
    EXPORT_AGAIN,
  );
}

export interface RowSink {
  /** How many cells its header has. */
  readonly width: number;
  read(cells: string[], line: number): void;
  finish(): void;
}

/** Hands the rows under the header to what `begin` makes of that. `advice` is what to do about a damaged file. */
export async function readCsvRows<Sink extends RowSink>(
  blocks: AsyncIterable<string>,
  header: CsvHeader,
  begin: (header: string[]) => Sink,
  { text, log }: Pick<TableContext, "text" | "log">,
  advice: string,
): Promise<Sink> {
  const { delimiter } = header;
  const repairs = repairsFor(header);
  const repair = (block: string) => repairs.reduce((repaired, step) => step(repaired), block);
  const headers = repairs.length > 0 ? splitLine(repair(header.text), delimiter) : header.cells;
  const reader = begin(headers);
  const parser = new BlockParser({
    delimiter,
    encoding: "latin1",
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: true,
    max_record_size: LIMITS.csvRowBytes,
    ignore_last_delimiters: LIMITS.columns + 1,
  }).on("error", () => {});
  const split = splitter(new RegularRows(delimiter), parser);
  let line = header.line + 1;
  const shortRows = { count: 0, lastLine: 0, rows: 0 };
  for await (const block of withEnd(afterLines(blocks, header.line))) {
    const { rows, error } = await split(block && repair(block));
    for (const cells of rows) {
      const breaks = cells.reduce((sum, cell) => sum + countLines(cell), 0);
      if (breaks > 0 && cells.some((cell) => swallowsRow(cell, delimiter))) {
        log.reject(new BadRecord("a quote does not close, so this row runs into the next. Close it"), line);
      } else reader.read(cells, line);
      if (cells.length > 1 || cells[0]) shortRows.rows++;
      if (cells.length < reader.width && (cells.length > 1 || cells[0]) && !isFooter(cells)) {
        shortRows.count++;
        shortRows.lastLine = line;
      }
      line += breaks + 1;
    }
    if (error) throw log.refusal(`${describeCsvError(error)}. ${advice}`, line);
  }
  reader.finish();
  if (text.endsWithNewline || shortRows.lastLine !== line - 1) return reader;
  if (shortRows.count === 1 && shortRows.rows > 1) {
    throw log.refusal(`the file is cut off: its last row stops part way. ${advice}`, line - 1);
  }
  log.warn(
    "maybe-cut-off",
    "the last row is short and has no end, so the file may be cut off and later objects unseen.",
    line - 1,
  );
  return reader;
}

/** Where a closing quote is missing, csv-parse ends the cell at the next row's first quote and keeps both. */
function swallowsRow(cell: string, delimiter: string): boolean {
  return cell[0] === '"' && cell.includes("\n") && (cell.includes('\n"') || cell.includes(`${delimiter}"`));
}

function describeCsvError(error: unknown): string {
  switch (errorCode(error)) {
    case "CSV_QUOTE_NOT_CLOSED":
      return "a quote in this row never closes, so the file is cut off or damaged";
    case "CSV_MAX_RECORD_SIZE":
      return `the row is over the limit of ${mebibytes(LIMITS.csvRowBytes)}; probably a quote in it never closes`;
    default:
      return "the row is not valid CSV";
  }
}
