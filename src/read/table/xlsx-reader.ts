import { posix } from "node:path";
import { LIMITS } from "../../common/limits.js";
import { quote } from "../../common/text.js";
import type { Zip } from "../input/zip.js";
import { HEADER_SEARCH_ROWS } from "./csv-header.js";
import { chooseHeader } from "./header-row.js";
import { missingHeader } from "./missing-header.js";
import type { TableContext } from "./row-reader.js";
import { RowReader } from "./row-reader.js";
import { XlsxPackage } from "./xlsx-package.js";

interface Row {
  cells: string[];
  line: number;
}

/** Reads every visible sheet that has a header we know. A line is the row's number in its sheet. */
export async function readXlsx(zip: Zip, context: TableContext): Promise<void> {
  const { log } = context;
  const workbook = new XlsxPackage(zip);
  const strings = await readSharedStrings(workbook);
  const unread: string[] = [];
  let found = false;
  for (const sheet of await listSheets(workbook)) {
    const table = new SheetTable(context);
    if (!sheet.hidden) await readRows(workbook, sheet.part, strings, (row) => table.add(row));
    if (table.finish()) found = true;
    else if (sheet.hidden || table.head.length > 0) {
      unread.push(...table.head.map(({ cells }) => cells.join(",")));
      const why = sheet.hidden ? "is hidden" : "has no column that we know";
      const message = `the sheet ${quote(sheet.name)} ${why} and was not read. Any objects in it are not predicted.`;
      log.warn("sheet-not-read", message, undefined, sheet.name);
    }
  }
  if (!found) throw missingHeader(unread.join("\n"), log.file);
}

/** Holds a sheet's first rows back until the best header among them is known. */
class SheetTable {
  readonly head: Row[] = [];
  #reader: RowReader | null | undefined;

  constructor(private readonly context: TableContext) {}

  add(row: Row): void {
    if (this.#reader !== undefined) this.#reader?.read(row.cells, row.line);
    else if (this.head.push(row) === HEADER_SEARCH_ROWS) this.#begin();
  }

  /** Whether the sheet was read. */
  finish(): boolean {
    if (this.#reader === undefined) this.#begin();
    this.#reader?.finish();
    return this.#reader !== null;
  }

  #begin(): void {
    this.#reader = null;
    const header = chooseHeader(this.head, this.context.names);
    if (!header) return;
    const sample = this.head.map(({ cells }) => cells.join(",")).join("\n");
    const decode = (cell: string) => this.context.text.decodeBytes(Buffer.from(cell.replace(/\r\n?/g, "\n")));
    this.#reader = new RowReader(
      header.cells,
      header.line,
      { delimiter: "", quotedHeader: false, sample, decode, preview: (cell) => cell },
      this.context,
    );
    for (const row of this.head.slice(this.head.indexOf(header) + 1)) this.add(row);
  }
}

async function listSheets(workbook: XlsxPackage) {
  const parts = new Map<string | undefined, string>();
  await workbook.parse("xl/_rels/workbook.xml.rels", {
    open(name, { Id, Target = "", Type }) {
      if (name === "Relationship" && Type?.endsWith("/worksheet")) parts.set(Id, posix.resolve("/xl", Target).slice(1));
    },
  });
  const sheets: { name: string; part: string; hidden: boolean }[] = [];
  await workbook.parse("xl/workbook.xml", {
    open(name, attributes) {
      const part = parts.get(Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1]);
      if (name !== "sheet" || !part) return;
      sheets.push({ name: attributes.name ?? "", part, hidden: /hidden/i.test(attributes.state ?? "") });
    },
  });
  return sheets;
}

/** Gathers the text of a cell or a shared string, leaving out formulas and phonetic guides. */
class CellText {
  #text = "";
  #wanted = false;
  #phonetic = false;

  open(name: string): void {
    if (name === "rPh") this.#phonetic = true;
    this.#wanted = !this.#phonetic && (name === "t" || name === "v");
  }

  add(text: string): void {
    if (this.#wanted && this.#text.length <= LIMITS.valueLength) this.#text += text;
  }

  close(name: string): void {
    if (name === "rPh") this.#phonetic = false;
    this.#wanted = false;
  }

  take(): string {
    const text = this.#text;
    this.#text = "";
    return text.replace(/_x([0-9A-F]{4})_/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  }
}

async function readSharedStrings(workbook: XlsxPackage): Promise<string[]> {
  const strings: string[] = [];
  if (!workbook.has("xl/sharedStrings.xml")) return strings;
  const text = new CellText();
  await workbook.parse("xl/sharedStrings.xml", {
    open: (name) => text.open(name),
    text: (content) => text.add(content),
    close(name) {
      text.close(name);
      if (name === "si") strings.push(text.take());
    },
  });
  return strings;
}

function columnIndex(reference: string): number {
  return (
    [...(/^[A-Z]{1,3}/.exec(reference)?.[0] ?? "A")].reduce(
      (index, letter) => index * 26 + letter.charCodeAt(0) - 64,
      0,
    ) - 1
  );
}

async function readRows(workbook: XlsxPackage, part: string, strings: string[], take: (row: Row) => void) {
  const text = new CellText();
  let row: Row = { cells: [], line: 0 };
  let column = 0;
  let type: string | undefined;
  await workbook.parse(part, {
    open(name, { r, t }) {
      text.open(name);
      if (name === "row") [row, column] = [{ cells: [], line: Number(r) || row.line + 1 }, -1];
      if (name === "c") [column, type] = [r === undefined ? column + 1 : columnIndex(r), t];
    },
    text: (content) => text.add(content),
    close(name) {
      text.close(name);
      if (name === "row" && row.cells.length > 0) take(row);
      if (name !== "c") return;
      const value = cellValue(text.take(), type, strings);
      if (value === "") return;
      const at = Math.min(Math.max(column, 0), LIMITS.columns);
      while (row.cells.length < at) row.cells.push("");
      row.cells[at] = value;
    },
  });
}

function cellValue(text: string, type: string | undefined, strings: string[]): string {
  if (text === "") return "";
  if (type === "s") return strings[Number(text)] ?? "#REF!";
  if (type === "b") return text === "1" ? "TRUE" : "FALSE";
  return text;
}
