import { PreflightError } from "../../common/error.js";
import { didYouMean } from "../../common/suggest.js";
import type { Attribute, SignInAttribute } from "../../directory/attributes.js";
import { attributesByName, HEADER_SYNONYMS } from "../../directory/attributes.js";

/** What a column can hold. The primary address alone is no attribute, but scripts export it. */
export type Field = Attribute | "primarySmtpAddress";

/** Headers as headerKey spells them. Where a file has several for one field, the first with a value counts. */
const SYNONYMS: (readonly [string, Field])[] = [
  ...HEADER_SYNONYMS,
  ["primarysmtpaddress", "primarySmtpAddress"],
  ["primarysmtp", "primarySmtpAddress"],
];

const NAMES_AN_OBJECT = new Set<Field>([
  "dn",
  "sAMAccountName",
  "userPrincipalName",
  "mail",
  "proxyAddresses",
  "primarySmtpAddress",
  "alternateId",
]);

export interface KnownColumn {
  index: number;
  field: Field;
  /** Lower is better. */
  rank: number;
}

export function headerKey(header: string): string {
  return header.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

/** Knows which headers mean which attribute: LDAP's names, their usual synonyms, and the user's --column. */
export class HeaderNames {
  readonly #fields = new Map<string, Omit<KnownColumn, "index">>();
  /** Headers from --column that no table has shown yet, by key. */
  readonly unseen = new Map<string, string>();

  constructor(signIn: SignInAttribute, overrides: Record<string, string> = {}) {
    const names = new Map<string, Field>();
    for (const [name, attribute] of attributesByName(signIn)) names.set(headerKey(name), attribute);
    for (const [synonym, field] of SYNONYMS) if (!names.has(synonym)) names.set(synonym, field);
    for (const [key, field] of names) this.#fields.set(key, { field, rank: this.#fields.size + 1 });
    for (const [attribute, header] of Object.entries(overrides)) {
      const field = names.get(headerKey(attribute));
      if (field === undefined) {
        const hint = didYouMean(attribute, new Set(names.values()));
        throw new PreflightError(`--column ${attribute}=${header}: "${attribute}" is not an attribute we read.${hint}`);
      }
      this.#fields.set(headerKey(header), { field, rank: 0 });
      this.unseen.set(headerKey(header), header);
    }
  }

  /** The known columns of a header row, best first; none if they could not name an object. */
  columnsOf(cells: readonly string[]): KnownColumn[] {
    const known = cells.flatMap((cell, index) => {
      const match = this.#match(cell);
      return match ? [{ index, ...match }] : [];
    });
    const overridden = new Set(known.filter(({ rank }) => rank === 0).map(({ field }) => field));
    const columns = known.filter(({ field, rank }) => rank === 0 || !overridden.has(field));
    return columns.some(({ field }) => NAMES_AN_OBJECT.has(field)) ? columns.sort((a, b) => a.rank - b.rank) : [];
  }

  knows(header: string): boolean {
    return this.#match(header) !== undefined;
  }

  #match(cell: string): Omit<KnownColumn, "index"> | undefined {
    if (cell.length > 200) return undefined;
    const key = headerKey(cell);
    // Some scripts spread the addresses over ProxyAddress1, ProxyAddress2 and so on.
    return this.#fields.get(key) ?? this.#fields.get(key.replace(/^(proxyaddress(?:es)?)\d+$/, "$1"));
  }
}
