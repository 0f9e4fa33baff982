import { isAscii } from "node:buffer";
import type { Place } from "../../common/error.js";
import { PreflightError } from "../../common/error.js";
import { LIMITS } from "../../common/limits.js";
import { checkHeapRoom } from "./heap.js";
import { countLines } from "./text-stream.js";

const [LF, QUOTE, COMMA, COLON, BACKSLASH] = [0x0a, 0x22, 0x2c, 0x3a, 0x5c];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];
const HEAP_PER_CONTAINER = 64;
const HEAP_PER_VALUE = 32;
/** V8 keeps an object with more properties in a hash table, which is far larger. */
const MOST_COMPACT_PROPERTIES = 128;
const HEAP_PER_HASHED_PROPERTY = 128;

export const TOO_DEEP = `the nesting of lists and objects is over the limit of ${LIMITS.jsonDepth} levels`;

/** Refuses JSON that is nested too deep to be walked, or that JSON.parse would fill the heap with. */
export function checkJsonFits(bytes: Buffer, place: Place): void {
  // The text, and its strings once more. One letter beyond ASCII can double the size of both.
  let heap = bytes.length * (isAscii(bytes) ? 2 : 4);
  let [depth, line, quoted] = [0, place.line ?? 1, false];
  const properties: number[] = [];
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) quoted = !quoted;
    else if (quoted) at += Number(byte === BACKSLASH);
    else if (byte === LF) line++;
    else if (byte === COMMA) heap += HEAP_PER_VALUE;
    else if (byte === COLON) {
      const count = (properties[depth] ?? 0) + 1;
      properties[depth] = count;
      if (count > MOST_COMPACT_PROPERTIES) heap += HEAP_PER_HASHED_PROPERTY;
    } else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) depth = Math.max(0, depth - 1);
    else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
      heap += HEAP_PER_CONTAINER;
      properties[depth + 1] = 0;
      if (++depth > LIMITS.jsonDepth)
        throw new PreflightError(`${TOO_DEEP}. Is it the right file?`, { ...place, line });
    }
  }
  checkHeapRoom(heap, place);
}

export function parseJson(text: string, file: string): unknown {
  checkJsonFits(Buffer.from(text), { file });
  try {
    return JSON.parse(text);
  } catch (error) {
    const reason = error instanceof Error ? error.message : "";
    const position = /at position (\d+)/.exec(reason)?.[1];
    const line = position === undefined ? undefined : countLines(text.slice(0, Number(position))) + 1;
    const hint = /escaped character/.test(reason) ? " Write a backslash as \\\\, or use / in paths." : " Correct it.";
    throw new PreflightError(`it is not valid JSON (${reason.replace(/ in JSON at.*/s, "")}).${hint}`, { file, line });
  }
}
