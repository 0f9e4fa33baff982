/** Control and formatting characters, lone surrogates, and the code points that XML forbids. */
const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\ufffe\uffff]/gu;
const PLAIN = /^[ -~]*$/;
const QUOTE_LIMIT = 200;

export function isPlainAscii(text: string): boolean {
  return PLAIN.test(text);
}

export function codePoint(character: string): string {
  return `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
}

/** Spells out the characters that would hide, reorder or drive whatever shows them. */
export function printable(text: string): string {
  return isPlainAscii(text) ? text : text.replace(UNPRINTABLE, (character) => `<${codePoint(character)}>`);
}

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).replace(/[\ud800-\udbff]$/, "")}…` : text;
}

/** A value from the export, as it stands in a sentence. */
export function quote(value: string | null): string {
  return value === null ? "nothing" : `"${printable(shorten(value, QUOTE_LIMIT))}"`;
}

/** Names the character at an index, with its position as a person would count it. */
export function describeCharacter(text: string, index: number): string {
  const character = String.fromCodePoint(text.codePointAt(index) ?? 0);
  const position = `at position ${[...text.slice(0, index)].length + 1}`;
  if (character === " ") return `a space (U+0020) ${position}`;
  if (/[\u0300-\u034e]/.test(character)) return `the combining accent ${codePoint(character)} ${position}`;
  if (/[\p{C}\p{Z}\p{M}]/u.test(character)) return `the invisible character ${codePoint(character)} ${position}`;
  return `the character "${character}"${isPlainAscii(character) ? "" : ` (${codePoint(character)})`} ${position}`;
}

export function sameName(a: string | null, b: string | null): boolean {
  if (a === b) return true;
  if (a === null || b === null || a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) {
    const one = a.charCodeAt(i);
    const other = b.charCodeAt(i);
    // Most names differ early, in a letter that is not just the other's capital.
    if (one !== other && (one | other) < 0x80 && (one | 0x20) !== (other | 0x20)) return false;
  }
  return a.toLowerCase() === b.toLowerCase();
}

/** Encoders write ? or U+FFFD for a letter that they cannot. */
export function hasLostLetters(text: string): boolean {
  return /[?\ufffd]/.test(text);
}

/** What an ASCII export makes of a name. */
export function withLettersLost(text: string): string {
  return text.replace(/[^ -~]/g, "?").toLowerCase();
}

/** Whether one may be what an export has left of the other, or both of a third. */
export function differOnlyInLostLetters(a: string, b: string): boolean {
  return (hasLostLetters(a) || hasLostLetters(b)) && withLettersLost(a) === withLettersLost(b);
}

export function formatNumber(number: number): string {
  return String(number).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function count(number: number, singular: string, plural = `${singular}s`): string {
  return `${formatNumber(number)} ${number === 1 ? singular : plural}`;
}

export function listOf(items: readonly string[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} and ${items.at(-1)}`;
}

/** As "a, b and 7 others". */
export function listSome(items: readonly string[], most: number): string {
  return listOf(items.length > most ? [...items.slice(0, most), count(items.length - most, "other")] : items);
}

/** The first three, quoted, "and more" where there are. */
export function quoteSome(items: readonly string[]): string {
  const some = items.slice(0, 3).map((item) => quote(item));
  return listOf(items.length > some.length ? [...some, "more"] : some);
}

export function bytesFromHex(hex: string): Uint8Array {
  return Uint8Array.from(hex.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
}

const SHORTEST_VIEW = 13;

/** A substring would hold all that it was cut from in memory. V8 copies a short one, and the result of a join. */
export function detached(text: string): string {
  return text.length < SHORTEST_VIEW ? text : [text[0], text.slice(1)].join("");
}

/** V8 keeps a sentence as the tree of its parts, which is larger, until something reads it. */
export function inOnePiece(sentence: string): string {
  return sentence.trimEnd();
}
