import crc32 from "crc-32";
import yauzl from "yauzl";
import { PreflightError } from "../../common/error.js";
import { LIMITS } from "../../common/limits.js";
import { quote } from "../../common/text.js";
import { limitSize } from "./bytes.js";

const STORED = 0;
const DEFLATED = 8;

export type ZipEntry = yauzl.Entry;

/** A zip archive or a workbook. It is held packed in memory, and nothing of it is ever written to disk. */
export class Zip {
  private constructor(
    private readonly archive: yauzl.ZipFile,
    readonly entries: readonly ZipEntry[],
    readonly file: string,
  ) {}

  static async open(chunks: AsyncIterable<Buffer>, file: string): Promise<Zip> {
    const pieces: Buffer[] = [];
    for await (const piece of limitSize(chunks, LIMITS.zipBytes, "a workbook or zip archive", file)) pieces.push(piece);
    const bytes = Buffer.concat(pieces.splice(0));
    try {
      const archive = await yauzl.fromBufferPromise(bytes);
      const entries: ZipEntry[] = [];
      for await (const entry of archive.eachEntry()) entries.push(entry);
      return new Zip(archive, entries, file);
    } catch {
      throw damagedZip(file);
    }
  }

  /** yauzl holds each entry to the size that it declares. */
  get unpackedBytes(): number {
    return this.entries.reduce((sum, { uncompressedSize }) => sum + uncompressedSize, 0);
  }

  async *read(entry: ZipEntry): AsyncGenerator<Buffer> {
    const { file } = this;
    if (entry.isEncrypted() || ![STORED, DEFLATED].includes(entry.compressionMethod)) {
      const cause = entry.isEncrypted() ? "has a password" : "is packed by another method than Deflate";
      throw new PreflightError(`${quote(entry.fileName)} in it ${cause}. Unpack it first.`, { file });
    }
    // yauzl leaves the checksum to its caller.
    let checksum = 0;
    try {
      for await (const chunk of await this.archive.openReadStreamPromise(entry)) {
        checksum = crc32.buf(chunk, checksum);
        yield chunk;
      }
    } catch {
      throw damagedZip(file);
    }
    if (checksum >>> 0 !== entry.crc32) throw damagedZip(file);
  }
}

export function damagedZip(file: string): PreflightError {
  return new PreflightError("the workbook or zip archive is damaged or cut off. Copy or save it again.", { file });
}
