const encoder = new TextEncoder();

/** A name in lower case as UTF-8, four bytes to a word. The first word is its length in bytes. */
export interface PackedName {
  words: Int32Array;
  /** How many of the words are the name's. */
  size: number;
  /** Equal for equal names, and seldom for others. */
  fingerprint: number;
}

/** Callers often ask for one name twice running. */
let lastName: string | undefined;
const last: PackedName = { words: new Int32Array(257), size: 0, fingerprint: 0 };
let bytes = new Uint8Array(last.words.buffer, 4);

/** The result holds until the next call. An audit packs some thirty names for each object, so it works on whole words. */
export function packName(name: string): Readonly<PackedName> {
  if (name === lastName) return last;
  let length = encode(name);
  if (length !== name.length) length = encode(name.toLowerCase());
  const { words } = last;
  const size = 1 + ((length + 3) >> 2);
  let fingerprint = 0x2545f491 ^ length;
  words[0] = length;
  for (let i = 1; i < size; i++) {
    const word = lowerAscii(words[i] ?? 0);
    words[i] = word;
    fingerprint = mix(fingerprint ^ word);
  }
  lastName = name;
  last.size = size;
  last.fingerprint = fingerprint;
  return last;
}

/** Leaves the name in `bytes`, padded with zeros to a whole word, and gives its length. */
function encode(name: string): number {
  if (name.length * 3 + 4 > bytes.length) {
    last.words = new Int32Array(name.length + 2);
    bytes = new Uint8Array(last.words.buffer, 4);
  }
  const { written } = encoder.encodeInto(name, bytes);
  for (let i = written; i % 4 !== 0; i++) bytes[i] = 0;
  return written;
}

/** Turns A-Z into a-z in four bytes at once. The sums carry into a byte's top bit from A, and from beyond Z. */
function lowerAscii(word: number): number {
  const sevenBits = word & 0x7f7f7f7f;
  const capitals = (sevenBits + 0x3f3f3f3f) & ~(sevenBits + 0x25252525) & ~word & 0x80808080;
  return word | (capitals >>> 2);
}

/** Two rounds, so that a difference in one word cannot be undone by one in the next. */
function mix(value: number): number {
  let mixed = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0x846ca68b);
  return mixed ^ (mixed >>> 16);
}
