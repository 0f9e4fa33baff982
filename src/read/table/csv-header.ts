import { parse } from "csv-parse/sync";
import { LIMITS } from "../../common/limits.js";

export const DELIMITERS = [",", ";", "\t", "|"];
export const HEADER_SEARCH_ROWS = 50;
const LONGEST_HEADER = 1024 * 1024;

export interface CsvHeader {
  cells: string[];
  delimiter: string;
  /** The header's line as it stands. */
  text: string;
  line: number;
}

export function splitLine(text: string, delimiter: string): string[] {
  try {
    const options = { delimiter, relax_quotes: true, ignore_last_delimiters: LIMITS.columns + 1 };
    return parse(text, options)[0] ?? [];
  } catch {
    return [];
  }
}

/**
 * Each line, split at the delimiter that gives the most known columns. Only a header can tell the delimiter, since the
 * DNs in the rows are full of commas; so a line with no known column is split as the last one that had any.
 */
export function* splitLines(
  lines: readonly string[],
  score: (cells: string[]) => number,
  givenDelimiter?: string,
): Generator<CsvHeader & { known: number }> {
  const declared = givenDelimiter ?? /^"?sep=(.)/i.exec(lines[0] ?? "")?.[1];
  let usual = declared ?? ",";
  for (const [index, text] of lines.entries()) {
    if (text.startsWith("#TYPE") || text.length > LONGEST_HEADER) continue;
    const splits = [...new Set([usual, ...(declared === undefined ? DELIMITERS : [])])].map((delimiter) => {
      const cells = splitLine(text, delimiter);
      return { cells, delimiter, text, line: index + 1, known: score(cells) };
    });
    const best = splits.reduce((a, b) =>
      b.known > a.known || (b.known > 0 && b.known === a.known && b.cells.length > a.cells.length) ? b : a,
    );
    usual = best.delimiter;
    yield best;
  }
}

/** For a list, whose rows are never the names of its columns: the first line with the most known ones. */
export function findCsvHeader(lines: readonly string[], score: (cells: string[]) => number): CsvHeader | undefined {
  return [...splitLines(lines, score)].filter(({ known }) => known > 0).sort((a, b) => b.known - a.known)[0];
}
