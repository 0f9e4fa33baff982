import { PreflightError } from "../../common/error.js";
import { LIMITS } from "../../common/limits.js";
import { detached, formatNumber, quote } from "../../common/text.js";
import { looksLikeDn } from "../../directory/dn.js";
import { openWithin, peek } from "../input/bytes.js";
import { afterLines, decodedBlocks } from "../input/decoded-blocks.js";
import { refuseTextFormat } from "../input/foreign-formats.js";
import { checkHeapRoom } from "../input/heap.js";
import type { Input } from "../input/input.js";
import { inputName } from "../input/input.js";
import { endsInEllipsis, isPipedLayout, PIPED_LAYOUT, withoutColour } from "../input/screen-text.js";
import { countLines } from "../input/text-stream.js";
import { readFlag } from "../records/values.js";
import { headerKey } from "../table/columns.js";
import type { CsvHeader } from "../table/csv-header.js";
import { findCsvHeader } from "../table/csv-header.js";
import { holdsData } from "../table/header-row.js";
import { consoleTable } from "./console-table.js";
import { readCsvRecords } from "./csv-records.js";
import type { ListKind, Row } from "./list-rows.js";
import { consoleList, pick } from "./list-rows.js";

const NAME_KEYS = ["userprincipalname", "upn", "samaccountname", "distinguishedname", "dn", "username"];
const FLAG_KEYS = ["islicensed", "licensed"];
/** Microsoft's admin centre lists everybody, with their licences' names. */
const PLAN_KEYS = ["licenses", "licences", "assignedlicenses"];
const KEYS = [...NAME_KEYS, ...FLAG_KEYS, ...PLAN_KEYS, "domain"];
const ADVICE = "List one UPN, account name or DN to a line.";
const HEAD = 256 * 1024;
const HEAP_PER_CHARACTER = 2;
const HEAP_PER_LINE = 64;
const BLANK = /^[\s-]*$/;

function headerScore(cells: string[]): number {
  const keys = cells.map(headerKey);
  return !holdsData(cells) && keys.some((key) => NAME_KEYS.includes(key)) ? cells.length : 0;
}

const KIND: ListKind = { headerScore, nameKeys: NAME_KEYS, advice: `Use Export-Csv. Or: ${ADVICE}` };

/** Several cells, or what Set-Content makes of an object. */
const NO_NAME = /","|";"|\t|\S {3,}\S|@[\w.-]+(?:[,;]| +\S)|^@\{|^(?:System|Microsoft)(?:\.\w+){2,}$/;

/** The UPNs, account names or DNs of those who hold a licence: one to a line, or in a table's column. */
export async function readLicenceList(input: Input): Promise<string[]> {
  const file = inputName(input);
  const names = new Set<string>();
  let listed = 0;
  const take = (row: Row) => {
    const name = nameIn(row);
    if (name === undefined) return;
    if (endsInEllipsis(name))
      throw new PreflightError(`${quote(name)} was cut short for the screen. ${KIND.advice}`, { file, line: row.line });
    listed++;
    if (!isLicensed(row, file) || names.has(name)) return;
    if (names.add(detached(name)).size <= LIMITS.licensedNames) return;
    const cause = `it is over the limit of ${formatNumber(LIMITS.licensedNames)} names`;
    throw new PreflightError(`${cause}. Is it the right file?`, { file, line: row.line });
  };
  const blocks = decodedBlocks(openWithin(input, LIMITS.licenceListBytes, "a licence list"), file);
  try {
    await readRows(blocks, file, take);
  } finally {
    await blocks.return(undefined);
  }
  if (listed === 0) throw new PreflightError(`it names nobody. ${ADVICE} Or pass --licensed none.`, { file });
  return [...names];
}

/** The start of the file shows its form. */
async function readRows(blocks: AsyncIterable<string>, file: string, take: (row: Row) => void): Promise<void> {
  const { head: pieces, whole } = await peek(blocks, HEAD);
  const start = withoutColour(pieces.join(""));
  if (isPipedLayout(start)) throw new PreflightError(`${PIPED_LAYOUT}. ${ADVICE}`, { file });
  refuseTextFormat(start, file, ADVICE);
  const head = linesIn(start);
  const screenRows = (lines: string[]) => consoleTable(lines, KIND, file) ?? consoleList(lines, KIND);
  if (screenRows(head)) {
    for (const row of screenRows(await allLines(whole, file)) ?? []) take(row);
    return;
  }
  const header = findHeader(head);
  const body = bodyOf(afterLines(whole, header?.line ?? 0), header);
  if (header && header.cells.length > 1) await readTable(body, header, file, take);
  else await readNames(body, header?.line ?? 0, file, take);
}

/** Comments are left as empty lines, so that the others keep their numbers. */
function linesIn(block: string): string[] {
  const lines = withoutColour(block).split("\n").slice(0, -1);
  return block.includes("#") ? lines.map((line) => (/^\s*#/.test(line) ? "" : line)) : lines;
}

/** A table for the screen is judged as a whole, by its widest line. */
async function allLines(blocks: AsyncIterable<string>, file: string): Promise<string[]> {
  const held: Buffer[] = [];
  let heap = 0;
  for await (const block of blocks) {
    heap += block.length * HEAP_PER_CHARACTER + countLines(block) * HEAP_PER_LINE;
    checkHeapRoom(heap, { file });
    held.push(Buffer.from(block));
  }
  return held.flatMap((block) => linesIn(block.toString()));
}

function nameIn({ values }: Row): string | undefined {
  const name = NAME_KEYS.map((key) => values.get(key)).find(Boolean);
  const domain = values.get("domain");
  return name && domain && !/[@\\]/.test(name) && !looksLikeDn(name) ? `${domain}\\${name}` : name;
}

function isLicensed(row: Row, file: string): boolean {
  const flag = pick(row, FLAG_KEYS);
  const plans = pick(row, PLAN_KEYS) ?? "any";
  if (flag === undefined && /^(?:System|Microsoft)\.\w+\./.test(plans)) {
    throw new PreflightError(
      `the licences are the .NET type name ${quote(plans)}. Export isLicensed too, or list only those who hold one.`,
      { file, line: row.line },
    );
  }
  if (flag === undefined) return !/^(?:unlicensed|none|\{\}|\[\]|)$/i.test(plans);
  const value = flag === "" ? "FALSE" : readFlag(flag);
  if (value !== undefined) return value === "TRUE";
  throw new PreflightError(`${quote(flag)} does not say whether the user is licensed. Write True or False.`, {
    file,
    line: row.line,
  });
}

function findHeader(lines: string[]): CsvHeader | undefined {
  const first = lines.findIndex((text) => !BLANK.test(text));
  const second = lines.findIndex((text, i) => i > first && !BLANK.test(text));
  const found = findCsvHeader([lines[first] ?? "", lines[second] ?? ""], headerScore);
  // A title may stand above a header. Below a first name, "dn" is somebody's initials.
  if (!found || (found.line === 2 && found.text.trim().length < 4)) return undefined;
  return { ...found, line: (found.line === 1 ? first : second) + 1 };
}

/** Each block's lines. Those that name nobody, such as the header of an appended list, are made empty. */
async function* bodyOf(blocks: AsyncIterable<string>, header: CsvHeader | undefined): AsyncGenerator<string[]> {
  for await (const block of blocks)
    yield linesIn(block).map((text) => (text === "" || text === header?.text || BLANK.test(text) ? "" : text));
}

async function readNames(body: AsyncIterable<string[]>, above: number, file: string, take: (row: Row) => void) {
  let line = above;
  for await (const lines of body) {
    for (const text of lines) {
      line++;
      if (text === "") continue;
      const name = text.trim().replace(/^"(.*)"$/, "$1");
      if (NO_NAME.test(name) && !looksLikeDn(name)) {
        const cause = `${quote(name)} is not one name, and no header above it has a column such as UserPrincipalName`;
        throw new PreflightError(`${cause}. ${ADVICE}`, { file, line });
      }
      take({ values: new Map([["upn", name]]), line });
    }
  }
}

async function readTable(body: AsyncIterable<string[]>, header: CsvHeader, file: string, take: (row: Row) => void) {
  const columns = header.cells.map(headerKey).flatMap((key, index) => (KEYS.includes(key) ? { key, index } : []));
  async function* blocks() {
    for await (const lines of body) if (lines.length > 0) yield `${lines.join("\n")}\n`;
  }
  await readCsvRecords(blocks(), {
    file,
    delimiter: header.delimiter,
    relaxQuotes: true,
    take({ cells, line }) {
      const values = new Map(columns.map(({ key, index }) => [key, cells[index]?.trim() ?? ""]));
      take({ values, line: header.line + 1 + line });
    },
    refuse: ({ line }, cause = "it is cut off or is not valid CSV") =>
      new PreflightError(`${cause}. ${ADVICE}`, { file, line: header.line + 1 + line }),
  });
}
