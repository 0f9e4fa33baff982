import type { Field, HeaderNames, KnownColumn } from "./columns.js";
import { headerKey } from "./columns.js";

/** A cell that no header has: an address or a DN. */
const DATA = /^\s*(?:(?:CN|OU|UID)=|smtp:|[^\s@]+@[^\s@]+\s*$)/i;

/** Headers that are nobody's name. Others that we know, such as Sam, Mail and Enabled, are also ordinary values. */
const UNMISTAKABLE =
  /^(?:distinguishedname|samaccount|userprincipalname|proxyaddress|emailaddress|primarysmtp|objectguid|objectclass|mailnickname|displayname|userlogonname|prewindows2000)/;

/** Under these, a plain word cannot be a value. */
const STRUCTURED = new Set<Field>([
  "dn",
  "objectGUID",
  "userPrincipalName",
  "mail",
  "proxyAddresses",
  "primarySmtpAddress",
]);

export function holdsData(cells: readonly string[]): boolean {
  return cells.some((cell) => DATA.test(cell));
}

function isUnmistakable({ header, rank }: KnownColumn): boolean {
  return rank === 0 || UNMISTAKABLE.test(headerKey(header));
}

function filled(cells: readonly string[]): string[] {
  return cells.map((cell) => cell.trim()).filter(Boolean);
}

/**
 * The first header among a table's first rows. A title may stand above it and may be a column's name too, so a row that
 * is more surely a header takes over, but only until the data begins.
 */
export function chooseHeader<Row extends { cells: string[] }>(
  rows: Iterable<Row>,
  names: HeaderNames,
): Row | undefined {
  let best: Row | undefined;
  let bestCertainty = 0;
  for (const row of rows) {
    const isData = holdsData(row.cells);
    if (isData && best) break;
    const columns = isData ? [] : names.columnsOf(row.cells);
    if (columns.length === 0) continue;
    const certainty = filled(row.cells).length === 1 ? 1 : columns.some(isUnmistakable) ? 3 : 2;
    if (certainty > bestCertainty) [best, bestCertainty] = [row, certainty];
  }
  return best;
}

/** Whether a row without data is the header of an export that was appended to the one with this header. */
export function judgeFurtherHeader(
  cells: readonly string[],
  header: readonly string[],
  names: HeaderNames,
): "surely" | "probably" | null {
  const own = filled(cells);
  if (own.join() === filled(header).join()) return "surely";
  const columns = names.columnsOf(cells);
  const keys = new Set(own.map(headerKey));
  const severalFields = columns.some(({ field }) => field !== columns[0]?.field);
  // A service account may be called Proxy Address, but seldom proxyAddresses.
  const spelt = columns.filter((column) => isUnmistakable(column) && !column.header.includes(" "));
  if (spelt.length > 1 && severalFields) return "surely";
  // An object's row has gaps, or says one name several times: sam, Sam, sam.
  const whole = own.length === cells.length;
  if (keys.size < own.length) return null;
  if (!severalFields)
    return whole && spelt.some(({ index }) => index === 0 || cells.length !== header.length) ? "probably" : null;
  const structured = names.columnsOf(header).filter(({ field }) => STRUCTURED.has(field));
  const inCommon = header.filter((cell) => cell !== "" && keys.has(headerKey(cell))).length;
  const signs = [
    own.length > header.length,
    whole && columns.some((column) => isUnmistakable(column) || column.header === "UPN"),
    inCommon > (whole && columns.length === own.length ? 0 : 1),
    columns.some(({ index }) => structured.some((column) => column.index === index)),
  ];
  return signs.includes(true) ? "probably" : null;
}

/** What a query tool or a script writes below its rows. */
export function isFooter(cells: readonly string[]): boolean {
  return (
    /^(?:ObjCount=|\(\d+ rows?\b|(?:total|count)\b[a-z ]*[:=] *\d)/i.test(cells[0] ?? "") && filled(cells).length === 1
  );
}
