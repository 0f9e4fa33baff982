import { LIMITS } from "../../common/limits.js";
import { formatNumber } from "../../common/text.js";
import { BadRecord } from "../records/bad-record.js";
import type { ExportLog } from "../records/export-log.js";
import { headerKey } from "../table/columns.js";
import type { RowSink } from "../table/csv-reader.js";
import { holdsData, isFooter } from "../table/header-row.js";
import { directoryAsTenant, ourReport } from "./mix-ups.js";
import type { Section } from "./properties.js";
import { isDirectoryTable, PROPERTY_NAMES, sectionByKeys, sectionByType } from "./properties.js";
import type { TenantRecords } from "./tenant-records.js";

const OBJECT_KEYS = new Set(PROPERTY_NAMES.map(({ key }) => key));
const NAMING_KEYS = ["userprincipalname", "upn", "mail", "proxyaddresses", "emailaddresses", "primarysmtpaddress"];

/** How many of a header's columns we know. Zero for a line that is no header. */
export function headerScore(cells: string[]): number {
  if (holdsData(cells)) return 0;
  const keys = cells.map(headerKey);
  const isList =
    sectionByKeys(keys) !== null || isDirectoryTable(keys) || keys.some((key) => NAMING_KEYS.includes(key));
  return isList ? 1 + keys.filter((key) => OBJECT_KEYS.has(key)).length : 0;
}

/** Hands on the rows of a CSV file or a worksheet as the items that JSON would have. */
export class TenantTable implements RowSink {
  width = 0;
  #columns: { name: string; index: number }[] = [];
  #section: Section | null = null;
  /** The last cell that was read, in which a file that is cut off would end. */
  lastCell = "";

  /** `typeLine` is PowerShell's #TYPE line, or empty. */
  constructor(
    header: string[],
    private typeLine: string,
    private readonly decode: (cell: string) => string,
    private readonly log: ExportLog,
    private readonly records: TenantRecords,
  ) {
    this.#begin(header);
  }

  read(cells: string[], line: number): void {
    const [first = ""] = cells;
    this.lastCell = cells.at(-1) ?? "";
    if (first.startsWith("#TYPE ")) this.typeLine = first;
    else if (isFooter(cells) || cells.every((cell) => cell.trim() === "")) return;
    else if (!cells.some((cell) => cell.includes("@")) && headerScore(cells) > 2) this.#begin(cells);
    else {
      try {
        this.records.add(this.#section, this.#toItem(cells), line, this.log);
      } catch (error) {
        this.log.reject(error, line);
      }
    }
  }

  finish(): void {
    this.records.endLists();
  }

  #begin(header: string[]): void {
    const keys = header.map(headerKey);
    if (header.length > LIMITS.columns)
      throw this.log.refusal(`the header is over the limit of ${formatNumber(LIMITS.columns)} columns.`);
    if (keys.includes("clouduserprincipalname") || keys.includes("cloudid") || keys.includes("cloudupn"))
      throw ourReport(this.log.file);
    if (isDirectoryTable(keys)) throw directoryAsTenant(this.log.file);
    this.finish();
    this.width = header.length;
    // A list of Exchange's recipients says row by row what each is.
    this.#section = keys.includes("recipienttypedetails")
      ? null
      : (sectionByKeys(keys) ?? sectionByType(this.typeLine));
    const holdsObjects = this.#section === null || ["users", "groups", "contacts"].includes(this.#section);
    this.#columns = header
      .map((name, index) => ({ name: name.trim(), index }))
      .filter(({ name }) => !holdsObjects || OBJECT_KEYS.has(headerKey(name)));
  }

  #toItem(cells: string[]): Record<string, string> {
    if (cells.slice(this.width).some((cell) => cell.trim() !== "")) {
      throw new BadRecord(
        `the row has ${cells.length} cells and the header ${this.width}, so its values are in the wrong columns. Correct it`,
      );
    }
    const item: Record<string, string> = {};
    for (const { name, index } of this.#columns) item[name] = this.decode(cells[index] ?? "");
    return item;
  }
}
