import { LIMITS } from "../../common/limits.js";
import { formatNumber, quote, sameName } from "../../common/text.js";
import { addressOf, isPrimary, isSmtp } from "../../directory/address.js";
import type { Measured } from "../../directory/attributes.js";
import { ATTRIBUTES, isGuid, isMeasured } from "../../directory/attributes.js";
import { EXPORT_AGAIN, EXPORT_JOINED } from "../advice.js";
import { BadRecord } from "../records/bad-record.js";
import { newEntry, setValue } from "../records/build-entry.js";
import type { ReaderContext } from "../records/reader.js";
import type { EntryRecord } from "../records/record.js";
import { addSize, markLost, setAddresses } from "../records/record.js";
import { checkLength, loseValue } from "../records/values.js";
import type { Field, KnownColumn } from "./columns.js";
import { type HeaderNames, headerKey } from "./columns.js";
import { csvdeValue, isCsvdeHeader, showsCsvdeEscapes, splitCsvde } from "./csvde.js";
import { splitAddresses } from "./split-addresses.js";

const TYPE_NAME =
  /^(?:Deserialized\.)?(?:System|Microsoft)\.(?:\w+\.){0,8}(?:\w+\[\]|\w*(?:Collection|List|Property)\b[^@]*)$/;
/** Directory Studio's word for a value it cannot write, and what Excel leaves of one that looked like a formula. */
const PLACEHOLDER = /^(?:BINARY|#NAME\?|#VALUE!|#REF!|#N\/A)$/;

export interface Dialect {
  /** Empty for a workbook. */
  delimiter: string;
  quotedHeader: boolean;
  /** The start of the file, in which to look for csvde's escapes. */
  sample: string;
  decode(cell: string): string;
}

export interface TableContext extends ReaderContext {
  names: HeaderNames;
}

/** Turns the rows of a CSV file or a worksheet into records. */
export class RowReader {
  width = 0;
  #columns: KnownColumn[] = [];
  #firstHeader = "";
  #padding: { start: boolean; end: boolean }[] = [];
  #csvde: "escapes-seen" | "header-only" | null = null;
  #studio = false;

  constructor(
    header: readonly string[],
    line: number,
    private readonly dialect: Dialect,
    private readonly context: TableContext,
  ) {
    this.#useHeader(header, line);
  }

  #useHeader(header: readonly string[], line: number): void {
    const { names, log } = this.context;
    if (header.length > LIMITS.columns) {
      throw log.refusal(
        `the header is over the limit of ${formatNumber(LIMITS.columns)} columns. ${EXPORT_AGAIN}`,
        line,
      );
    }
    const keys = header.map(headerKey);
    if (keys.includes("cloudupn") || keys.includes("clouduserprincipalname")) {
      throw log.refusal("this is one of our reports, not an export. Give the export that it was made from.");
    }
    for (const key of keys) names.unseen.delete(key);
    this.width = header.length;
    this.#firstHeader = header[0] ?? "";
    this.#columns = names.columnsOf(header);
    // In an aligned table the header is not padded in a column where it is the widest.
    const starts = header.map((cell) => /^[ \t]/.test(cell));
    const ends = header.map((cell) => /[ \t]$/.test(cell));
    const [allStart, allEnd] = [starts, ends].map((sides) => sides.filter(Boolean).length > 1);
    this.#padding = header.map((_, i) => ({ start: !!(allStart || starts[i]), end: !!(allEnd || ends[i]) }));
    const csvde = !this.dialect.quotedHeader && isCsvdeHeader(header);
    this.#csvde = csvde ? (showsCsvdeEscapes(this.dialect.sample) ? "escapes-seen" : "header-only") : null;
    this.#studio = header[0] === "dn";
  }

  read(cells: string[], line: number): void {
    try {
      if (!this.#isFurniture(cells, line)) this.#readEntry(this.#fit(cells), line);
    } catch (error) {
      this.context.log.reject(error, line);
    }
  }

  /** Files that were appended to each other repeat their #TYPE line and header. AdFind ends with a count. */
  #isFurniture(cells: string[], line: number): boolean {
    const first = cells[0] ?? "";
    if (/^(?:#TYPE |ObjCount=|sep=)/.test(first) || cells.every((cell) => cell.trim() === "")) return true;
    if (first !== this.#firstHeader && !/^[A-Za-z -]{2,30}$/.test(first)) return false;
    if (first !== this.#firstHeader && !this.context.names.knows(first)) return false;
    const header = cells.map(this.dialect.decode);
    if (this.context.names.columnsOf(header).length < Math.min(3, this.#columns.length)) return false;
    this.#useHeader(header, line);
    return true;
  }

  #fit(cells: string[]): string[] {
    if (cells.length <= this.width || this.dialect.delimiter === "") return cells;
    if (cells.length > LIMITS.columns) {
      throw new BadRecord(`the row is over the limit of ${formatNumber(LIMITS.columns)} columns. Correct it`);
    }
    const last = this.width - 1;
    const extra = cells.slice(this.width).some((cell) => cell.trim() !== "");
    if (!extra) return cells;
    // Scripts that write with Out-File quote nothing, so a last column of addresses may hold the delimiter.
    const holdsAddresses = this.#columns.some(({ index, field }) => index === last && field === "proxyAddresses");
    const tail = cells.slice(last);
    const onlyAddresses = /^(?:x[45]00|ccmail):/i.test(tail[0] ?? "") || tail.every((cell) => /^ ?\w+:/.test(cell));
    if (holdsAddresses && onlyAddresses) return [...cells.slice(0, last), tail.join(this.dialect.delimiter)];
    throw new BadRecord(
      `the row has ${cells.length} cells and the header ${this.width}. Put quotes around values that hold ${quote(this.dialect.delimiter)}`,
    );
  }

  #readEntry(cells: string[], line: number): void {
    const { log, emit } = this.context;
    const entry = newEntry(line);
    const addresses: string[] = [];
    const filled: Field[] = [];
    let primary: string | null = null;
    for (const { index, field } of this.#columns) {
      const raw = this.#unpad(cells[index] ?? "", index);
      if (raw === "" || (field !== "proxyAddresses" && filled.includes(field))) continue;
      if (raw.trim() !== "") filled.push(field);
      if (field === "primarySmtpAddress")
        primary =
          this.dialect
            .decode(raw)
            .trim()
            .replace(/^smtp:/i, "") || null;
      else if (isMeasured(field)) addSize(entry, field, measure(field, raw));
      else {
        checkLength(field, raw.length);
        const cell = this.dialect.decode(raw);
        if (field === "proxyAddresses") for (const address of this.#addresses(cell, entry)) addresses.push(address);
        else if (!this.#isPlaceholder(cell, field, entry)) setValue(entry, field, this.#value(cell, field), log);
      }
    }
    if (filled.length === 0) return;
    if (
      filled.length === 1 &&
      filled[0] === "proxyAddresses" &&
      this.#columns.some(({ field }) => field !== filled[0])
    ) {
      throw new BadRecord("the row has addresses but does not say whose. Fill in the object's other cells");
    }
    entry.moreAddresses = addresses.length === 1;
    if (primary !== null) addPrimary(entry, addresses, primary);
    setAddresses(entry, addresses);
    emit(entry);
  }

  #unpad(cell: string, index: number): string {
    const padding = this.#padding[index];
    let [start, end] = [0, cell.length];
    if (padding?.start) while (cell[start] === " " || cell[start] === "\t") start++;
    if (padding?.end) while (end > start && (cell[end - 1] === " " || cell[end - 1] === "\t")) end--;
    return cell.slice(start, end);
  }

  #isPlaceholder(cell: string, field: Exclude<Field, "primarySmtpAddress">, entry: EntryRecord): boolean {
    const isTypeName = TYPE_NAME.test(cell);
    if (!isTypeName && !PLACEHOLDER.test(cell)) return false;
    const { log } = this.context;
    if (isTypeName && (field === "proxyAddresses" || field === "mail")) {
      throw log.refusal(
        `${field} holds the .NET type name ${quote(cell)}: the addresses are lost. ${EXPORT_JOINED}`,
        entry.line,
      );
    }
    loseValue(entry, field, `holds ${quote(cell)}`, log);
    return true;
  }

  #value(cell: string, field: Exclude<Field, "primarySmtpAddress">): string {
    if (isGuid(field)) return cell;
    if (this.#csvde) return csvdeValue(cell, (bytes) => this.context.text.decodeBytes(bytes));
    return this.#studio && cell.startsWith("'=") ? cell.slice(1) : cell;
  }

  #addresses(cell: string, entry: EntryRecord): string[] {
    const { log } = this.context;
    if (this.#isPlaceholder(cell, "proxyAddresses", entry)) return [];
    if (this.#csvde === "header-only" && showsCsvdeEscapes(cell)) this.#csvde = "escapes-seen";
    if (this.#csvde === "escapes-seen") return splitCsvde(cell).map((value) => this.#value(value, "proxyAddresses"));
    if (cell.startsWith("{") && /(?:\.\.\.|…)\}?$/.test(cell)) {
      throw log.refusal(
        `the addresses were cut short for the screen, as Format-Table does. ${EXPORT_JOINED}`,
        entry.line,
      );
    }
    const { addresses, mixed } = splitAddresses(this.#value(cell, "proxyAddresses"));
    if (mixed) {
      markLost(entry, "proxyAddresses");
      const message = `${quote(cell)} was split at more than one kind of separator. If one of them is part of a value in the directory, that value is malformed and the predicted addresses are wrong. An LDIF export would tell.`;
      log.warn("mixed-separators", message, entry.line);
    }
    return addresses;
  }
}

function measure(attribute: Measured, cell: string): number {
  if (ATTRIBUTES[attribute].type === "bytes") return cell.startsWith("X'") ? (cell.length - 3) / 2 : 0;
  let values = 0;
  for (const _ of cell.matchAll(/(?:^|[;|\n]) ?(?:CN=|X')/gi)) values++;
  return values;
}

/** A column of the primary address says what a missing mail column, or a list without SMTP:, would have said. */
function addPrimary(entry: EntryRecord, addresses: string[], primary: string): void {
  entry.values.mail ??= primary;
  const { mail } = entry.values;
  if (addresses.some(isPrimary) || (addresses.length === 0 && sameName(mail, primary))) return;
  const at = addresses.findIndex((address) => sameName(isSmtp(address) ? addressOf(address) : address, primary));
  addresses.splice(Math.max(at, 0), at < 0 ? 0 : 1, `SMTP:${primary}`);
}
