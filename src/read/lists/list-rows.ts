import { headerKey } from "../table/columns.js";

/** Longer than any name that a list can give. */
const LONGEST_WRAPPED = 4096;

/** One row of any shape of list, by headerKey. */
export interface Row {
  values: Map<string, string>;
  line?: number;
}

export interface ListKind {
  /** How many columns of a header we know. Zero for a line that is no header. */
  headerScore(cells: string[]): number;
  /** The columns that can name a row, best first. */
  nameKeys: readonly string[];
  /** How to make a good one. */
  advice: string;
}

/** The value in the first of these columns that the row has. */
export function pick({ values }: Row, keys: readonly string[]): string | undefined {
  return keys.map((key) => values.get(key)).find((value) => value !== undefined);
}

export function toRow(headers: string[], cells: string[], line: number): Row {
  return { values: new Map(headers.map((header, i) => [headerKey(header), cells[i]?.trim() ?? ""])), line };
}

/** Format-List, which PowerShell also chooses by itself for five properties or more. */
export function consoleList(lines: string[], { headerScore }: ListKind): Iterable<Row> | undefined {
  for (const { values } of listedRows(lines)) if (headerScore([...values.keys()]) > 0) return listedRows(lines);
  return undefined;
}

function* listedRows(lines: string[]): Generator<Row> {
  let row: Row | undefined;
  let last = { key: "", indent: "", text: "" };
  for (const [i, line] of lines.entries()) {
    const match = /^(\w+(?: \w+){0,5}) *:(?: |$)/.exec(line);
    if (line.trim() === "") {
      if (row) yield row;
      row = undefined;
    } else if (match) {
      row ??= { values: new Map(), line: i + 1 };
      const { length } = match[0];
      last = { key: headerKey(match[1] ?? ""), indent: " ".repeat(length), text: line.slice(length) };
    } else if (line.startsWith(last.indent) && last.text.length < LONGEST_WRAPPED) {
      // A long value goes on below, where it began.
      last.text += line.slice(last.indent.length);
    }
    row?.values.set(last.key, last.text.trim());
  }
  if (row) yield row;
}
