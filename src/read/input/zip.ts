import { once } from "node:events";
import crc32 from "crc-32";
import yauzl from "yauzl";
import { PreflightError } from "../../common/error.js";
import { LIMITS, mebibytes } from "../../common/limits.js";
import { formatNumber, quote } from "../../common/text.js";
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
      return new Zip(archive, await listEntries(archive, file), file);
    } catch (error) {
      throw error instanceof PreflightError ? error : damagedZip(file);
    }
  }

  /** Reads from the file only the parts that `look` asks for. Null where it is no zip archive. */
  static async glance<Result>(file: string, look: (zip: Zip) => Promise<Result>): Promise<Result | null> {
    const archive = await yauzl.openPromise(file, { autoClose: false }).catch(() => null);
    if (archive === null) return null;
    try {
      const entries = await listEntries(archive, file).catch(() => null);
      return entries && (await look(new Zip(archive, entries, file)));
    } finally {
      // Windows cannot replace the file until it is closed.
      const closed = once(archive, "close");
      archive.close();
      await closed;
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

async function listEntries(archive: yauzl.ZipFile, file: string): Promise<ZipEntry[]> {
  const refusal = (limit: string) =>
    new PreflightError(`it is over the limit of ${limit}. Unpack it, and name the files that are meant.`, { file });
  if (archive.entryCount > LIMITS.zipEntries) throw refusal(`${formatNumber(LIMITS.zipEntries)} files`);
  const entries: ZipEntry[] = [];
  let size = 0;
  for await (const entry of archive.eachEntry()) {
    size += entry.fileNameLength + entry.extraFieldLength + entry.fileCommentLength;
    if (size > LIMITS.zipNamesBytes) throw refusal(`${mebibytes(LIMITS.zipNamesBytes)} for its list of files`);
    entries.push(entry);
  }
  return entries;
}

export function damagedZip(file: string): PreflightError {
  return new PreflightError("the workbook or zip archive is damaged or cut off. Copy or save it again.", { file });
}
