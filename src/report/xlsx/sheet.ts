export type Look = "plain" | "number" | "changed" | "input" | "error" | "warning" | "info";

export interface Column<Row> {
  header: string;
  width: number;
  /** A list shows one item to a line. */
  value(row: Row): string | number | readonly string[] | null;
  look?(row: Row): Look;
  /** What its cells offer in a list. */
  options?: readonly string[];
  /** The colour of bars that show its numbers. */
  bars?: string;
  /** It starts out in a closed group, so that what matters more is on the first screen. */
  folded?: boolean;
}

export interface Sheet<Row = unknown> {
  name: string;
  columns: Column<Row>[];
  rows: readonly Row[];
  /** How many columns stay in view. */
  frozen?: number;
  /** Stands in the first row where there are none. */
  empty: string;
}

export function column<Row>(
  header: string,
  width: number,
  value: Column<Row>["value"],
  look?: Column<Row>["look"],
): Column<Row> {
  return { header, width, value, look };
}

export function folded<Row>(each: Column<Row>): Column<Row> {
  return { ...each, folded: true };
}

/** A for 0, Z for 25, AA for 26. */
export function columnLetters(index: number): string {
  return (index < 26 ? "" : columnLetters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}

/** Excel's 1,048,576 rows, less the header. */
export const ROWS_PER_SHEET = 1_048_575;

function partName(name: string, part: number): string {
  return part === 0 ? name : `${name} (${part + 1})`;
}

/** Where so many rows from this index of a sheet's list end up. A link to that selects them, as far as the sheet goes. */
export function rowsLocation({ name, columns }: Pick<Sheet, "name" | "columns">, index: number, rows: number): string {
  const first = (index % ROWS_PER_SHEET) + 2;
  const last = Math.min(first + rows - 1, ROWS_PER_SHEET + 1);
  return `'${partName(name, Math.floor(index / ROWS_PER_SHEET))}'!A${first}:${columnLetters(columns.length - 1)}${last}`;
}

export function paginate(sheet: Sheet): Sheet[] {
  if (sheet.rows.length <= ROWS_PER_SHEET) return [sheet];
  return Array.from({ length: Math.ceil(sheet.rows.length / ROWS_PER_SHEET) }, (_, part) => ({
    ...sheet,
    name: partName(sheet.name, part),
    rows: sheet.rows.slice(part * ROWS_PER_SHEET, (part + 1) * ROWS_PER_SHEET),
  }));
}
