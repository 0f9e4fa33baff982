import { parse } from "csv-parse/sync";
import { LIMITS } from "../../common/limits.js";

const DELIMITERS = [",", ";", "\t", "|"];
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
 * Finds the header, and with it the delimiter: the line and delimiter that give the most known columns. A title
 * may stand above it, and the rows below cannot tell, since their DNs are full of commas.
 */
export function findCsvHeader(
  lines: readonly string[],
  score: (cells: string[]) => number,
  givenDelimiter?: string,
): CsvHeader | undefined {
  const declared = givenDelimiter ?? /^"?sep=(.)/i.exec(lines[0] ?? "")?.[1];
  let best: CsvHeader | undefined;
  let bestScore = 0;
  for (const [index, text] of lines.entries()) {
    if (text.startsWith("#TYPE") || text.length > LONGEST_HEADER) continue;
    for (const delimiter of declared === undefined ? DELIMITERS : [declared]) {
      const cells = splitLine(text, delimiter);
      const known = score(cells);
      if (known > bestScore) [best, bestScore] = [{ cells, delimiter, text, line: index + 1 }, known];
    }
    // A second export appended below may have more columns, but it is not the first header.
    if (bestScore > 1 && best?.line !== index + 1 && !/^[\s\w",;|-]*$/.test(text)) break;
  }
  return best;
}
