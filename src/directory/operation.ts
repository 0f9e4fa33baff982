import { groupBy } from "../common/collections.js";
import { copyObject } from "./copy-object.js";
import { supplierOf } from "./identity.js";
import type { DirectoryObject, Join } from "./object.js";

export const FIXABLE = [
  "userPrincipalName",
  "mail",
  "mailNickname",
  "displayName",
  "targetAddress",
  "proxyAddresses",
] as const;

export type Fixable = (typeof FIXABLE)[number];

/** One value becomes another. A null `from` adds a value, and a null `to` removes one. */
export interface Operation {
  readonly attribute: Fixable;
  readonly from: string | null;
  readonly to: string | null;
}

export function valuesOf(object: DirectoryObject, attribute: Fixable): readonly string[] {
  const value = object[attribute] ?? [];
  return typeof value === "string" ? [value] : value;
}

/** On an identity, each operation is also done on the object that supplies the value. */
export function applyOperations(object: DirectoryObject, operations: readonly Operation[]): DirectoryObject {
  const edited = copyObject(object);
  for (const { attribute, to } of operations) if (attribute !== "proxyAddresses") edited[attribute] = to;
  const onAddresses = operations.filter(({ attribute }) => attribute === "proxyAddresses");
  if (onAddresses.length > 0) edited.proxyAddresses = applyToAddresses(object.proxyAddresses, onAddresses);
  if (object.join) edited.join = applyToMembers(object, object.join, operations);
  return edited;
}

function applyToMembers(identity: DirectoryObject, join: Join, operations: readonly Operation[]): Join {
  const bySupplier = groupBy(operations, ({ attribute }) => supplierOf(identity, attribute));
  const members = join.members.map((member) => {
    const own = bySupplier.get(member);
    return own ? applyOperations(member, own) : member;
  });
  return { ...join, members, lead: members[join.members.indexOf(join.lead)] ?? join.lead };
}

/** As in a directory, new values come last. */
export function applyToAddresses(proxies: readonly string[], operations: readonly Operation[]): string[] {
  const removed = new Set(operations.map(({ from }) => from));
  return proxies.filter((proxy) => !removed.has(proxy)).concat(operations.flatMap(({ to }) => to ?? []));
}

/** The effect of operations done in turn: A to B and then B to C is A to C, and there and back is nothing. */
export function combine(operations: readonly Operation[]): Operation[] {
  return combineWith(operations, ({ from }, { attribute, to }) => ({ attribute, from, to }));
}

export function combineWith<Item extends Operation>(
  operations: readonly Item[],
  chain: (earlier: Item, later: Item) => Item,
): Item[] {
  const combined: Item[] = [];
  for (const later of operations) {
    const { attribute, from } = later;
    const at = combined.findIndex(
      (earlier) =>
        earlier.attribute === attribute && earlier.to === from && (from !== null || attribute !== "proxyAddresses"),
    );
    const [earlier] = at < 0 ? [] : combined.splice(at, 1);
    const net = earlier ? chain(earlier, later) : later;
    if (net.from !== net.to) combined.push(net);
  }
  return combined;
}
