import { StringDecoder } from "node:string_decoder";
import { SaxesParser } from "saxes";
import { PreflightError } from "../../common/error.js";
import { LIMITS, mebibytes } from "../../common/limits.js";
import type { Zip, ZipEntry } from "../input/zip.js";
import { damagedZip } from "../input/zip.js";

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
  private readonly entries: Map<string, ZipEntry>;

  constructor(private readonly zip: Zip) {
    const { file } = zip;
    if (zip.unpackedBytes > LIMITS.workbookUnpackedBytes) {
      const limit = mebibytes(LIMITS.workbookUnpackedBytes);
      throw new PreflightError(`the workbook unpacks to over the limit of ${limit}. Save it as CSV.`, { file });
    }
    this.entries = new Map(zip.entries.map((entry) => [entry.fileName.toLowerCase(), entry]));
  }

  get file(): string {
    return this.zip.file;
  }

  has(part: string): boolean {
    return this.entries.has(part.toLowerCase());
  }

  async parse(part: string, handler: XmlHandler): Promise<void> {
    const entry = this.entries.get(part.toLowerCase());
    if (!entry) throw damagedZip(this.zip.file);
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
    // The parser holds every tag that is open. Each number is the size, at most, of one and of those around it.
    const held: number[] = [];
    parser.on("opentag", ({ name, attributes }) => {
      const size = (held.at(-1) ?? 0) + sinceTag;
      if (held.push(size) > LIMITS.xmlDepth || size > 2 * LONGEST_NODE) throw this.#tooDeep();
      guarded(() => handler.open?.(localName(name), attributes as Record<string, string>));
    });
    parser.on("closetag", ({ name }) => {
      held.pop();
      guarded(() => handler.close?.(localName(name)));
    });
    parser.on("text", (text) => guarded(() => handler.text?.(text)));
    parser.on("cdata", (text) => guarded(() => handler.text?.(text)));
    try {
      const decoder = new StringDecoder();
      for await (const bytes of this.zip.read(entry)) {
        const chunk = decoder.write(bytes);
        sinceTag += chunk.length;
        if (sinceTag > LONGEST_NODE) {
          throw new PreflightError(`a cell is over the limit of ${mebibytes(LONGEST_NODE)}. Check the workbook.`, {
            file: this.zip.file,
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
          : damagedZip(this.zip.file);
    }
  }

  #tooDeep(): PreflightError {
    const limit = `${LIMITS.xmlDepth} levels or ${mebibytes(2 * LONGEST_NODE)}`;
    return new PreflightError(`the nesting of its XML is over the limit of ${limit}. Save it again, or as CSV.`, {
      file: this.file,
    });
  }
}
