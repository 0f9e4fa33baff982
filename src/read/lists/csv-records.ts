import { Parser } from "csv-parse";
import { errorCode } from "../../common/error.js";
import { LIMITS, mebibytes } from "../../common/limits.js";
import { formatNumber } from "../../common/text.js";
import { checkHeapRoom } from "../input/heap.js";
import { countLines } from "../input/text-stream.js";

/** csv-parse takes a row with too few or too many cells through JSON and back, even where it allows the row. */
const COPIES = 3;
const TOO_LONG = `the row is over the limit of ${mebibytes(LIMITS.csvRowBytes)}; probably a quote in it never closes`;
const TOO_WIDE = `the row is over the limit of ${formatNumber(LIMITS.columns)} columns`;

/** `row` and `line` count from 0, with the empty lines. A row has several lines where a quoted cell does. */
interface CsvRecord {
  cells: string[];
  row: number;
  line: number;
}

export interface CsvReading {
  file: string;
  delimiter: string;
  relaxQuotes: boolean;
  take(record: CsvRecord): void;
  /** The error for the record that starts there. `overLimit` words the cause where that is its size. */
  refuse(start: Omit<CsvRecord, "cells">, overLimit: string | undefined): Error;
}

class RecordParser extends Parser {
  readonly found: CsvRecord[] = [];
  #rows = 0;
  #lines = 0;

  get next(): Omit<CsvRecord, "cells"> {
    const empty = this.info.empty_lines;
    return { row: this.#rows + empty, line: this.#lines + empty };
  }

  override push(cells: string[] | null): boolean {
    if (!cells) return true;
    this.found.push({ cells, ...this.next });
    this.#rows++;
    this.#lines += cells.reduce((sum, cell) => sum + countLines(cell), 1);
    return true;
  }
}

/** Hands on the records of decoded text as they come, so that only what is kept of them takes memory. */
export async function readCsvRecords(blocks: AsyncIterable<string>, reading: CsvReading): Promise<void> {
  const parser = new RecordParser({
    delimiter: reading.delimiter,
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: reading.relaxQuotes,
    skip_empty_lines: true,
    max_record_size: LIMITS.csvRowBytes,
    ignore_last_delimiters: LIMITS.columns + 1,
  }).on("error", () => {});
  const handOn = (error: unknown) => {
    for (const record of parser.found.splice(0)) {
      if (record.cells.length > LIMITS.columns) throw reading.refuse(record, TOO_WIDE);
      reading.take(record);
    }
    if (error) throw reading.refuse(parser.next, errorCode(error) === "CSV_MAX_RECORD_SIZE" ? TOO_LONG : undefined);
  };
  for await (const block of blocks) {
    checkHeapRoom(block.length * COPIES, { file: reading.file });
    handOn(await new Promise((resolve) => parser.write(block, resolve)));
  }
  handOn(await new Promise((resolve) => parser.end(resolve as () => void)));
}
