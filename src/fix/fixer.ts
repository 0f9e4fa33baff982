import type { Finding } from "../check/rule.js";
import type { RuleId } from "../check/rule-list.js";
import { sameName } from "../common/text.js";
import { isPrimary } from "../directory/address.js";
import type { DirectoryObject } from "../directory/object.js";
import type { Model, Prediction } from "../result/prediction.js";

export const FIXABLE = [
  "userPrincipalName",
  "mail",
  "mailNickname",
  "displayName",
  "targetAddress",
  "proxyAddresses",
] as const;
export type Fixable = (typeof FIXABLE)[number];

/** New values for some of an object's attributes. */
export type Edit = Partial<Pick<DirectoryObject, Fixable>>;

export interface Situation {
  prediction: Prediction;
  /** The object's findings under this fixer's rules. */
  findings: readonly Finding[];
  model: Model;
  /** From an old UPN suffix to a verified one. */
  suffixes: ReadonlyMap<string, string>;
  /** Whether no other object in the export has this UPN or address. */
  isFree(name: string): boolean;
  /** The first nickname of the series base2, base3 and so on that is free. */
  numberedNickname(base: string): string;
}

/** A fixer only suggests. Whether the suggestion is free, harmless and safe is proved elsewhere. */
export interface Fixer {
  /** For the comment above the change. */
  why: string;
  rules: readonly RuleId[];
  /** Offered without --unsafe-fixes, wherever the proof shows it to be safe. */
  maybeSafe?: boolean;
  /** Which objects it is worth trying on even though they have no finding. */
  tidies?(object: DirectoryObject): boolean;
  suggest(situation: Situation): Edit | null;
}

export function valuesOf(object: Edit, attribute: Fixable): readonly string[] {
  const value = object[attribute] ?? [];
  return typeof value === "string" ? [value] : value;
}

export interface Difference {
  attribute: Fixable;
  deleted: string[];
  added: string[];
}

export function differences(before: DirectoryObject, after: DirectoryObject): Difference[] {
  const without = (values: readonly string[], others: readonly string[]) => {
    const known = new Set(others);
    return values.filter((value) => !known.has(value));
  };
  return FIXABLE.filter((attribute) => before[attribute] !== after[attribute])
    .map((attribute) => {
      const [old, fresh] = [valuesOf(before, attribute), valuesOf(after, attribute)];
      return { attribute, deleted: without(old, fresh), added: without(fresh, old) };
    })
    .filter(({ deleted, added }) => deleted.length + added.length > 0);
}

/**
 * Rewrites proxy addresses as a change record would: new values come last. A directory holds no two values that
 * differ only in case, so of two such the primary stays, or else the one that was there.
 */
export function rewriteAddresses(proxies: readonly string[], rewrite: (proxy: string) => string | null): string[] {
  const rewritten = proxies.map(rewrite);
  let result = proxies.filter((proxy, i) => rewritten[i] === proxy);
  rewritten.forEach((proxy, i) => {
    if (proxy && proxy !== proxies[i]) result = withAddress(result, proxy);
  });
  return result;
}

export function withAddress(proxies: readonly string[], proxy: string): string[] {
  const twin = proxies.find((other) => sameName(other, proxy));
  if (twin !== undefined && (isPrimary(twin) || !isPrimary(proxy))) return [...proxies];
  return [...proxies.filter((other) => !sameName(other, proxy)), proxy];
}
