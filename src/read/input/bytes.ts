import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { fileError, PreflightError } from "../../common/error.js";
import { mebibytes } from "../../common/limits.js";
import type { Input } from "./input.js";
import { inputName } from "./input.js";

const CHUNK = 64 * 1024;

export async function* openInput(input: Input): AsyncGenerator<Buffer> {
  try {
    const content = typeof input === "string" ? createReadStream(input, { highWaterMark: 4 * CHUNK }) : input.content;
    yield* inChunks(typeof content === "string" || content instanceof Uint8Array ? [content] : content);
  } catch (error) {
    throw fileError(error, "read", inputName(input));
  }
}

export async function* inChunks(
  pieces: Iterable<Uint8Array | string> | AsyncIterable<Uint8Array | string>,
): AsyncGenerator<Buffer> {
  for await (const piece of pieces) {
    const bytes: Uint8Array = typeof piece === "string" ? Buffer.from(piece) : piece;
    for (let at = 0; at < bytes.length; at += CHUNK) {
      yield Buffer.from(bytes.buffer, bytes.byteOffset + at, Math.min(CHUNK, bytes.length - at));
    }
  }
}

export async function* counted(
  chunks: AsyncIterable<Buffer>,
  onBytes?: (bytes: number) => void,
): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    onBytes?.(chunk.length);
    yield chunk;
  }
}

/** Reads at least `length` from the front of a stream, and gives back the whole stream too. */
export async function peek<Piece extends { length: number }>(
  stream: AsyncIterable<Piece>,
  length: number,
): Promise<{ head: Piece[]; whole: AsyncIterable<Piece> }> {
  const iterator = stream[Symbol.asyncIterator]();
  const head: Piece[] = [];
  for (let read = 0; read < length; ) {
    const next = await iterator.next();
    if (next.done) break;
    head.push(next.value);
    read += next.value.length;
  }
  async function* whole(): AsyncGenerator<Piece> {
    try {
      yield* head;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      // A reader that stops within the head must close the file too, or Windows cannot replace it.
      await iterator.return?.();
    }
  }
  return { head, whole: whole() };
}

/** Refuses an input that is over the limit before any of it is read, where its size can be known. */
export async function* openWithin(input: Input, limit: number, what: string): AsyncGenerator<Buffer> {
  const file = inputName(input);
  if ((await knownSize(input)) > limit) throw tooLarge(limit, what, file);
  yield* limitSize(openInput(input), limit, what, file);
}

async function knownSize(input: Input): Promise<number> {
  // Why a file cannot be opened is for the reading to say.
  if (typeof input === "string") return (await stat(input).catch(() => undefined))?.size ?? 0;
  const { content } = input;
  return typeof content === "string" || content instanceof Uint8Array ? content.length : 0;
}

export async function* limitSize(chunks: AsyncIterable<Buffer>, limit: number, what: string, file: string) {
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > limit) throw tooLarge(limit, what, file);
    yield chunk;
  }
}

function tooLarge(limit: number, what: string, file: string): PreflightError {
  return new PreflightError(`it is over the limit of ${mebibytes(limit)} for ${what}. Is it the right file?`, { file });
}
