import { quote } from "../../common/text.js";
import type { Measured } from "../../directory/attributes.js";
import { ATTRIBUTES } from "../../directory/attributes.js";
import type { ExportLog } from "../records/export-log.js";
import { hideSize } from "../records/values.js";
import { couldBePlaceholder } from "./conventions/placeholder.js";

/** How many bytes or values a cell holds. One that does not show it is warned of. */
export function measure(attribute: Measured, cell: string, line: number, log: ExportLog): number {
  const size = ATTRIBUTES[attribute].type === "bytes" ? countBytes(cell) : countValues(cell);
  if (size === 0 && cell !== "0" && !couldBePlaceholder(cell)) hideSize(attribute, `holds ${quote(cell)}`, line, log);
  else if (/(?:\.\.\.|…)\}$/.test(cell.slice(-4))) hideSize(attribute, "was cut short for the screen", line, log);
  return size;
}

function countBytes(cell: string): number {
  if (cell.startsWith("X'")) return (cell.length - 3) / 2;
  if (/^(?:\d{1,3}[ ;,]){8}/.test(cell)) return occurrences(cell, /\d+/g);
  return /^[A-Za-z0-9+/]{64}/.test(cell) ? Buffer.byteLength(cell, "base64") : 0;
}

/** Members are DNs. Certificates are csvde's hex, or base64, in which every one starts with MII. */
function countValues(cell: string): number {
  return /^\d{1,9}$/.test(cell) ? Number(cell) : occurrences(cell, /(?:^\{?|[;|\n]) ?(?:[Cc][Nn]=|X'|MII)/g);
}

function occurrences(text: string, pattern: RegExp): number {
  let found = 0;
  for (const _ of text.matchAll(pattern)) found++;
  return found;
}
