import anyAscii from "any-ascii";
import { isPlainAscii } from "../common/text.js";

/** Latin letters and their accents, invisible characters, and typographic hyphens and apostrophes. */
const LATIN = /^[ -~\p{Script=Latin}\p{Script=Inherited}\p{Cf}\u2010-\u2013\u2018\u2019\u02bc]*$/u;
const DIGRAPHS: Record<string, string> = { ä: "ae", ö: "oe", ü: "ue", ø: "oe", å: "aa" };

/** Null where it has letters of another script: their reading depends on a language that no export gives. */
export function withoutAccents(text: string): string | null {
  if (isPlainAscii(text)) return text;
  return LATIN.test(text) ? anyAscii(text.normalize()) : null;
}

/** As German and Danish write it without their own letters: mueller, soeren. */
export function withDigraphs(text: string): string | null {
  const spell = (letter: string) => {
    const digraph = DIGRAPHS[letter.toLowerCase()] ?? letter;
    return letter === letter.toLowerCase() ? digraph : digraph.replace(/^./, (first) => first.toUpperCase());
  };
  return withoutAccents(text.normalize().replace(/[äöüøå]/giu, spell));
}

/** Its ASCII spellings, in lower case. */
export function spellingsOf(text: string | null): string[] {
  if (!text) return [];
  const lower = text.toLowerCase();
  return isPlainAscii(lower) ? [lower] : [...new Set([withoutAccents(lower) ?? [], withDigraphs(lower) ?? []].flat())];
}
