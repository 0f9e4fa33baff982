import { formatNumber, printable, shorten } from "../../common/text.js";
import type { Look, Sheet } from "./sheet.js";
import { columnLetters } from "./sheet.js";

const LONGEST_CELL = 32_767;
const LINE_HEIGHT = 15;
const MOST_LINES = 20;
/** Printable ASCII that needs no care in XML, and that Excel will not take for its escape _xHHHH_. */
const PLAIN = /^[ -%'-;=?-^`-~]*$/;
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

/** Text that a cell can hold. What XML forbids is spelled out, and a cut says that it is one. */
export function cellText(lines: readonly string[]): string {
  const text = lines.map(printable).join("\n");
  const fitted =
    text.length <= LONGEST_CELL
      ? text
      : `${shorten(text, LONGEST_CELL - 100)} [cut from ${formatNumber(text.length)} characters; the JSON report has them all]`;
  return fitted.replace(/_(?=x[0-9A-Fa-f]{4}_)/g, "_x005F_");
}

function isPlain(text: string): boolean {
  return text.length < 1000 && PLAIN.test(text) && text[0] !== " " && text.at(-1) !== " ";
}

function escapedText(value: string | readonly string[]): string {
  if (typeof value !== "string" && value.length < 30 && value.every(isPlain)) return value.join("\n");
  const lines = typeof value === "string" ? [value] : value;
  return cellText(lines).replace(/[&<>]/g, (character) => ENTITIES[character] ?? "");
}

/** Words wrap early, so a sentence takes a little more room than its length. */
function linesOf(value: string | readonly string[], width: number): number {
  if (typeof value === "string") return value.length <= width ? 1 : Math.ceil((value.length + 8) / width);
  return value.reduce((lines, item) => lines + Math.ceil(item.length / width), 0);
}

/**
 * The data rows as XML. exceljs builds several objects for each cell, which would take longer than the whole audit.
 * A cell without an <f> element is text whatever it starts with, so nothing can run as a formula.
 */
export function* rowsXml({ columns, rows }: Sheet, styles: Record<Look, number>): Generator<string> {
  const placed = columns.map((column, i) => ({ ...column, start: `<c r="${columnLetters(i)}` }));
  // A join gives one flat string, where a template would leave pieces for V8 to walk again in every cell.
  const openings = (type: string) =>
    Object.fromEntries(Object.entries(styles).map(([look, id]) => [look, ['" s="', id, type].join("")]));
  const [short, exact] = [openings('" t="str"><v>'), openings('" t="inlineStr"><is><t xml:space="preserve">')];
  let number = 1;
  for (const row of rows) {
    const reference = String(++number);
    let cells = "";
    let lines = 1;
    // A row often says one name in several cells running.
    let lastPlain: string | undefined;
    for (const { start, width, value: read, look: lookOf, folded } of placed) {
      const value = read(row) ?? "";
      const look = lookOf?.(row) ?? "plain";
      if (typeof value === "number") cells += `${start}${reference}" s="${styles.number}"><v>${value}</v></c>`;
      else if (value.length > 0 || look === "changed" || look === "input") {
        if (typeof value === "string" && (value === lastPlain || isPlain(value))) {
          lastPlain = value;
          cells = `${cells}${start + reference}${short[look]}${value}</v></c>`;
        } else cells = `${cells}${start + reference}${exact[look]}${escapedText(value)}</t></is></c>`;
        if (!folded) lines = Math.max(lines, linesOf(value, width));
      }
    }
    // Not every program fits rows to their text when it opens a workbook.
    const height = lines > 1 ? ` ht="${Math.min(lines, MOST_LINES) * LINE_HEIGHT}" customHeight="1"` : "";
    yield `<row r="${reference}"${height}>${cells}</row>`;
  }
}
