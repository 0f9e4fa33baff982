import { PreflightError } from "../../common/error.js";
import { LIMITS, mebibytes } from "../../common/limits.js";
import { checkJsonFits, TOO_DEEP } from "../input/json.js";
import type { TextStream } from "../input/text-stream.js";

const [LF, SPACE, QUOTE, COMMA, COLON, BACKSLASH] = [0x0a, 0x20, 0x22, 0x2c, 0x3a, 0x5c];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];
const DEEPEST = 8;
/** A smaller value cannot fill a heap, whatever it holds. */
const LARGE_VALUE = 256 * 1024;

export interface JsonSink {
  /** Whether the list or object under this key is to be taken apart, and not parsed whole. */
  opens(key: string): boolean;
  /** An element of a list that was taken apart. `path` holds the keys above it, and `around` the members before the list. */
  item(path: readonly string[], value: unknown, line: number, around?: ReadonlyMap<string, unknown> | null): void;
  /** An object that was taken apart, with the members that were not. Those that were stand in it as empty lists. */
  rest(path: readonly string[], members: Record<string, unknown>, line: number): void;
}

interface Frame {
  path: string[];
  line: number;
  /** Null for a list. */
  members: Map<string, unknown> | null;
  key: string;
  expects: "first" | "key" | "colon" | "value" | "comma";
}

/** The last byte before a quote, a backslash or the chunk's end. Most of a file is passed over here. */
function endOfPlainText(chunk: Buffer, start: number): number {
  const { length } = chunk;
  let at = start + 1;
  while (at < length && chunk[at] !== QUOTE && chunk[at] !== BACKSLASH) at++;
  return at - 1;
}

/**
 * Cuts JSON of any size into values that are small enough for JSON.parse, which alone judges them. Several documents may
 * follow each other, as saved pages do.
 */
export class JsonSplitter {
  readonly #frames: Frame[] = [];
  #line = 1;
  /** The value that is being cut out. */
  #value: { pieces: Buffer[]; size: number; line: number; depth: number; quoted: boolean; escaped: boolean } | null =
    null;

  constructor(
    private readonly text: TextStream,
    private readonly sink: JsonSink,
  ) {}

  write(chunk: Buffer): void {
    for (let at = 0; at < chunk.length; ) {
      const byte = chunk[at] ?? 0;
      if (this.#value) at = this.#cut(chunk, at);
      else if (byte <= SPACE || (this.#frames.length === 0 && [0xef, 0xbb, 0xbf].includes(byte))) {
        if (byte === LF) this.#line++;
        at++;
      } else if (this.#punctuate(byte)) at++;
      else this.#value = { pieces: [], size: 0, line: this.#line, depth: 0, quoted: false, escaped: false };
    }
  }

  end(): void {
    if (this.#frames.length === 0) return;
    throw this.#refusal("the file is cut off: a list or an object in it never ends", this.#value?.line ?? this.#line);
  }

  /** False where the byte starts a key or a value that is to be cut out whole. */
  #punctuate(byte: number): boolean {
    const frame = this.#frames.at(-1);
    const opens = byte === OPEN_LIST || byte === OPEN_OBJECT;
    if (!frame) return opens ? this.#open([], byte) : this.#unexpected(byte);
    const { members, expects } = frame;
    if (byte === (members ? CLOSE_OBJECT : CLOSE_LIST) && (expects === "first" || expects === "comma")) {
      this.#frames.pop();
      if (members) this.sink.rest(frame.path, Object.fromEntries(members), frame.line);
      return true;
    }
    if (expects === "comma" || expects === "colon") {
      if (byte !== (expects === "comma" ? COMMA : COLON)) this.#unexpected(byte);
      frame.expects = expects === "comma" && members ? "key" : "value";
      return true;
    }
    if (members && expects !== "value") return byte === QUOTE ? false : this.#unexpected(byte);
    if (byte === COMMA || byte === CLOSE_LIST || byte === CLOSE_OBJECT) this.#unexpected(byte);
    if (!members || !opens || this.#frames.length >= DEEPEST || !this.sink.opens(frame.key)) return false;
    members.set(frame.key, []);
    frame.expects = "comma";
    return this.#open([...frame.path, frame.key], byte);
  }

  #open(path: string[], byte: number): true {
    const members = byte === OPEN_OBJECT ? new Map() : null;
    this.#frames.push({ path, line: this.#line, members, key: "", expects: "first" });
    return true;
  }

  /** Gives where in the chunk the value ends, or the chunk does. */
  #cut(chunk: Buffer, start: number): number {
    const value = this.#value;
    if (!value) return start;
    let { depth, quoted, escaped } = value;
    let at = start;
    let whole = false;
    for (; at < chunk.length && !whole; at++) {
      const byte = chunk[at] ?? 0;
      if (quoted) {
        if (escaped) escaped = false;
        else if (byte === BACKSLASH) escaped = true;
        else if (byte === QUOTE) {
          quoted = false;
          whole = depth === 0;
        } else at = endOfPlainText(chunk, at);
      } else if (byte === QUOTE) quoted = true;
      else if (byte === OPEN_OBJECT || byte === OPEN_LIST) {
        if (++depth > LIMITS.jsonDepth) throw this.#refusal(TOO_DEEP, this.#line);
      } else if (depth === 0 && (byte === COMMA || byte === CLOSE_OBJECT || byte === CLOSE_LIST)) {
        whole = true;
        at--;
      } else if (byte === CLOSE_OBJECT || byte === CLOSE_LIST) whole = --depth === 0;
      else if (byte === LF) this.#line++;
    }
    Object.assign(value, { depth, quoted, escaped, size: value.size + at - start });
    value.pieces.push(chunk.subarray(start, at));
    if (value.size > LIMITS.tenantItemBytes) {
      throw this.#refusal(`one value is over the limit of ${mebibytes(LIMITS.tenantItemBytes)}`, value.line);
    }
    if (whole) this.#take(value.pieces, value.line);
    return at;
  }

  #take(pieces: Buffer[], line: number): void {
    this.#value = null;
    const frame = this.#frames.at(-1);
    if (!frame) return;
    const value = this.#parse(pieces.length === 1 && pieces[0] ? pieces[0] : Buffer.concat(pieces), line);
    const isKey = frame.members && frame.expects !== "value";
    frame.expects = isKey ? "colon" : "comma";
    if (isKey) frame.key = String(value);
    else if (!frame.members) this.sink.item(frame.path, value, line, this.#frames.at(-2)?.members);
    else if (frame.members.set(frame.key, value).size > LIMITS.columns)
      throw this.#refusal("an object has too many properties to be a tenant's", frame.line);
  }

  #parse(bytes: Buffer, line: number): unknown {
    if (bytes.length > LARGE_VALUE) checkJsonFits(bytes, { file: this.text.file, line });
    try {
      return JSON.parse(this.text.decodeBytes(bytes));
    } catch (error) {
      if (error instanceof SyntaxError) throw this.#refusal("the value that starts here is not valid JSON", line);
      throw error;
    }
  }

  #unexpected(byte: number): never {
    const what = byte < 0x7f ? `"${String.fromCharCode(byte)}"` : "text";
    throw this.#refusal(`it is not valid JSON: ${what} does not belong here`, this.#line);
  }

  #refusal(cause: string, line: number): PreflightError {
    return new PreflightError(`${cause}. Export the tenant again; docs/tenant.md has the commands.`, {
      file: this.text.file,
      line,
    });
  }
}
