import { quote, sameName } from "../common/text.js";
import { isMeasured } from "../directory/attributes.js";
import { dnKey, isWithin, parentDn, splitDn } from "../directory/dn.js";
import type { FurtherName } from "../directory/further.js";
import { isFurther } from "../directory/further.js";
import type { ChangeRecord, Modification } from "../read/records/record.js";
import { addSize, markLost, setAddresses } from "../read/records/record.js";
import { modifyFurther } from "./further.js";
import { addClass } from "./kind.js";
import type { DirectoryDraft, ObjectDraft } from "./object-draft.js";
import { compact } from "./object-draft.js";

/** Applies a change record as a directory would: whole, or not at all. Gives the reason where it is refused. */
export function applyChange(change: ChangeRecord, drafts: DirectoryDraft, kept: readonly FurtherName[]): string | null {
  if (change.type === "rename" && moveContents(change.dn, newDnOf(change), drafts)) return null;
  const { objects, index } = drafts;
  const position = index.positionOf(change.dn);
  const object = objects[position];
  if (!object) {
    if (change.type === "modify" && change.modifications.length === 0) return null;
    return objects.length > 0
      ? "no such object was read before it"
      : "no export was read before it; swap the files, so that the changes come last";
  }
  if (change.type === "delete") objects[position] = undefined;
  else if (change.type === "rename") {
    const dn = newDnOf(change);
    const occupant = objects[index.positionOf(dn)];
    if (occupant && occupant !== object) return `${quote(dn)} exists already`;
    object.dn = dn;
    index.add(object, position);
  } else {
    const modified = { ...object, sizes: object.sizes && { ...object.sizes } };
    for (const modification of change.modifications) {
      const { attribute } = modification;
      if (isFurther(attribute) && !kept.includes(attribute)) continue;
      const refusal = modify(modified, modification);
      if (refusal !== null) return refusal;
    }
    for (const attribute of change.lost) markLost(modified, attribute);
    compact(Object.assign(object, modified));
  }
  return null;
}

export function newDnOf(change: Extract<ChangeRecord, { type: "rename" }>): string {
  return [change.newRdn, change.newParent ?? parentDn(change.dn)].filter(Boolean).join(",");
}

/** Renaming an OU moves everything in it. */
function moveContents(from: string, to: string, { objects, index }: DirectoryDraft): boolean {
  if (!/^OU *=/i.test(from)) return false;
  const key = dnKey(from);
  const depth = splitDn(from).length;
  let moved = false;
  for (const position of index.positionsWithin(key)) {
    const object = objects[position];
    if (!object?.dn || !isWithin(dnKey(object.dn), key)) continue;
    object.dn = [...splitDn(object.dn).slice(0, -depth), to].join(",");
    index.add(object, position);
    moved = true;
  }
  return moved;
}

function modify(object: ObjectDraft, modification: Modification): string | null {
  const { type, attribute, values } = modification;
  if (attribute === "dn" || attribute === "cn" || attribute === "objectCategory") return null;
  if (isFurther(attribute)) modifyFurther(object, attribute, modification);
  else if (attribute === "objectClass") {
    if (type !== "delete") for (const value of values) addClass(object, value);
  } else if (isMeasured(attribute)) {
    if (type === "replace" || values.length === 0) addSize(object, attribute, -(object.sizes?.[attribute] ?? 0));
    addSize(object, attribute, type === "delete" ? -values.length : values.length);
  } else if (attribute === "proxyAddresses") {
    const result = edit(object.proxyAddresses, modification);
    if (typeof result === "string") return result;
    setAddresses(object, result);
  } else {
    const current = object[attribute];
    const result = edit(current === null ? [] : [current], modification);
    if (typeof result === "string") return result;
    if (result.length > 1) return `${attribute} has a value already`;
    object[attribute] = result[0] ?? null;
  }
  return null;
}

/** The new values, or why a directory would refuse. */
function edit(current: readonly string[], { type, attribute, values }: Modification): string[] | string {
  const given = values.filter((value) => value !== "");
  if (type === "replace") return given;
  if (type === "add") {
    const known = new Set(current.map((value) => value.toLowerCase()));
    const repeated = given.find((value) => known.has(value.toLowerCase()));
    return repeated === undefined ? [...current, ...given] : `${attribute} holds ${quote(repeated)} already`;
  }
  const left = given.length ? [...current] : [];
  for (const value of given) {
    const at = left.includes(value) ? left.indexOf(value) : left.findIndex((held) => sameName(held, value));
    if (at < 0) return `${attribute} does not hold ${quote(value)}`;
    left.splice(at, 1);
  }
  return left;
}
