import { CHANGE_FILE_MARK } from "../common/change-file-mark.js";
import type { ExportSummary } from "../result/export-summary.js";
import { peek } from "./input/bytes.js";
import { refuseTextFormat, refuseUnlessWorkbook } from "./input/foreign-formats.js";
import type { Unpacked } from "./input/unpack.js";
import { LdifReader, startsLikeLdif } from "./ldif/ldif-reader.js";
import { HEADER_SEARCH_ROWS, splitLines } from "./table/csv-header.js";
import { readCsv } from "./table/csv-reader.js";
import { chooseHeader } from "./table/header-row.js";
import { isFormatTable, missingHeader } from "./table/missing-header.js";
import type { TableContext } from "./table/row-reader.js";
import { isTenantJson, tenantAsDirectory } from "./tenant/mix-ups.js";

const HEAD = 256 * 1024;

/** What the user has said of the files, where detection is not to be trusted. */
export interface TextOptions {
  encoding?: string;
  delimiter?: string;
}

interface FormatFacts {
  format: ExportSummary["format"];
  /** The file itself says that nothing is missing from it. */
  complete?: boolean;
  ours?: boolean;
}

/** Reads one file with the reader that its content calls for. */
export async function readContent(
  content: Unpacked,
  context: TableContext,
  options: TextOptions,
): Promise<FormatFacts> {
  if ("chunks" in content) return readTextExport(content.chunks, context, options);
  refuseUnlessWorkbook(content.zip);
  const { readXlsx } = await import("./table/xlsx-reader.js");
  await readXlsx(content.zip, context);
  return { format: "XLSX" };
}

async function readTextExport(
  chunks: AsyncIterable<Buffer>,
  context: TableContext,
  options: TextOptions,
): Promise<FormatFacts> {
  const { text, names, log } = context;
  const { head: pieces, whole: blocks } = await peek(text.blocks(chunks, options.encoding), HEAD);
  const head = pieces.join("");
  if (head.trim() === "") throw missingHeader(head, log.file);
  if (!startsLikeLdif(head)) {
    const lines = head.split("\n", HEADER_SEARCH_ROWS).map((line) => text.preview(line));
    if (isTenantJson(head)) throw tenantAsDirectory(log.file);
    refuseTextFormat(head, log.file);
    const header = chooseHeader(
      splitLines(lines, (cells) => names.columnsOf(cells).length, options.delimiter),
      names,
    );
    const isLdifAfterAll = /^dn::? /im.test(head) && (header?.cells.length ?? 0) < 2;
    if (!isLdifAfterAll) {
      const start = lines.join("\n");
      if (!header || isFormatTable(start)) throw missingHeader(start, log.file);
      await readCsv(blocks, header, head.slice(0, HEAD), context);
      return { format: "CSV" };
    }
  }
  const reader = new LdifReader(context);
  await reader.read(blocks);
  return { format: "LDIF", complete: reader.search.complete, ours: head.startsWith(CHANGE_FILE_MARK) };
}
