import { isAscii, isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import type { Place } from "../../common/error.js";
import { PreflightError } from "../../common/error.js";
import { LIMITS, mebibytes } from "../../common/limits.js";
import { detached } from "../../common/text.js";
import { BadRecord } from "../records/bad-record.js";
import { limitSize, openInput } from "./bytes.js";
import { guessCodePage } from "./code-page.js";
import type { Input } from "./input.js";
import { inputName } from "./input.js";
import { findUtf16, toUtf8 } from "./unicode.js";

const LF = 10;
const CR = 13;
const BEYOND_ASCII = /[\x80-\xff]/;
const LOOK_AHEAD = 4 * 1024 * 1024;
const ENOUGH_EVIDENCE = 256 * 1024;

/**
 * A text file as blocks of whole lines, one character to a byte, each line ending in \n.
 *
 * The readers find the structure in these raw blocks and call `decode` on the values they keep. So a fold may
 * split a character, a stray byte in a comment harms nothing, and no kept value is a substring that would hold
 * its whole block in memory.
 */
export class TextStream {
  codePage: string | null = null;
  /** The first value that was not UTF-8, as it was read. */
  firstGuess: string | null = null;
  sawUnicode = false;
  /** Some value holds a question mark or U+FFFD, which encoders write for what they cannot. */
  sawPlaceholder = false;
  endsWithNewline = true;
  /** A reader that can pass over the CR of a CRLF sets this, which spares a pass over every later block. */
  mayKeepCrlf = false;
  #known = false;
  /** While every block is ASCII without a question mark, no value needs a look of its own. */
  #plain = true;
  #line = 1;

  constructor(readonly file: string) {}

  async *blocks(bytes: AsyncIterable<Buffer>, encoding?: string): AsyncGenerator<string> {
    const { known, chunks } = await toUtf8(bytes, this.file, encoding);
    this.#known = known;
    let held: string[] = [];
    let heldBytes = 0;
    let evidence = "";
    for await (const block of this.#wholeLines(chunks)) {
      const text = this.#normalise(block);
      this.#plain &&= isAscii(block) && !block.includes("?");
      if (!known && !this.codePage && !isUtf8(block)) evidence += legacyLines(text);
      held.push(text);
      if (evidence) {
        heldBytes += block.length;
        if (heldBytes < LOOK_AHEAD && evidence.length < ENOUGH_EVIDENCE) continue;
        this.codePage = guessCodePage(Buffer.from(evidence, "latin1"));
        evidence = "";
      }
      yield* held;
      held = [];
    }
    if (evidence) this.codePage = guessCodePage(Buffer.from(evidence, "latin1"));
    yield* held;
  }

  decode(raw: string): string {
    if (!this.#plain && /[?\x80-\xff]/.test(raw)) return this.decodeBytes(Buffer.from(raw, "latin1"));
    return detached(raw);
  }

  /** Decodes text that is only looked at, such as a title: it is no evidence, and never an error. */
  preview(raw: string): string {
    const bytes = Buffer.from(raw, "latin1");
    return isUtf8(bytes) ? bytes.toString() : iconv.decode(bytes, this.codePage ?? "windows-1252");
  }

  decodeBytes(bytes: Buffer): string {
    const text = this.#decodeAny(bytes);
    this.sawPlaceholder ||= text.includes("?") || text.includes("\ufffd");
    return text;
  }

  #decodeAny(bytes: Buffer): string {
    if (isUtf8(bytes)) {
      const text = bytes.toString();
      this.sawUnicode ||= text.length !== bytes.length;
      return text;
    }
    if (this.#known) throw new BadRecord("a value is not valid UTF-8. Save the file again in one encoding");
    this.codePage ??= guessCodePage(bytes);
    const text = iconv.decode(bytes, this.codePage);
    this.firstGuess ??= text;
    return text;
  }

  async *#wholeLines(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    let pending: Buffer[] = [];
    let size = 0;
    for await (const chunk of chunks) {
      const cut = endOfLastLine(chunk);
      if (cut > 0) {
        yield Buffer.concat([...pending, chunk.subarray(0, cut)]);
        pending = [];
        size = 0;
      }
      pending.push(chunk.subarray(cut));
      size += chunk.length - cut;
      if (size > LIMITS.csvRowBytes) throw lineTooLong(LIMITS.csvRowBytes, { file: this.file, line: this.#line });
    }
    if (size > 0) yield Buffer.concat(pending);
  }

  #normalise(block: Buffer): string {
    let text = block.toString("latin1");
    if (this.mayKeepCrlf ? /\r(?!\n)/.test(text) : block.includes(CR)) text = text.replace(/\r(?:\r?\n)?/g, "\n");
    if (block.includes(0)) this.#refuseUtf16(text);
    // Files that were joined together have a mark at the start of each.
    if (block.includes(0xef)) text = text.replace(/^\xef\xbb\xbf/gm, "");
    // Ctrl-Z, which `copy` appends when it joins files.
    if (text.endsWith("\x1a")) text = text.slice(0, -1);
    if (text && !text.endsWith("\n")) {
      this.endsWithNewline = false;
      text += "\n";
    }
    this.#line += countLines(text);
    return text;
  }

  /** Windows PowerShell's >> appends UTF-16 to a file in any encoding. */
  #refuseUtf16(text: string): void {
    const at = findUtf16(text);
    if (at < 0) return;
    const place = { file: this.file, line: this.#line + countLines(text.slice(0, at)) };
    throw new PreflightError(
      "the encoding changes to UTF-16 here. Save each export as a file of its own, and name them all.",
      place,
    );
  }
}

export function lineTooLong(limit: number, place: Place): PreflightError {
  return new PreflightError(
    `the line is over the limit of ${mebibytes(limit)}. Check that the file is an export.`,
    place,
  );
}

export function countLines(text: string): number {
  let lines = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) lines++;
  return lines;
}

/** A CR at the very end may yet be followed by an LF, so it waits for the next chunk. */
function endOfLastLine(chunk: Buffer): number {
  const lf = chunk.lastIndexOf(LF);
  if (lf >= 0) return lf + 1;
  let end = chunk.length;
  while (chunk[end - 1] === CR) end--;
  return chunk.subarray(0, end).lastIndexOf(CR) + 1;
}

function legacyLines(text: string): string {
  const isLegacy = (line: string) => line[0] !== "#" && BEYOND_ASCII.test(line) && !isUtf8(Buffer.from(line, "latin1"));
  return text.split("\n").filter(isLegacy).join("\n").slice(0, ENOUGH_EVIDENCE);
}

/** A small file, such as a domain list, decoded whole. */
export async function readText(input: Input, limit: number, what: string): Promise<string> {
  const file = inputName(input);
  const stream = new TextStream(file);
  const lines: string[] = [];
  try {
    for await (const block of stream.blocks(limitSize(openInput(input), limit, what, file))) {
      for (const line of block.slice(0, -1).split("\n")) lines.push(stream.decode(line));
    }
  } catch (error) {
    throw error instanceof BadRecord
      ? new PreflightError(`${error.message}.`, { file, line: lines.length + 1 })
      : error;
  }
  return lines.join("\n");
}
