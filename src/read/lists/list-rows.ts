import { headerKey } from "../table/columns.js";
import { HEADER_SEARCH_ROWS } from "../table/csv-header.js";

/** One row of any shape of list, by headerKey. */
export interface Row {
  values: Map<string, string>;
  line?: number;
}

/** How many columns of a header we know. Zero for a line that is no header. */
export type HeaderScore = (cells: string[]) => number;

/** The value in the first of these columns that the row has. */
export function pick({ values }: Row, keys: readonly string[]): string | undefined {
  return keys.map((key) => values.get(key)).find((value) => value !== undefined);
}

export function toRow(headers: string[], cells: string[], line: number): Row {
  return { values: new Map(headers.map((header, i) => [headerKey(header), cells[i]?.trim() ?? ""])), line };
}

/** PowerShell's table for the screen: each column starts where its dashes do. */
export function consoleTable(lines: string[], headerScore: HeaderScore): Row[] | undefined {
  const rule = lines.slice(0, HEADER_SEARCH_ROWS).findIndex((line) => line.includes("--") && !/[^ -]/.test(line));
  const starts = [...(lines[rule] ?? "").matchAll(/-+/g)].map(({ index }) => index);
  const cut = (line: string) => starts.map((start, i) => line.slice(i === 0 ? 0 : start, starts[i + 1]));
  const headers = cut(lines[rule - 1] ?? "");
  if (headerScore(headers) === 0) return undefined;
  return lines.flatMap((line, i) => (i > rule && line.trim() ? [toRow(headers, cut(line), i + 1)] : []));
}

/** Format-List, which PowerShell also chooses by itself for five properties or more. */
export function consoleList(lines: string[], headerScore: HeaderScore): Row[] | undefined {
  const rows: Row[] = [];
  let row: Row | undefined;
  for (const [i, line] of lines.entries()) {
    const match = /^(\w+) *:(?: |$)/.exec(line);
    if (line.trim() === "") row = undefined;
    if (!match) continue;
    if (!row) {
      row = { values: new Map(), line: i + 1 };
      rows.push(row);
    }
    row.values.set(headerKey(match[1] ?? ""), line.slice(match[0].length).trim());
  }
  return rows.some(({ values }) => headerScore([...values.keys()]) > 0) ? rows : undefined;
}
