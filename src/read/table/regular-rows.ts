import { LIMITS } from "../../common/limits.js";

const QUOTE = 0x22;
const LF = 0x0a;

/** A row that is longer has probably lost a quote. */
const LONGEST_ROW = 1024 * 1024;

/**
 * Splits CSV for as long as it follows RFC 4180, as nearly every export does to its end. csv-parse takes longer over that
 * than the whole LDIF reader does, so it gets only the rest of a file, from the first irregular row on.
 */
export class RegularRows {
  /** What is not split yet: the start of a row that goes on in the next block, or all from an irregular row on. */
  rest = "";
  #isRegular: boolean;
  #at = 0;

  constructor(private readonly delimiter: string) {
    this.#isRegular = /^[\t -!#-~]$/.test(delimiter);
  }

  get isRegular(): boolean {
    return this.#isRegular;
  }

  /** The block is whole lines. */
  split(block: string): string[][] {
    const text = this.rest + block;
    const rows: string[][] = [];
    let start = 0;
    for (this.#at = 0; start < text.length; start = this.#at) {
      const cells = this.#row(text);
      if (!cells) break;
      rows.push(cells);
    }
    this.rest = text.slice(start);
    this.#isRegular &&= this.rest.length < LONGEST_ROW;
    return rows;
  }

  #row(text: string): string[] | null {
    const delimiter = this.delimiter.charCodeAt(0);
    const cells: string[] = [];
    while (cells.length < LIMITS.columns) {
      const cell = text.charCodeAt(this.#at) === QUOTE ? this.#quoted(text) : this.#bare(text, delimiter);
      if (cell === null) return null;
      cells.push(cell);
      const next = text.charCodeAt(this.#at++);
      if (next === LF) return cells;
      if (next !== delimiter) break;
    }
    this.#isRegular = false;
    return null;
  }

  /** Null where it does not close in this text. */
  #quoted(text: string): string | null {
    const start = this.#at + 1;
    const first = text.indexOf('"', start);
    let end = first;
    while (end >= 0 && text.charCodeAt(end + 1) === QUOTE) end = text.indexOf('"', end + 2);
    if (end < 0) return null;
    this.#at = end + 1;
    return end === first ? text.slice(start, end) : text.slice(start, end).replaceAll('""', '"');
  }

  #bare(text: string, delimiter: number): string {
    const start = this.#at;
    let end = start;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code === delimiter || code === LF || code === QUOTE) break;
    }
    this.#at = end;
    return text.slice(start, end);
  }
}
