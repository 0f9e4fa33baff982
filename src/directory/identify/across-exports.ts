import type { DirectoryObject } from "../object.js";
import { differ, RepeatIndex } from "./repeats.js";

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

type Several<Item> = [Item, ...Item[]];

interface Repeats<Item> {
  /** The copies of each object that stands in several exports, in the order of the input. */
  groups: Several<Item>[];
  /** Each record whose names fit several objects equally well, followed by those objects. */
  ambiguous: Several<Item>[];
}

/**
 * Finds which objects of several exports are one. Those that say most about who they are go first, whatever the order
 * of the files, so that a row with a single name is held against everybody whom it could mean.
 */
export function findRepeats<Item extends DirectoryObject>(objects: readonly Item[]): Repeats<Item> {
  /** All that tells who each is, at the position of its most telling copy. */
  const known = new Array<DirectoryObject | undefined>(objects.length);
  const index = new RepeatIndex(known);
  const groups = new Map<number, number[]>();
  const copiesAt = (twin: number) => (groups.get(twin) ?? [twin]).flatMap((position) => objects[position] ?? []);
  const ambiguous: Several<Item>[] = [];
  for (const [position, object] of [...objects.entries()].sort(([, a], [, b]) => strength(b) - strength(a))) {
    const twins = index.twinsOf(object).filter((twin) => !isNamesake(object, copiesAt(twin)));
    const [twin = position] = twins;
    if (twins.length > 1) {
      ambiguous.push([object, ...twins.flatMap(copiesAt)]);
      continue;
    }
    const first = known[twin];
    known[twin] = first ? withGapsFilled(first, object) : object;
    index.add(object, twin);
    if (first) groups.set(twin, [...(groups.get(twin) ?? [twin]), position]);
  }
  const inOrder = [...groups.values()].map((group) => group.sort((a, b) => a - b)).sort(([a = 0], [b = 0]) => a - b);
  return { groups: inOrder.map((group) => group.map((position) => objects[position]) as Several<Item>), ambiguous };
}

/** Whether something speaks against a match by name. */
function isNamesake(object: DirectoryObject, copies: readonly DirectoryObject[]): boolean {
  // Two that their own export has told apart stay apart.
  if (copies[0]?.source === object.source && copies.length === 1) return true;
  if (object.dn !== null || object.objectGUID !== null) return false;
  return copies.some(
    (copy) =>
      strength(copy) > strength(object) &&
      (copy.source === object.source ||
        (copy.dn === null && differ(copy.mail, object.mail) && differ(copy.displayName, object.displayName))),
  );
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
