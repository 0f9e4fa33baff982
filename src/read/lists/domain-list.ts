import { parse } from "csv-parse/sync";
import { mapLazily } from "../../common/collections.js";
import { PreflightError } from "../../common/error.js";
import { LIMITS } from "../../common/limits.js";
import { formatNumber, quote } from "../../common/text.js";
import { EXPORT_DOMAINS } from "../advice.js";
import { refuseTextFormat } from "../input/foreign-formats.js";
import { parseJson } from "../input/json.js";
import { isPipedLayout, PIPED_LAYOUT, withoutColour } from "../input/screen-text.js";
import { headerKey } from "../table/columns.js";
import type { CsvHeader } from "../table/csv-header.js";
import { findCsvHeader, HEADER_SEARCH_ROWS } from "../table/csv-header.js";
import { consoleTable } from "./console-table.js";
import type { ListKind, Row } from "./list-rows.js";
import { consoleList, pick, toRow } from "./list-rows.js";

export interface ListedDomain {
  name: string;
  line?: number;
  /** Undefined where the list could hold unverified domains and does not say. */
  verified: boolean | undefined;
  initial: boolean;
  federated?: boolean;
}

/** Get-AcceptedDomain's Name is only a label, so DomainName comes first. */
const NAME_KEYS = ["domainname", "id", "domain", "name"];
const VERIFIED_KEYS = ["isverified", "verified", "status"];
const INITIAL_KEYS = ["isinitial", "initialdomain", "initial"];
const YES = /^(?:true|yes|1|verified|healthy|wahr|vrai|verdadero|vero|waar)$/i;
const NO = /^(?:false|no|0|unverified|pendingdeletion|falsch|faux|falso|onwaar|)$/i;

const EXPORT =
  /^dn::? |^"?DN"?[,;]|^[^#\n]*\b(?:distinguishedName|sAMAccountName|userPrincipalName|proxyAddresses)\b/im;

function headerScore(cells: string[]): number {
  const keys = cells.map(headerKey);
  if (!keys.some((key) => NAME_KEYS.includes(key))) return 0;
  return keys.filter((key) => [...NAME_KEYS, ...VERIFIED_KEYS, ...INITIAL_KEYS].includes(key)).length;
}

const KIND: ListKind = { headerScore, nameKeys: NAME_KEYS, advice: EXPORT_DOMAINS };

export function parseDomainList(written: string, file: string): ListedDomain[] {
  const text = withoutColour(written);
  if (isPipedLayout(text)) throw new PreflightError(`${PIPED_LAYOUT}. ${EXPORT_DOMAINS}`, { file });
  if (/^[[{]/.test(text.trimStart())) return domainsInJson(parseJson(text, file), file);
  refuseTextFormat(text, file, EXPORT_DOMAINS);
  if (EXPORT.test(text.slice(0, 4096))) {
    throw new PreflightError(
      `it looks like an export, not a list of domains. If the two are swapped, name ${file} first and the list after --domains.`,
      { file },
    );
  }
  const lines = text.split("\n");
  const rows = consoleTable(lines, KIND, file) ?? consoleList(lines, KIND) ?? csvRows(lines, file);
  return withinLimit(rows ? mapLazily(rows, (row) => toDomain(row, file)) : typedList(lines), file);
}

export function domainsInJson(json: unknown, file: string): ListedDomain[] {
  return withinLimit(
    mapLazily(jsonRows(json, file), (row) => toDomain(row, file)),
    file,
  );
}

function withinLimit(domains: Iterable<ListedDomain>, file: string): ListedDomain[] {
  const listed: ListedDomain[] = [];
  for (const domain of domains) {
    if (listed.push(domain) <= LIMITS.listedDomains) continue;
    const cause = `it is over the limit of ${formatNumber(LIMITS.listedDomains)} domains`;
    throw new PreflightError(`${cause}. ${EXPORT_DOMAINS}`, { file, line: domain.line });
  }
  return listed;
}

function toDomain(row: Row, file: string): ListedDomain {
  const { values, line } = row;
  const name = pick(row, NAME_KEYS);
  const status = pick(row, VERIFIED_KEYS);
  if (name === undefined) throw new PreflightError(`an entry names no domain. ${EXPORT_DOMAINS}`, { file, line });
  if (status !== undefined && !YES.test(status) && !NO.test(status)) {
    throw new PreflightError(`${quote(status)} does not say whether ${quote(name)} is verified. ${EXPORT_DOMAINS}`, {
      file,
      line,
    });
  }
  // Accepted domains, and a bare column of names, are verified by their nature.
  const unstated = values.has("domainname") || values.size === 1 ? true : undefined;
  return {
    name,
    line,
    verified: status === undefined ? unstated : YES.test(status),
    initial: YES.test(pick(row, INITIAL_KEYS) ?? ""),
    federated: /^federated$/i.test(pick(row, ["authenticationtype", "authentication", "type"]) ?? ""),
  };
}

function jsonRows(json: unknown, file: string, verified = false, depth = 0): Iterable<Row> {
  if (typeof json === "string") return [{ values: new Map([["name", json]]) }];
  if (typeof json !== "object" || json === null || depth > 8) return [{ values: new Map() }];
  if (Array.isArray(json)) return flatten(mapLazily(json, (item) => jsonRows(item, file, verified, depth + 1)));
  const fields = new Map(Object.entries(json).map(([key, value]: [string, unknown]) => [headerKey(key), value]));
  if (fields.get("odatanextlink"))
    throw new PreflightError(`it is only the first page of the list. ${EXPORT_DOMAINS}`, { file });
  if (fields.has("verifieddomains")) return jsonRows(fields.get("verifieddomains"), file, true, depth + 1);
  if (depth === 0 && fields.has("domains")) return jsonRows(fields.get("domains"), file, verified, depth + 1);
  if (fields.has("value")) return jsonRows(fields.get("value"), file, verified, depth + 1);
  const values = new Map<string, string>();
  for (const [key, value] of fields) if (typeof value !== "object") values.set(key, String(value));
  return [{ values: verified ? values.set("isverified", "true") : values }];
}

function* flatten(lists: Iterable<Iterable<Row>>): Generator<Row> {
  for (const rows of lists) yield* rows;
}

function csvRows(lines: string[], file: string): Iterable<Row> | undefined {
  const head = lines.slice(0, HEADER_SEARCH_ROWS).map((line) => (line.startsWith("#") ? "" : line));
  const header = findCsvHeader(head, headerScore);
  return header && rowsUnder(header, lines, file);
}

function* rowsUnder({ cells: headers, delimiter, ...header }: CsvHeader, lines: string[], file: string) {
  const options = {
    delimiter,
    relax_quotes: true,
    trim: delimiter !== "\t",
    ignore_last_delimiters: LIMITS.columns + 1,
  };
  for (const [i, line] of lines.entries()) {
    if (i < header.line || line.startsWith("#") || line === header.text || !/[^\s,;]/.test(line)) continue;
    let cells: string[];
    try {
      cells = parse(line, options)[0] ?? [];
    } catch {
      throw new PreflightError(`the row is cut off or is not valid CSV. ${EXPORT_DOMAINS}`, { file, line: i + 1 });
    }
    if (cells.some((cell) => cell.trim())) yield toRow(headers, cells, i + 1);
  }
}

function* typedList(lines: string[]): Generator<ListedDomain> {
  for (const [i, line] of lines.entries()) {
    if (line === "") continue;
    for (const [name] of (line.split("#", 1)[0] ?? "").matchAll(/[^\s,;"']+/g))
      yield { name, line: i + 1, verified: true, initial: false };
  }
}
