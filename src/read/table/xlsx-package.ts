import { SaxesParser } from "saxes";
import yauzl from "yauzl";
import { PreflightError } from "../../common/error.js";
import { LIMITS, mebibytes } from "../../common/limits.js";

export interface XmlHandler {
  open?(name: string, attributes: Record<string, string>): void;
  text?(text: string): void;
  close?(name: string): void;
}

/** Marks an error as a handler's, so that it is not taken for damage to the file. */
class HandlerFailure extends Error {}

const LONGEST_NODE = 8 * LIMITS.valueLength;

const localName = (name: string) => name.slice(name.indexOf(":") + 1);

/**
 * The XML parts of a workbook. exceljs's own streaming reader copies sheets into the temporary folder, which is no
 * place for personal data, and sets no bound on what it unpacks.
 */
export class XlsxPackage {
  private constructor(
    private readonly zip: yauzl.ZipFile,
    private readonly entries: Map<string, yauzl.Entry>,
    private readonly file: string,
  ) {}

  static async open(bytes: Buffer, file: string): Promise<XlsxPackage> {
    const entries = new Map<string, yauzl.Entry>();
    let unpacked = 0;
    let zip: yauzl.ZipFile;
    try {
      zip = await yauzl.fromBufferPromise(bytes);
      for await (const entry of zip.eachEntry()) {
        entries.set(entry.fileName.toLowerCase(), entry);
        unpacked += entry.uncompressedSize;
      }
    } catch {
      throw damaged(file);
    }
    if (unpacked > LIMITS.workbookUnpackedBytes) {
      const limit = mebibytes(LIMITS.workbookUnpackedBytes);
      throw new PreflightError(`the workbook unpacks to over the limit of ${limit}. Save it as CSV.`, { file });
    }
    if (!entries.has("xl/workbook.xml")) {
      throw new PreflightError("it is a zip archive, not an .xlsx workbook. Unpack it, or save it as CSV.", { file });
    }
    return new XlsxPackage(zip, entries, file);
  }

  has(part: string): boolean {
    return this.entries.has(part.toLowerCase());
  }

  async parse(part: string, handler: XmlHandler): Promise<void> {
    const entry = this.entries.get(part.toLowerCase());
    if (!entry) throw damaged(this.file);
    let sinceTag = 0;
    const guarded = (call: () => void) => {
      sinceTag = 0;
      try {
        call();
      } catch (cause) {
        throw new HandlerFailure("", { cause });
      }
    };
    const parser = new SaxesParser({ position: false });
    parser.on("opentag", ({ name, attributes }) =>
      guarded(() => handler.open?.(localName(name), attributes as Record<string, string>)),
    );
    parser.on("closetag", ({ name }) => guarded(() => handler.close?.(localName(name))));
    parser.on("text", (text) => guarded(() => handler.text?.(text)));
    parser.on("cdata", (text) => guarded(() => handler.text?.(text)));
    try {
      for await (const chunk of (await this.zip.openReadStreamPromise(entry)).setEncoding("utf8")) {
        sinceTag += chunk.length;
        if (sinceTag > LONGEST_NODE) {
          throw new PreflightError(`a cell is over the limit of ${mebibytes(LONGEST_NODE)}. Check the workbook.`, {
            file: this.file,
          });
        }
        parser.write(chunk);
      }
      parser.close();
    } catch (error) {
      throw error instanceof HandlerFailure
        ? error.cause
        : error instanceof PreflightError
          ? error
          : damaged(this.file);
    }
  }
}

function damaged(file: string): PreflightError {
  return new PreflightError("the workbook is damaged or cut off. Save it again from Excel, or as CSV.", { file });
}
