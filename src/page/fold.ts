const LETTERS: Record<string, string> = {
  ß: "ss",
  æ: "ae",
  œ: "oe",
  ø: "o",
  ł: "l",
  đ: "d",
  ð: "d",
  þ: "th",
  ı: "i",
  ς: "σ",
  "’": "'",
};
const UNUSUAL = new RegExp(`[${Object.keys(LETTERS).join("")}]`, "g");

/** In lower case and without accents, so that muller finds Müller. */
export function fold(text: string): string {
  const lower = text.toLowerCase();
  if (!/[\u0080-\uffff]/.test(lower)) return lower;
  return lower
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .replace(UNUSUAL, (letter) => LETTERS[letter] ?? letter);
}

const UMLAUTS: Record<string, string> = { ä: "ae", ö: "oe", ü: "ue" };

/** With a second spelling of each name that has an umlaut, so that mueller finds Müller too. */
export function foldNames(names: string): string {
  if (!/[äöü]/i.test(names)) return fold(names);
  return fold(names.toLowerCase().replace(/[äöü]/g, (letter) => UMLAUTS[letter] ?? letter) + names);
}
