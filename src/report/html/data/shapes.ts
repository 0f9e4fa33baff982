/**
 * What is said of one user is said of thousands, but for a few names. A shape is such a text with a control character
 * in place of each name, so a page holds it once. The texts are JSON or printable, and have no such characters.
 */
const [FIRST_SLOT, LAST_SLOT] = [0x0b, 0x1f];
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are the slots
const SLOT = /[\x0b-\x1f]/g;
const SHORTEST = 3;
/** To search for a long value that repeats itself takes the square of its length. */
const LONGEST = 1024;

/** Any choice of values gives the same text back; a good one only makes the page smaller. */
export function chooseValues(candidates: readonly (string | null)[]): string[] {
  const values = new Set<string>();
  for (const value of candidates)
    if (value !== null && value.length >= SHORTEST && value.length <= LONGEST) values.add(value);
  return [...values].slice(0, LAST_SLOT - FIRST_SLOT + 1).map((value) => JSON.stringify(value).slice(1, -1));
}

export function toShape(text: string, values: readonly string[]): string {
  const longestFirst = [...values.entries()].sort((a, b) => b[1].length - a[1].length);
  return longestFirst.reduce((shape, [i, value]) => shape.replaceAll(value, String.fromCharCode(FIRST_SLOT + i)), text);
}

export function fillShape(shape: string, values: readonly string[]): string {
  return shape.replace(SLOT, (slot) => values[slot.charCodeAt(0) - FIRST_SLOT] ?? "");
}
