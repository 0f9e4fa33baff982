import { printable } from "./text.js";

/** Where the list separator is a semicolon, Excel starts a new cell after each one, quoted or not. */
const FORMULA = /^(?=\s*[=+\-@＝＋－＠])|;(?="?[=+\-@])/g;
const FORMULA_GUARD = /^'(?=\s*[=+\-@＝＋－＠])|(?<=;)'(?="?[=+\-@])/g;
/** Excel makes 7 of 007, and a date of 1-2 or mar-1. */
const NUMBER_LIKE =
  /^(?!.*@)\s*(?:[\d(.$€£]|(?:true|false)\s*$|(?:jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec)[a-z]{0,6}[ ./-]?\d)/is;

/** An apostrophe keeps a CSV cell from running as a formula. */
export function guardFormulas(text: string): string {
  return text.replace(FORMULA, "$&'");
}

/** For a CSV cell that must come back from Excel as it went. */
export function guardNumber(text: string): string {
  return NUMBER_LIKE.test(text) ? `'${text}` : text;
}

/** The value behind a cell that we wrote: without guards, and with the characters that `printable` spelt out. */
export function fromCell(cell: string): string {
  const bare = cell[0] === "'" && NUMBER_LIKE.test(cell.slice(1)) ? cell.slice(1) : cell.replace(FORMULA_GUARD, "");
  return bare.replace(/<U\+(10[0-9A-F]{4}|[0-9A-F]{4,5})>/g, (spelt, hex: string) => {
    const character = String.fromCodePoint(Number.parseInt(hex, 16));
    return printable(character) === spelt ? character : spelt;
  });
}
