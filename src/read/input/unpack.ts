import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { errorCode, PreflightError } from "../../common/error.js";
import { LIMITS, mebibytes } from "../../common/limits.js";
import { counted, inChunks, peek } from "./bytes.js";
import { documentIn } from "./foreign-formats.js";
import type { Zip } from "./zip.js";

type Content = { chunks: AsyncIterable<Buffer> } | { zip: Zip };

/** One file, out of whatever it was packed in. `archived` where that was a zip archive, which may hold anything. */
export type Unpacked = { file: string; archived: boolean } & Content;

/** Folders, and what macOS and Windows leave in an archive. */
const LITTER = /\/$|(?:^|\/)(?:__MACOSX\/|\._|(?:\.DS_Store|Thumbs\.db|desktop\.ini)$)/i;

/** The files that an input holds: itself, what gzip has packed, or each file of a zip archive in its order. */
export async function* unpack(bytes: AsyncIterable<Buffer>, file: string): AsyncGenerator<Unpacked> {
  const budget = new Budget(file);
  const packed = counted(bytes, (length) => budget.addPacked(length));
  const outer = await open(packed, file, budget);
  if ("chunks" in outer || documentIn(outer.zip) !== undefined) {
    yield { ...outer, file, archived: false };
    return;
  }
  const archive = outer.zip;
  budget.addUnpacked(archive.unpackedBytes);
  for (const entry of archive.entries.filter(({ fileName }) => !LITTER.test(fileName))) {
    const name = `${file}/${entry.fileName}`;
    const inner = await open(inChunks(archive.read(entry)), name, budget);
    if ("zip" in inner) budget.addUnpacked(inner.zip.unpackedBytes);
    yield { ...inner, file: name, archived: true };
  }
}

async function open(bytes: AsyncIterable<Buffer>, file: string, budget: Budget): Promise<Content> {
  let { start, chunks } = await startOf(bytes);
  if (start.startsWith("\x1f\x8b")) ({ start, chunks } = await startOf(gunzip(chunks, file, budget)));
  if (start !== "PK\x03\x04" && start !== "PK\x05\x06") return { chunks };
  return { zip: await (await import("./zip.js")).Zip.open(chunks, file) };
}

async function startOf(bytes: AsyncIterable<Buffer>) {
  const { head, whole } = await peek(bytes, 4);
  return { start: Buffer.concat(head).toString("latin1", 0, 4), chunks: whole };
}

async function* gunzip(chunks: AsyncIterable<Buffer>, file: string, budget: Budget): AsyncGenerator<Buffer> {
  try {
    const unpacked = pipeline(Readable.from(chunks), createGunzip({ chunkSize: 64 * 1024 }), () => {});
    yield* counted(unpacked, (length) => budget.addUnpacked(length));
  } catch (error) {
    if (!errorCode(error)?.startsWith("Z_")) throw error;
    throw new PreflightError("the gzip file is damaged or cut off. Copy or pack it again.", { file });
  }
}

/** Stops a small file that unpacks without end. */
class Budget {
  #packed = 0;
  #unpacked = 0;

  constructor(private readonly file: string) {}

  addPacked(bytes: number): void {
    this.#packed += bytes;
  }

  addUnpacked(bytes: number): void {
    const { unpackedBytes, unpackedRatio, unpackedBytesAtAnyRatio } = LIMITS;
    this.#unpacked += bytes;
    const swollen = this.#unpacked > Math.max(unpackedBytesAtAnyRatio, this.#packed * unpackedRatio);
    if (!swollen && this.#unpacked <= unpackedBytes) return;
    const limit = this.#unpacked > unpackedBytes ? mebibytes(unpackedBytes) : `${unpackedRatio} times its own size`;
    throw new PreflightError(`it unpacks to over the limit of ${limit}. If it really is an export, unpack it first.`, {
      file: this.file,
    });
  }
}
