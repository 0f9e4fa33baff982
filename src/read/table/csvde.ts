import { BadRecord } from "../records/bad-record.js";

const HEX = /^X'([0-9a-fA-F]*)'$/;

/** Only csvde heads its first column with a bare DN in capitals and the rest with LDAP's own names. */
export function isCsvdeHeader(cells: readonly string[]): boolean {
  return cells[0] === "DN" && cells.slice(1).every((cell) => /^(?:[a-z(][\w;=*()-]*)?$/.test(cell));
}

/** Whether text shows csvde's own escapes. A file that a person headed DN does not. */
export function showsCsvdeEscapes(text: string): boolean {
  return /(?:^|[,;\t"])X'[0-9a-f]{2}|\\;/im.test(text);
}

/** csvde doubles a backslash and escapes a semicolon; text outside ASCII becomes the hex of its UTF-8. */
export function csvdeValue(value: string, decode: (bytes: Buffer) => string): string {
  const hex = value.startsWith("X'") ? HEX.exec(value)?.[1] : undefined;
  if (hex === undefined) {
    if (/^X'[0-9a-fA-F]+$/.test(value)) throw new BadRecord("a hexadecimal value is cut off. Export again");
    return value.includes("\\") ? value.replace(/\\([\\;])/g, "$1") : value;
  }
  if (hex.length % 2 === 1) throw new BadRecord("a hexadecimal value has an odd number of digits. Export again");
  return decode(Buffer.from(hex, "hex"));
}

/** Splits at the semicolons that are not escaped, and leaves the escapes in place. */
export function splitCsvde(cell: string): string[] {
  const values: string[] = [];
  let start = 0;
  for (let i = 0; i <= cell.length; i++) {
    if (cell[i] === "\\" && i + 1 < cell.length) i++;
    else if (i === cell.length || cell[i] === ";") {
      if (i > start) values.push(cell.slice(start, i));
      start = i + 1;
    }
  }
  return values;
}
