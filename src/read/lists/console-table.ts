import { PreflightError } from "../../common/error.js";
import { LIMITS } from "../../common/limits.js";
import { quote } from "../../common/text.js";
import { endsInEllipsis } from "../input/screen-text.js";
import { headerKey } from "../table/columns.js";
import { HEADER_SEARCH_ROWS } from "../table/csv-header.js";
import type { ListKind, Row } from "./list-rows.js";
import { toRow } from "./list-rows.js";

/** The Chinese, Japanese and Korean letters that take two places on a screen. */
const WIDE =
  /[\u1100-\u115f\u2e80-\u303e\u3040-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6]/g;
const GROUP_HEADING = /^ {3,4}\S[^:]*:(?: |$)/;
const TALLEST_HEADER = 20;

/** Where a column's dashes are. Its values start where they start, or end where they end. */
interface Span {
  start: number;
  end: number;
}

interface Table {
  spans: Span[];
  headers: string[];
  /** The indexes of its first line and of its dashes. */
  top: number;
  rule: number;
}

const isRule = (line: string) => line.includes("--") && !/[^ -]/.test(line);

/** PowerShell's tables for the screen. -GroupBy and appending give several, each with its own widths. */
export function consoleTable(lines: string[], kind: ListKind, file: string): Iterable<Row> | undefined {
  const first = lines.slice(0, HEADER_SEARCH_ROWS).findIndex(isRule);
  if (first < 0 || !tableAt(lines, first, kind)) return undefined;
  return rowsOfAll(lines, kind, file);
}

function* rowsOfAll(lines: string[], kind: ListKind, file: string): Generator<Row> {
  let table: Table | undefined;
  for (const [i, line] of lines.entries()) {
    const next = isRule(line) ? tableAt(lines, i, kind) : undefined;
    if (table && next) yield* rowsOf(table, lines, next.top, kind, file);
    table = next ?? table;
  }
  if (table) yield* rowsOf(table, lines, lines.length, kind, file);
}

/** A heading that is wider than its column goes on in the lines below. */
function tableAt(lines: string[], rule: number, { headerScore }: ListKind): Table | undefined {
  const spans: Span[] = [];
  for (const { index, 0: dashes } of (lines[rule] ?? "").matchAll(/-+/g)) {
    if (spans.push({ start: index, end: index + dashes.length }) > LIMITS.columns) return undefined;
  }
  let headers = spans.map(() => "");
  for (let top = rule - 1; top >= rule - TALLEST_HEADER && lines[top]?.trim(); top--) {
    if (isRule(lines[top] ?? "")) break;
    const cells = cut(lines[top] ?? "", spans);
    headers = headers.map((rest, i) => (cells[i]?.trim() ?? "") + rest);
    if (headerScore(headers) > 0) return { spans, headers, top, rule };
  }
  return undefined;
}

function* rowsOf({ spans, headers, rule }: Table, lines: string[], end: number, kind: ListKind, file: string) {
  const refusal = (cause: string, index: number) =>
    new PreflightError(`${cause}. ${kind.advice}`, { file, line: index + 1 });
  const short = headers.find(endsInEllipsis);
  if (short !== undefined) throw refusal(`the heading ${quote(short)} was cut short for the screen`, rule - 1);
  const keys = headers.map(headerKey);
  const name = keys.indexOf(kind.nameKeys.find((key) => keys.includes(key)) ?? "");
  const edge = lines.slice(rule, end).reduce((widest, line) => Math.max(widest, line.length), 0);
  const width = (spans[name + 1]?.start ?? edge + 1) - 1 - (spans[name]?.start ?? 0);
  let above: string[] = [];
  for (let i = rule + 1; i < end; i++) {
    const line = lines[i] ?? "";
    if (line.trim() === "" || (GROUP_HEADING.test(line) && !lines[i - 1]?.trim())) continue;
    const cells = cellsOf(line, spans);
    if (!cells || isRule(line)) throw refusal("the line does not fit the table's columns", i);
    if (goesOn(above, cells, name, width))
      throw refusal(`${quote(above[name] ?? "")} seems to be wrapped onto this line for the screen`, i);
    above = cells;
    yield toRow(headers, cells, i + 1);
  }
}

/** Whether the line has the rest of the name above it, as Format-Table -Wrap leaves it. */
function goesOn(above: string[], cells: string[], name: number, width: number): boolean {
  const [start = "", rest = ""] = [above[name], cells[name]];
  if (rest === "" || !(start.length >= width || start.endsWith("-") || /^(?:CN|OU)=/i.test(start))) return false;
  const isWhole = (start.includes("@") && rest.includes("@")) || /^(?:CN|OU)=/i.test(rest);
  return !isWhole && !cells.some((cell) => /^(?:True|False)$/.test(cell)) && cells.some((cell, i) => !cell && above[i]);
}

/** Whether a wide letter counts twice depends on the PowerShell, so the count that fits the columns is taken. */
function cellsOf(line: string, spans: Span[]): string[] | undefined {
  const readings = [...new Set([line.replace(WIDE, "$&\0"), line])];
  const isFlush = (text: string) =>
    cut(text, spans).every((cell, i) => {
      const { start = 0, end = 0 } = spans[i] ?? {};
      const [before, after] = [text[start - 1] ?? " ", text[end] ?? " "];
      return cell.trim() === "" || (before === " " && text[start] !== " ") || (text[end - 1] !== " " && after === " ");
    });
  const splitsNoWord = (text: string) => startsIn(text, spans).every((start) => !isInWord(text, start));
  const fitting = readings.filter(splitsNoWord);
  const text = fitting.find(isFlush) ?? fitting[0];
  return text === undefined ? undefined : cut(text, spans).map((cell) => cell.replaceAll("\0", "").trim());
}

function isInWord(text: string, at: number): boolean {
  return at > 0 && /^\S\S$/.test(text.slice(at - 1, at + 1));
}

/** A number is set to the right, so one that is wider than its heading starts before the dashes. */
function startsIn(text: string, spans: Span[]): number[] {
  return spans.map(({ start, end }, i) => {
    if (i === 0) return 0;
    const word = text.lastIndexOf(" ", end - 1) + 1;
    return word < start && /^(?:-?\d[\d.,]*|True|False)$/.test(text.slice(word, end)) ? word : start;
  });
}

function cut(text: string, spans: Span[]): string[] {
  return startsIn(text, spans).map((start, i, starts) => text.slice(start, starts[i + 1]));
}
