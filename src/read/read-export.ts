import { CHANGE_FILE_MARK } from "../common/change-file-mark.js";
import { PreflightError } from "../common/error.js";
import { listOf, quote } from "../common/text.js";
import type { SignInAttribute } from "../directory/attributes.js";
import { attributesByName } from "../directory/attributes.js";
import type { ExportSummary } from "../result/export-summary.js";
import { EXPORT_AGAIN, EXPORT_PAGED } from "./advice.js";
import { openInput, peek } from "./input/bytes.js";
import type { Input } from "./input/input.js";
import { inputName } from "./input/input.js";
import { TextStream } from "./input/text-stream.js";
import { LdifReader, startsLikeLdif } from "./ldif/ldif-reader.js";
import { ExportLog } from "./records/export-log.js";
import type { ExportRecord } from "./records/record.js";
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

interface ReadExport {
  summary: ExportSummary;
  log: ExportLog;
}

const HEAD = 256 * 1024;

/** Reads exports, each in whatever form its content shows, and yields their records. */
export class ExportReader {
  readonly #names: HeaderNames;

  constructor(private readonly options: ReadOptions) {
    this.#names = new HeaderNames(options.signIn, options.columns);
  }

  async read(input: Input, take: (record: ExportRecord, log: ExportLog) => void): Promise<ReadExport> {
    const { options } = this;
    const file = inputName(input);
    const log = new ExportLog(file, options.skipBadRecords ?? false);
    const text = new TextStream(file);
    const emit = (record: ExportRecord) => {
      if (record.type === "entry") log.entries++;
      else log.changes++;
      take(record, log);
    };
    const context = { attributes: attributesByName(options.signIn), names: this.#names, text, log, emit };
    const bytes = counted(openInput(input), options.onBytes);
    const format = await readByContent(bytes, context, options).finally(() => bytes.return(undefined));
    noteEncoding(text, log);
    return { summary: { file, format, entries: log.entries, changes: log.changes }, log };
  }

  /** Call it once every export is read. */
  checkColumnsWereFound(exports: readonly ExportSummary[]): void {
    const [unseen] = this.#names.unseen.values();
    if (unseen === undefined || exports.every(({ format }) => format === "LDIF")) return;
    const files = listOf(exports.map(({ file }) => file));
    throw new PreflightError(
      `--column names the header ${quote(unseen)}, which is not in ${files}. Check its spelling.`,
    );
  }
}

function noteEncoding(text: TextStream, log: ExportLog): void {
  log.encoding = { guessed: text.firstGuess !== null, lossy: !text.sawUnicode, hasPlaceholders: text.sawPlaceholder };
  if (text.firstGuess === null) return;
  const message = `it is not UTF-8, so its encoding was guessed to be ${text.codePage}, which reads one value as ${quote(text.firstGuess)}. If that is wrong, so are the accented letters in the report: name the right one with --encoding.`;
  log.warn("encoding-guessed", message);
}

async function* counted(chunks: AsyncIterable<Buffer>, onBytes: ReadOptions["onBytes"]): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    onBytes?.(chunk.length);
    yield chunk;
  }
}

async function readByContent(chunks: AsyncIterable<Buffer>, context: TableContext, options: ReadOptions) {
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

function warnOfPageSize(log: ExportLog): void {
  if (log.entries !== 1000) return;
  const message = `it holds exactly 1,000 entries, which is where a search without paging stops. If objects are missing, so are conflicts with them. ${EXPORT_PAGED}`;
  log.warn("exactly-1000", message);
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
  const { text, names, log } = context;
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
  const reader = new LdifReader(context);
  await reader.read(blocks);
  return { format: "LDIF", complete: reader.search.complete, ours: head.startsWith(CHANGE_FILE_MARK) };
}
