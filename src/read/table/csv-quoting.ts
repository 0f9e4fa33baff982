/** Repairs of quoting that csv-parse has no safe option for. Each takes and gives blocks of whole lines. */
export type Repair = (block: string) => string;

/**
 * AdFind writes a quote as \" and leaves other backslashes alone, so csv-parse's escape option would damage DNs.
 * A backslash before a closing quote, or before a doubled one, is no escape.
 */
export function doubleBackslashedQuotes(delimiter: string): Repair {
  const literal = `\\x${delimiter.charCodeAt(0).toString(16).padStart(2, "0")}`;
  const endOfCell = `(?:${literal}(?:["\\n]|${literal})|\\n)`;
  const escaped = new RegExp(`\\\\"(?!${endOfCell}|"(?!${endOfCell}))`, "g");
  return (block) => block.replace(escaped, '""');
}

/** Removes spaces outside the quotes. csv-parse's trim would also take bytes that are part of a character. */
export function dropPaddingAroundQuotes(delimiter: string): Repair {
  let inside = false;
  const unpad = (line: string) => line.split(delimiter).map(trimSpaces).join(delimiter);
  return (block) => {
    const parts = block.split('"').map((part, index) => {
      if (index > 0) inside = !inside;
      return inside ? part : part.split("\n").map(unpad).join("\n");
    });
    return parts.join('"');
  };
}

function trimSpaces(text: string): string {
  let [start, end] = [0, text.length];
  while (text[start] === " ") start++;
  while (end > start && text[end - 1] === " ") end--;
  return text.slice(start, end);
}
