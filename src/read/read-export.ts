import { DirectoryBuilder } from "../assemble/assembler.js";
import { checkExport, warnOfPageSize } from "../assemble/export-warnings.js";
import { PreflightError } from "../common/error.js";
import { count, listOf, quote } from "../common/text.js";
import type { SignInAttribute } from "../directory/attributes.js";
import { attributesByName } from "../directory/attributes.js";
import type { DirectoryObject } from "../directory/object.js";
import type { InputWarning } from "../result/input-warning.js";
import { EXPORT_AGAIN } from "./advice.js";
import { openInput, peek } from "./input/bytes.js";
import type { Input } from "./input/input.js";
import { inputName } from "./input/input.js";
import { TextStream } from "./input/text-stream.js";
import { LdifReader, startsLikeLdif } from "./ldif/ldif-reader.js";
import { ExportLog } from "./records/export-log.js";
import { HeaderNames } from "./table/columns.js";
import { findCsvHeader, HEADER_SEARCH_ROWS } from "./table/csv-header.js";
import { readCsv } from "./table/csv-reader.js";
import { explainMissingHeader, isFormatTable } from "./table/missing-header.js";
import type { TableContext } from "./table/row-reader.js";

export interface ReadOptions {
  signIn: SignInAttribute;
  encoding?: string;
  delimiter?: string;
  columns?: Record<string, string>;
  skipBadRecords?: boolean;
  onBytes?(bytes: number): void;
}

export interface ExportSummary {
  file: string;
  format: "LDIF" | "CSV" | "XLSX";
  entries: number;
  changes: number;
}

export interface Directory {
  objects: DirectoryObject[];
  otherObjects: number;
  exports: ExportSummary[];
  warnings: InputWarning[];
}

/** What `fix` writes at the top of its files, which may hold no record at all. */
export const CHANGE_FILE_MARK = "# entra-preflight";

const HEAD = 256 * 1024;

/** Reads several exports, each in whatever form its content shows, as one directory. */
export async function readExports(inputs: readonly Input[], options: ReadOptions): Promise<Directory> {
  const directory = new DirectoryBuilder();
  const names = new HeaderNames(options.signIn, options.columns);
  const exports: ExportSummary[] = [];
  let warnings: InputWarning[] = [];
  for (const input of inputs) {
    const file = inputName(input);
    const log = new ExportLog(file, options.skipBadRecords ?? false);
    const text = new TextStream(file);
    const first = directory.objects.length;
    const bytes = counted(openInput(input), options.onBytes);
    const format = await readExport(bytes, { names, text, directory, log }, options).finally(() =>
      bytes.return(undefined),
    );
    const read = directory.objects.slice(first).filter((object) => object !== undefined);
    checkExport(read, text, options.signIn, log);
    exports.push({ file, format, entries: log.entries, changes: log.changes });
    warnings = warnings.concat(log.warnings);
  }
  const files = listOf(exports.map(({ file }) => file));
  const [unseen] = names.unseen.values();
  if (unseen !== undefined && exports.some(({ format }) => format !== "LDIF")) {
    throw new PreflightError(
      `--column names the header ${quote(unseen)}, which is not in ${files}. Check its spelling.`,
    );
  }
  const objects = directory.finish();
  if (objects.every(({ kind }) => kind === "other")) {
    const found = exports.every(({ entries }) => entries === 0)
      ? "only change records. Name the export first, then the changes."
      : `only ${count(directory.otherObjects, "object")} of other classes. ${EXPORT_AGAIN}`;
    throw new PreflightError(`there are no users, groups or contacts, ${found}`, { file: files });
  }
  return { objects, otherObjects: directory.otherObjects, exports, warnings };
}

async function* counted(chunks: AsyncIterable<Buffer>, onBytes: ReadOptions["onBytes"]): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    onBytes?.(chunk.length);
    yield chunk;
  }
}

async function readExport(chunks: AsyncIterable<Buffer>, context: TableContext, options: ReadOptions) {
  const { log } = context;
  const { head, whole } = await peek(chunks, 4);
  const isZip = Buffer.concat(head).toString("latin1", 0, 4) === "PK\x03\x04";
  const { format, complete, ours } = await (isZip ? readWorkbook : readTextExport)(whole, context, options);
  if (log.entries + log.changes === 0 && !ours) {
    const cause = log.warnings.find(({ code }) => code === "bad-record")?.message ?? EXPORT_AGAIN;
    throw log.refusal(`it holds no objects that can be read. ${cause}`);
  }
  if (!complete) warnOfPageSize(log);
  return format;
}

interface FormatFacts {
  format: ExportSummary["format"];
  /** The file itself says that nothing is missing from it. */
  complete?: boolean;
  ours?: boolean;
}

async function readWorkbook(chunks: AsyncIterable<Buffer>, context: TableContext): Promise<FormatFacts> {
  const { readXlsx } = await import("./table/xlsx-reader.js");
  await readXlsx(chunks, context);
  return { format: "XLSX" };
}

async function readTextExport(
  chunks: AsyncIterable<Buffer>,
  context: TableContext,
  options: ReadOptions,
): Promise<FormatFacts> {
  const { text, names, directory, log } = context;
  const { head: pieces, whole: blocks } = await peek(text.blocks(chunks, options.encoding), HEAD);
  const head = pieces.join("");
  if (head.trim() === "") throw log.refusal(explainMissingHeader(head));
  if (!startsLikeLdif(head)) {
    const lines = head.split("\n", HEADER_SEARCH_ROWS).map((line) => text.preview(line));
    const header = findCsvHeader(lines, (cells) => names.columnsOf(cells).length, options.delimiter);
    const isLdifAfterAll = /^dn::? /im.test(head) && (header?.cells.length ?? 0) < 2;
    if (!isLdifAfterAll) {
      const start = lines.join("\n");
      if (!header || isFormatTable(start)) throw log.refusal(explainMissingHeader(start));
      await readCsv(blocks, header, head.slice(0, HEAD), context);
      return { format: "CSV" };
    }
  }
  const reader = new LdifReader(text, attributesByName(options.signIn), directory, log);
  await reader.read(blocks);
  return { format: "LDIF", complete: reader.search.complete, ours: head.startsWith(CHANGE_FILE_MARK) };
}
