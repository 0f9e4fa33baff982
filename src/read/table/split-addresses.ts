const KNOWN_TYPES = "smtp|sips?|x500|x400|eum|spo|ex|msmail|ms|ccmail|notes|gwise|fax|rfax|mrs";

/**
 * A separator counts only before `type:`, because X400, X500 and CCMAIL values hold all of them. DDA: is a part
 * of an X400 value. A space or a percent sign is weak evidence, so it counts only before a type we know.
 */
const BOUNDARY = new RegExp(
  `(?=[ ;,|%])(?:(?: {0,8}[;,|] {1,8}|[;,|])(?=(?!dda:)=?[a-z][a-z0-9]{0,31}:)|(?: {1,8}|%)(?=(?:${KNOWN_TYPES}):))`,
  "gi",
);

/** The same separators, before a whole address that has no prefix. */
const BEFORE_BARE_ADDRESS = /[;,|] {0,8}(?=[^\s;,|:=/@]{1,64}@[^\s;,|:=/@]{1,255}(?:$|[\s;,|]))/;

/** A + may be part of an address before its @, but never of a domain or just before a type. */
const PLUS = new RegExp(`\\+(?=(?:${KNOWN_TYPES}):)|(?<=@[\\w.-]{1,255})\\+(?=[^\\s@]{1,64}@)`, "gi");

/** Puts a line break for each + that stands between two addresses. */
export function splitAtPlus(cell: string): string {
  return cell.includes("+") ? cell.replace(PLUS, "\n") : cell;
}

/** Whether something other than + divides the cell. */
export function hasSeparator(cell: string): boolean {
  if (cell.includes("\n")) return true;
  const lines = splitAtPlus(cell);
  return splitAddresses(lines).addresses.length > lines.split("\n").length;
}

export interface Split {
  addresses: string[];
  /** More than one kind of separator was found, so one of them may really be part of a value. */
  mixed: boolean;
}

/** Splits a cell that a script has joined with `;`, `,`, `|`, a space or a line break. */
export function splitAddresses(cell: string): Split {
  const addresses: string[] = [];
  let separators = "";
  const unbraced = cell.startsWith("{") && cell.endsWith("}") ? cell.slice(1, -1) : cell;
  for (const line of unbraced.split("\n")) {
    let start = 0;
    BOUNDARY.lastIndex = 0;
    for (let match = BOUNDARY.exec(line); match; match = BOUNDARY.exec(line)) {
      let piece = line.slice(start, match.index);
      let separator = match[0].trim() || " ";
      // An X400 value ends in a semicolon of its own, so here the space alone separates.
      if (match[0] === "; " && /^x400:/i.test(piece) && !piece.endsWith(";")) {
        piece += ";";
        separator = "";
      }
      if (!separators.includes(separator)) separators += separator;
      splitBare(piece, separators === " ", addresses);
      start = BOUNDARY.lastIndex;
    }
    splitBare(line.slice(start), separators === " ", addresses);
  }
  return { addresses, mixed: separators.length > 1 };
}

/** An address without a prefix has stuck to the value before it. */
function splitBare(piece: string, spaceJoined: boolean, addresses: string[]): void {
  let rest = piece;
  if (/^(?!smtp:|sips?:)=?[a-z][a-z0-9]{0,31}:/i.test(piece)) {
    const match =
      piece.includes("@") && (BEFORE_BARE_ADDRESS.exec(piece) ?? (spaceJoined && / (?=[^\s=/@]{1,64}@)/.exec(piece)));
    const typed = match ? piece.slice(0, match.index) : piece;
    addresses.push(/^x500:/i.test(typed) ? typed.replace(/[;|]$/, "") : typed);
    if (!match) return;
    rest = piece.slice(match.index + match[0].length);
  }
  if (!/[;,| ]/.test(rest)) {
    if (rest) addresses.push(rest);
    return;
  }
  // Before the @ a separator is a fault in the address; after it, the start of the next.
  let current = "";
  let complete = false;
  const parts = rest.split(/([;,| ]+)/);
  for (let i = 0; i < parts.length; i += 2) {
    const word = parts[i] ?? "";
    const separator = parts[i + 1] ?? "";
    const next = parts[i + 2] ?? "";
    current += word;
    complete ||= word.includes("@");
    const strong = /[;|]/.test(separator) && !next.includes("=");
    const ends = next.includes("@") || strong || (next === "" && separator.trim() !== "");
    if (complete ? ends : current === "" ? separator.trim() !== "" : strong && !current.includes(":")) {
      if (current) addresses.push(current);
      current = "";
      complete = false;
    } else current += separator;
  }
  if (current.trim()) addresses.push(current);
}
