import iconv from "iconv-lite";
import { PreflightError } from "../../common/error.js";
import { peek } from "./bytes.js";
import { NotAnExport, refuseBinaryFormat } from "./foreign-formats.js";

const SAMPLE = 512;

const MARKS: [encoding: string, hex: string][] = [
  ["utf-8", "efbbbf"],
  ["utf-32le", "fffe0000"],
  ["utf-32be", "0000feff"],
  ["utf-16le", "fffe"],
  ["utf-16be", "feff"],
];

export function checkEncoding(name: string): void {
  if (iconv.encodingExists(name) && !/^(?:base64|hex|binary)$/i.test(name)) return;
  throw new PreflightError(`--encoding "${name}" is not known. Use a name such as utf-8, windows-1252 or cp850.`);
}

function detect(head: Buffer): string | undefined {
  const start = head.toString("hex", 0, 4);
  return MARKS.find(([, hex]) => start.startsWith(hex))?.[0];
}

/** Without a mark, UTF-16 shows in the zero beside every ASCII letter, and UTF-7 in its escaped quotes. */
function detectUnmarked(head: Buffer): string | undefined {
  const zeros = (parity: number) => head.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (odd > head.length / 4 && even < odd / 4) return "utf-16le";
  if (even > head.length / 4 && odd < even / 4) return "utf-16be";
  return /^\+AC[IM]/.test(head.toString("latin1", 0, 4)) ? "utf-7" : undefined;
}

/** Where a run of UTF-16 starts in text that has one character to a byte, or -1. */
export function findUtf16(text: string): number {
  return text.replaceAll("\0", "\xff").search(/(?:[ -~]\xff){8}/);
}

/**
 * Turns a file whose encoding is known, from its mark or from the user, into UTF-8. Any other passes through:
 * it is UTF-8 already or in a legacy code page, and only its values can tell which.
 */
export async function toUtf8(chunks: AsyncIterable<Buffer>, file: string, given: string | undefined) {
  const { head: pieces, whole } = await peek(chunks, SAMPLE);
  const head = Buffer.concat(pieces).subarray(0, SAMPLE);
  refuseBinaryFormat(head, file);
  const encoding = detect(head) ?? given ?? detectUnmarked(head);
  if (
    encoding === undefined &&
    findUtf16(head.toString("latin1")) < 0 &&
    head.filter((byte) => byte === 0).length > 1
  ) {
    throw new NotAnExport("it is not text", "Give an LDIF, CSV or XLSX export, or name its --encoding.", file);
  }
  const unchanged = encoding === undefined || /^utf-?8$/i.test(encoding);
  return { known: encoding !== undefined, chunks: unchanged ? whole : transcode(whole, encoding, file) };
}

async function* transcode(chunks: AsyncIterable<Buffer>, encoding: string, file: string): AsyncGenerator<Buffer> {
  const decoder = iconv.getDecoder(encoding as Parameters<typeof iconv.getDecoder>[0]);
  let size = 0;
  let halfPair = "";
  for await (const chunk of chunks) {
    size += chunk.length;
    const text = halfPair + decoder.write(chunk);
    halfPair = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
    yield Buffer.from(halfPair ? text.slice(0, -1) : text);
  }
  if (/^utf-?(?:16|32)/i.test(encoding) && size % 2 === 1) {
    throw new PreflightError("it is cut off in the middle of a character. Copy or export it again.", { file });
  }
  yield Buffer.from(halfPair + (decoder.end() ?? ""));
}
