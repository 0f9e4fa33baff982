import { append } from "../../common/collections.js";
import { copyObject } from "../copy-object.js";
import type { DirectoryObject } from "../object.js";
import { hasSoundDn } from "./evidence.js";
import { ACROSS_EXPORTS } from "./keys.js";
import { RepeatIndex } from "./repeats.js";
import { isDoubtfulMatch } from "./same-object.js";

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

interface Copy<Item = DirectoryObject> {
  object: Item;
  position: number;
  strength: number;
}

interface Repeats<Item> {
  /** The copies of each object that stands in several exports, in the order of the input. */
  groups: Several<Item>[];
  /** Each record whose names fit several objects equally well, followed by one copy of each. */
  ambiguous: Several<Item>[];
  /** Each record without a DN, GUID or class that stays apart from objects with one of its names, followed by those. */
  nearMisses: Several<Item>[];
  /** Records that were matched on little, if at all. */
  doubtful: ReadonlySet<Item>;
}

/**
 * Finds which objects of several exports are one. Those that say most about who they are go first, whatever the order
 * of the files, so that a row with a single name is held against everybody whom it could mean.
 */
export function findRepeats<Item extends DirectoryObject>(objects: readonly Item[]): Repeats<Item> {
  /** All that tells who each is, at the position of its most telling copy. */
  const known = new Array<DirectoryObject | undefined>(objects.length);
  const index = new RepeatIndex(known, ACROSS_EXPORTS);
  /** The copies of each that has several, most telling first. */
  const groups = new Map<number, Copy<Item>[]>();
  const copies = objects.map((object, position) => ({ object, position, strength: strength(object) }));
  const copiesAt = (twin: number) => groups.get(twin) ?? copies.slice(twin, twin + 1);
  const withOthers = (object: Item, others: readonly number[]): Several<Item> => [
    object,
    ...others.flatMap((each) => objects[each] ?? []),
  ];
  const ambiguous: Several<Item>[] = [];
  const nearMisses: Several<Item>[] = [];
  /** These wait, since another row of their export may fit the object better. */
  const doubtful = new Set<Copy<Item>>();

  const place = (copy: Copy<Item>) => {
    const { object, position } = copy;
    const twins = index.twinsOf(object).filter((twin) => !isNamesake(copy, copiesAt(twin), doubtful.has(copy)));
    const [twin = position] = twins;
    const first = known[twin];
    if (twins.length > 1) ambiguous.push(withOthers(object, twins));
    else if (!first) {
      const others = saysLittle(object)
        ? index.namesakesOf(object).filter((each) => objects[each]?.source !== object.source)
        : [];
      if (others.length > 0) nearMisses.push(withOthers(object, others));
      known[position] = object;
      index.add(object, position);
    } else if (isDoubtfulMatch(first, object) && !doubtful.has(copy)) doubtful.add(copy);
    else {
      known[twin] = withGapsFilled(first, object);
      index.add(object, twin);
      groups.set(twin, copiesAt(twin));
      append(groups, twin, copy);
    }
  };
  for (const copy of copies.toSorted((a, b) => b.strength - a.strength)) place(copy);
  for (const copy of doubtful) place(copy);
  const inOrder = [...groups.values()].map((group) => group.sort(byPosition)).sort(([a], [b]) => byPosition(a, b));
  return {
    groups: inOrder.map((group) => objectsOf(group) as Several<Item>),
    ambiguous,
    nearMisses,
    doubtful: new Set(objectsOf([...doubtful])),
  };
}

function byPosition(a?: Copy, b?: Copy): number {
  return (a?.position ?? 0) - (b?.position ?? 0);
}

function objectsOf<Item>(copies: readonly Copy<Item>[]): Item[] {
  return copies.map(({ object }) => object);
}

/** Whether something speaks against a match by name. */
function isNamesake({ object, strength: own }: Copy, copies: readonly Copy[], isDoubtful: boolean): boolean {
  // Two that their own export has told apart stay apart.
  if (copies[0]?.object.source === object.source && copies.length === 1) return true;
  if (isDoubtful) return copies.some((copy) => copy.object.source === object.source);
  if (hasSoundDn(object) || object.objectGUID !== null) return false;
  for (const { object: copy, strength: theirs } of copies) {
    if (theirs <= own) break;
    if (copy.source === object.source) return true;
  }
  return false;
}

function saysLittle(object: DirectoryObject): boolean {
  return !hasSoundDn(object) && object.objectGUID === null && (object.objectClass ?? object.groupType) === null;
}

function strength(object: DirectoryObject): number {
  const { dn, objectGUID, sAMAccountName, userPrincipalName, mail } = object;
  const signs = [hasSoundDn(object), objectGUID, sAMAccountName, userPrincipalName, dn, mail];
  return signs.reduce((sum: number, sign) => sum * 2 + (sign ? 1 : 0), 0);
}

function withGapsFilled(first: DirectoryObject, copy: DirectoryObject): DirectoryObject {
  const filled = copyObject(first);
  for (const name of TELLING) filled[name] ??= copy[name];
  if (filled.proxyAddresses.length === 0) filled.proxyAddresses = copy.proxyAddresses;
  return filled;
}
