import { guardFormulas } from "../common/cell-guards.js";
import { printable } from "../common/text.js";
import { ADDRESS_SEPARATOR } from "../result/history.js";

type Cell = string | number | boolean | null;
export type Columns<Row> = Record<string, (row: Row) => Cell>;

export const join = (values: readonly string[]) => values.join(ADDRESS_SEPARATOR);

/** Nothing in such a cell needs spelling out, guarding or quoting. Most cells are like it. */
const PLAIN = /^(?:[0-9A-Za-z][ !#-+\--:<-~]*)?$/;

function encode(cell: Cell): string {
  if (typeof cell !== "string") return cell === null ? "" : String(cell);
  if (PLAIN.test(cell)) return cell;
  return `"${guardFormulas(printable(cell)).replaceAll('"', '""')}"`;
}

/** The byte-order mark is what makes Excel read UTF-8 on a double-click. */
export function* csvText<Row>(columns: Columns<Row>, rows: Iterable<Row>): Generator<string> {
  const readers = Object.values(columns);
  yield `\ufeff${Object.keys(columns).join(",")}\r\n`;
  for (const row of rows) yield `${readers.map((read) => encode(read(row))).join(",")}\r\n`;
}
