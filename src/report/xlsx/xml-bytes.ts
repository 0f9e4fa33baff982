/** Printable ASCII that needs no care in XML, and that Excel will not take for its escape _xHHHH_. */
const PLAIN = /^[ -%'-;=?-^`-~]*$/;
const IS_PLAIN = Uint8Array.from({ length: 128 }, (_, code) => Number(PLAIN.test(String.fromCharCode(code))));
/** From this length on, the pattern and Node's encoder are quicker than a loop. */
const LONG = 56;
const SPACE = 0x20;

/** Markup as words of four bytes, the last one padded. */
export interface Markup {
  readonly words: Int32Array;
  readonly length: number;
}

export function markup(ascii: string): Markup {
  const bytes = Buffer.alloc(Math.ceil(ascii.length / 4) * 4);
  bytes.write(ascii);
  const words = Int32Array.from({ length: bytes.length / 4 }, (_, i) => bytes.readInt32LE(i * 4));
  return { words, length: ascii.length };
}

/**
 * Gathers XML as UTF-8. A workbook has millions of cells, and to test each for special characters, join it to its markup
 * and encode the result would take three passes where this takes one.
 */
export class XmlBytes {
  #bytes = Buffer.allocUnsafe(1024);
  #view = viewOf(this.#bytes);
  /** To lower it takes back what was written. */
  length = 0;

  mark({ words, length }: Markup): void {
    this.#makeRoom(length + 3);
    const view = this.#view;
    const at = this.length;
    for (let i = 0; i < words.length; i++) view.setInt32(at + i * 4, words[i] ?? 0, true);
    this.length += length;
  }

  /** Writes text that needs no escape and has no space at either end. Of any other it writes nothing, and gives false. */
  plain(text: string): boolean {
    const { length } = text;
    this.#makeRoom(length);
    const bytes = this.#bytes;
    const at = this.length;
    if (length < LONG) {
      for (let i = 0; i < length; i++) {
        const code = text.charCodeAt(i);
        if (code > 127 || IS_PLAIN[code] === 0) return false;
        bytes[at + i] = code;
      }
    } else if (PLAIN.test(text)) bytes.write(text, at, "latin1");
    else return false;
    if (length > 0 && (bytes[at] === SPACE || bytes[at + length - 1] === SPACE)) return false;
    this.length += length;
    return true;
  }

  /** The text is escaped already. */
  write(xml: string): void {
    this.#makeRoom(xml.length * 3);
    this.length += this.#bytes.write(xml, this.length);
  }

  /** Puts this before what has been written from `at` on. */
  insert(at: number, ascii: string): void {
    this.#makeRoom(ascii.length);
    this.#bytes.copyWithin(at + ascii.length, at, this.length);
    for (let i = 0; i < ascii.length; i++) this.#bytes[at + i] = ascii.charCodeAt(i);
    this.length += ascii.length;
  }

  /** Gives all that has been written, and starts anew. */
  take(): Buffer {
    const taken = Buffer.allocUnsafe(this.length);
    this.#bytes.copy(taken);
    this.length = 0;
    return taken;
  }

  #makeRoom(bytes: number): void {
    if (this.length + bytes <= this.#bytes.length) return;
    this.#bytes = Buffer.concat([this.#bytes], (this.length + bytes) * 2);
    this.#view = viewOf(this.#bytes);
  }
}

function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
