import iconv from "iconv-lite";

/** Code page 437 has the same letters as 850 wherever it has letters that names use. */
const CANDIDATES = ["windows-1252", "cp850"] as const;
type CodePage = (typeof CANDIDATES)[number];

const COMMON = "éèüöäßáíóñçøåúêëãô";
const VOWEL = /[aeiou]/i;
const LOWER = /\p{Ll}/u;
const UPPER = /\p{Lu}/u;

/** How much a character looks like part of a name, between these neighbours. */
function plausibility(before: string, character: string, after: string): number {
  const common = COMMON.includes(character.toLowerCase()) ? 1 : 0;
  // These two share a byte, and so do the no-break space and á.
  if (character === "ß") return VOWEL.test(before) || "äöü".includes(before) ? 4 : 0;
  if (character === "\u00a0") return LOWER.test(after) ? 0 : 2;
  if (character === "’") return /\p{L}/u.test(before) ? 3 : 0;
  if (character === "ƒ") return -2;
  if (LOWER.test(character)) return UPPER.test(after) ? 0 : 2 + common;
  if (UPPER.test(character)) return LOWER.test(before) ? -1 : 1 + common;
  return character === "–" && before === " " ? 2 : -2;
}

/** Every byte decodes in both pages without an error, so only what the text reads like can choose. */
export function guessCodePage(sample: Buffer): CodePage {
  const [ansi = 0, oem = 0] = CANDIDATES.map((page) => {
    const text = iconv.decode(sample, page);
    let score = 0;
    for (const { index } of text.matchAll(/[^\p{ASCII}]/gu)) {
      score += plausibility(text[index - 1] ?? " ", text[index] ?? " ", text[index + 1] ?? " ");
    }
    return score;
  });
  return oem > ansi ? "cp850" : "windows-1252";
}
