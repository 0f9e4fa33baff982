import type { DirectoryObject } from "../object.js";
import { RepeatIndex } from "./repeats.js";

const TELLING = [
  "objectGUID",
  "dn",
  "objectClass",
  "sAMAccountName",
  "userPrincipalName",
  "mail",
  "mailNickname",
  "displayName",
  "cn",
] as const;

interface Repeats {
  /** The positions of each object that stands in several exports, in ascending order. */
  groups: number[][];
  /** Those whose names fit several others equally well. */
  ambiguous: number[];
}

/**
 * Finds which objects of several exports are one. Those that say most about who they are go first, whatever the order
 * of the files, so that a row with a single name is held against everybody whom it could mean.
 */
export function findRepeats(objects: readonly DirectoryObject[]): Repeats {
  /** All that tells who each is, at the position of its most telling copy. */
  const known = new Array<DirectoryObject | undefined>(objects.length);
  const index = new RepeatIndex(known);
  const groups = new Map<number, number[]>();
  const ambiguous: number[] = [];
  for (const [position, object] of [...objects.entries()].sort(([, a], [, b]) => strength(b) - strength(a))) {
    // Two that their own export has told apart stay apart.
    const twins = index.twinsOf(object).filter((twin) => groups.has(twin) || known[twin]?.source !== object.source);
    const [twin = position] = twins;
    if (twins.length > 1) {
      ambiguous.push(position);
      continue;
    }
    const first = known[twin];
    known[twin] = first ? withGapsFilled(first, object) : object;
    index.add(object, twin);
    if (first) groups.set(twin, [...(groups.get(twin) ?? [twin]), position]);
  }
  return {
    groups: [...groups.values()].map((group) => group.sort((a, b) => a - b)).sort(([a = 0], [b = 0]) => a - b),
    ambiguous,
  };
}

function strength({ dn, objectGUID, sAMAccountName, userPrincipalName }: DirectoryObject): number {
  return (dn ? 8 : 0) + (objectGUID ? 4 : 0) + (sAMAccountName ? 2 : 0) + (userPrincipalName ? 1 : 0);
}

function withGapsFilled(first: DirectoryObject, copy: DirectoryObject): DirectoryObject {
  const filled = { ...first };
  for (const name of TELLING) filled[name] ??= copy[name];
  if (filled.proxyAddresses.length === 0) filled.proxyAddresses = copy.proxyAddresses;
  return filled;
}
