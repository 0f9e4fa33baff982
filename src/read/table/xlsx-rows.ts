import { posix } from "node:path";
import { PreflightError } from "../../common/error.js";
import { LIMITS, mebibytes } from "../../common/limits.js";
import { detached, formatNumber } from "../../common/text.js";
import { damagedZip } from "../input/zip.js";
import type { XlsxPackage } from "./xlsx-package.js";

/** As many as Excel has. Those beyond our own limit may be there, if they are empty. */
const MOST_CELLS = 16_384;

export interface SheetRow {
  cells: string[];
  line: number;
  hidden: boolean;
  /** The columns that hold a formula and no result. */
  uncalculated?: number[];
}

export async function listSheets(workbook: XlsxPackage) {
  const parts = new Map<string | undefined, string>();
  await workbook.parse("xl/_rels/workbook.xml.rels", {
    open(name, { Id, Target = "", Type }) {
      if (name === "Relationship" && Type?.endsWith("/worksheet")) parts.set(Id, posix.resolve("/xl", Target).slice(1));
      if (parts.size > LIMITS.zipEntries) throw damagedZip(workbook.file);
    },
  });
  const sheets: { name: string; part: string; hidden: boolean }[] = [];
  const taken = new Set<string>();
  await workbook.parse("xl/workbook.xml", {
    open(name, attributes) {
      const part = parts.get(Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1]);
      if (name !== "sheet" || !part) return;
      // A part that was read once for each of many sheets would escape the limit on what is unpacked.
      if (taken.has(part.toLowerCase())) throw damagedZip(workbook.file);
      taken.add(part.toLowerCase());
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
    const text = detached(this.#text);
    this.#text = "";
    return text.replace(/_x([0-9A-F]{4})_/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  }
}

export async function readSharedStrings(workbook: XlsxPackage): Promise<string[]> {
  const strings: string[] = [];
  if (!workbook.has("xl/sharedStrings.xml")) return strings;
  const text = new CellText();
  await workbook.parse("xl/sharedStrings.xml", {
    open: (name) => text.open(name),
    text: (content) => text.add(content),
    close(name) {
      text.close(name);
      if (name !== "si" || strings.push(text.take()) <= LIMITS.workbookStrings) return;
      const limit = `${formatNumber(LIMITS.workbookStrings)} different texts`;
      throw new PreflightError(`the workbook is over the limit of ${limit}. Save it as CSV.`, { file: workbook.file });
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

export async function readRows(workbook: XlsxPackage, part: string, strings: string[], take: (row: SheetRow) => void) {
  const text = new CellText();
  let row: SheetRow = { cells: [], line: 0, hidden: false };
  let column = 0;
  let type: string | undefined;
  let isFormula = false;
  let size = { cells: 0, text: 0 };
  const rowOver = (limit: string) =>
    new PreflightError(`the row is over the limit of ${limit}. Check the workbook.`, {
      file: workbook.file,
      line: row.line,
      unit: "row",
    });
  await workbook.parse(part, {
    open(name, { r, t, hidden }) {
      text.open(name);
      if (name === "row") {
        row = { cells: [], line: Number(r) || row.line + 1, hidden: hidden === "1" || hidden === "true" };
        column = -1;
        size = { cells: 0, text: 0 };
      }
      if (name === "f" || name === "c") isFormula = name === "f";
      if (name === "c") [column, type] = [r === undefined ? column + 1 : columnIndex(r), t];
    },
    text: (content) => text.add(content),
    close(name) {
      text.close(name);
      if (name === "row" && row.cells.length > 0) take(row);
      if (name !== "c") return;
      const value = cellValue(text.take(), type, strings);
      size.text += value.length;
      if (size.text > LIMITS.csvRowBytes) throw rowOver(mebibytes(LIMITS.csvRowBytes));
      if (++size.cells > MOST_CELLS) throw rowOver(`${formatNumber(LIMITS.columns)} columns`);
      if (value === "" && isFormula && type !== "str") {
        row.uncalculated ??= [];
        row.uncalculated.push(column);
      }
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
