import { openWithin } from "./bytes.js";
import { checkHeapRoom } from "./heap.js";
import type { Input } from "./input.js";
import { inputName } from "./input.js";
import { readText } from "./text-stream.js";

const [LF, CR] = [0x0a, 0x0d];
const HEAP_PER_BYTE = 3;
const HEAP_PER_LINE = 64;

/** A text that is decoded whole. Its bytes wait outside the heap until it is known to be within its limit, and to fit. */
export async function readSmallFile(input: Input, limit: number, what: string): Promise<string> {
  const file = inputName(input);
  const pieces: Buffer[] = [];
  for await (const piece of openWithin(input, limit, what)) pieces.push(piece);
  const content = Buffer.concat(pieces);
  const lines = Math.max(occurrences(content, LF), occurrences(content, CR));
  checkHeapRoom(content.length * HEAP_PER_BYTE + lines * HEAP_PER_LINE, { file });
  return readText({ name: file, content }, limit, what);
}

function occurrences(bytes: Buffer, wanted: number): number {
  let found = 0;
  for (let at = 0; at < bytes.length; at++) if (bytes[at] === wanted) found++;
  return found;
}
