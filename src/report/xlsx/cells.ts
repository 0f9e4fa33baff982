import { formatNumber, printable, shorten } from "../../common/text.js";
import type { Look, Sheet } from "./sheet.js";
import { columnLetters } from "./sheet.js";
import type { Markup } from "./xml-bytes.js";
import { markup, XmlBytes } from "./xml-bytes.js";

const LONGEST_CELL = 32_767;
const LINE_HEIGHT = 15;
const MOST_LINES = 20;
/** Small enough for the compressor to be handed one while the next is made. */
const PIECE = 256 * 1024;
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

/** Text that a cell can hold. What XML forbids is spelled out, and a cut says that it is one. */
export function cellText(lines: readonly string[]): string {
  const text = lines.map(printable).join("\n");
  const fitted =
    text.length <= LONGEST_CELL
      ? text
      : `${shorten(text, LONGEST_CELL - 100)} [cut from ${formatNumber(text.length)} characters; the JSON report has them all]`;
  return fitted.replace(/_(?=x[0-9a-f]{4}_)/gi, "_x005F_");
}

const LINE_BREAK = markup("\n");
const END_OF_SHORT = markup("</v></c>");
const END_OF_EXACT = markup("</t></is></c>");
const END_OF_ROW = markup("</row>");

type Text = string | readonly string[];

/** What follows a cell's reference. The short form cannot hold a line break, or a space at either end. */
interface Openings {
  short: Markup;
  exact: Markup;
}

function writeText(xml: XmlBytes, value: Text, { short, exact }: Openings): void {
  const start = xml.length;
  if (typeof value === "string" && value.length <= LONGEST_CELL) {
    xml.mark(short);
    if (xml.plain(value)) {
      xml.mark(END_OF_SHORT);
      return;
    }
    xml.length = start;
  }
  xml.mark(exact);
  if (typeof value === "string" || !writePlainLines(xml, value)) {
    const text = cellText(typeof value === "string" ? [value] : value);
    xml.write(text.replace(/[&<>]/g, (character) => ENTITIES[character] ?? ""));
  }
  xml.mark(END_OF_EXACT);
}

function writePlainLines(xml: XmlBytes, lines: readonly string[]): boolean {
  const start = xml.length;
  const isPlain = lines.every((line, i) => {
    if (i > 0) xml.mark(LINE_BREAK);
    return xml.plain(line) && xml.length - start <= LONGEST_CELL;
  });
  if (!isPlain) xml.length = start;
  return isPlain;
}

/** Words wrap early, so a sentence takes a little more room than its length. */
function linesOf(value: Text, width: number): number {
  if (typeof value === "string") return value.length <= width ? 1 : Math.ceil((value.length + 8) / width);
  return value.reduce((lines, item) => lines + Math.ceil(item.length / width), 0);
}

/**
 * The data rows as XML. exceljs builds several objects for each cell, which would take longer than the whole audit.
 * A cell without an <f> element is text whatever it starts with, so nothing can run as a formula.
 */
export function* rowsXml({ columns, rows }: Sheet, styles: Record<Look, number>): Generator<Buffer> {
  const writeRow = rowWriter(columns, styles);
  const xml = new XmlBytes();
  let number = 1;
  for (const row of rows) {
    writeRow(xml, row, String(++number));
    if (xml.length >= PIECE) yield xml.take();
  }
  if (xml.length > 0) yield xml.take();
}

function rowWriter(columns: Sheet["columns"], styles: Record<Look, number>) {
  const placed = columns.map(({ value, look, width, folded = false }, i) => ({
    read: value,
    lookOf: look,
    width,
    folded,
    start: markup(`<c r="${columnLetters(i)}`),
  }));
  const opening = (id: number): Openings => ({
    short: markup(`" s="${id}" t="str"><v>`),
    exact: markup(`" s="${id}" t="inlineStr"><is><t xml:space="preserve">`),
  });
  const openings = new Map(Object.entries(styles).map(([look, id]) => [look, opening(id)]));
  const plain = opening(styles.plain);
  const numeric = markup(`" s="${styles.number}"><v>`);
  return (xml: XmlBytes, row: unknown, reference: string) => {
    const rowStart = xml.length;
    let lines = 1;
    for (const { read, lookOf, width, folded, start } of placed) {
      const value = read(row) ?? "";
      const look = lookOf?.(row) ?? "plain";
      if (typeof value !== "number" && value.length === 0 && look !== "changed" && look !== "input") continue;
      xml.mark(start);
      xml.plain(reference);
      if (typeof value === "number") {
        xml.mark(numeric);
        xml.plain(String(value));
        xml.mark(END_OF_SHORT);
        continue;
      }
      writeText(xml, value, look === "plain" ? plain : (openings.get(look) ?? plain));
      if (!folded) lines = Math.max(lines, linesOf(value, width));
    }
    // Not every program fits rows to their text when it opens a workbook.
    const height = lines > 1 ? ` ht="${Math.min(lines, MOST_LINES) * LINE_HEIGHT}" customHeight="1"` : "";
    xml.insert(rowStart, `<row r="${reference}"${height}>`);
    xml.mark(END_OF_ROW);
  };
}
