import { quote, sameName } from "../common/text.js";
import { dnKey, isWithin, parentDn, splitDn } from "../directory/dn.js";
import type { DirectoryObject } from "../directory/object.js";
import type { ChangeRecord, Modification } from "../read/ldif/change-record.js";
import type { ExportLog } from "../read/records/export-log.js";
import { addSize, canonicalValue, isMeasured, setAddresses } from "../read/records/values.js";
import { compact, type DirectoryBuilder } from "./assembler.js";
import { addClass, kindOf } from "./kind.js";

/** Applies a change record as a directory would: whole, or not at all. */
export function applyChange(change: ChangeRecord, directory: DirectoryBuilder, log: ExportLog): void {
  log.changes++;
  const refusal = tryChange(change, directory, log);
  if (refusal === null) return;
  const message = `the change to ${quote(change.dn)} was not applied: ${refusal}. Predictions show the directory without it.`;
  log.warn("change-not-applied", message, change.line);
}

function tryChange(change: ChangeRecord, directory: DirectoryBuilder, log: ExportLog): string | null {
  const position = directory.identities.positionOf(change.dn);
  const object = directory.objects[position];
  if (!object || object.kind === "other") {
    if (change.type === "rename" && moveContents(change.dn, newDnOf(change), directory)) return null;
    const harmless = directory.isOther(change.dn) || (change.type === "modify" && change.modifications.length === 0);
    return harmless ? null : "no such object was read before it";
  }
  if (change.type === "delete") directory.objects[position] = undefined;
  else if (change.type === "rename") {
    const dn = newDnOf(change);
    const occupant = directory.objects[directory.identities.positionOf(dn)];
    if (occupant && occupant !== object) return `${quote(dn)} exists already`;
    object.dn = dn;
    directory.identities.add(object, position);
  } else {
    const draft = { ...object, sizes: object.sizes && { ...object.sizes } };
    for (const modification of change.modifications) {
      const refusal = modify(draft, modification, log);
      if (refusal !== null) return refusal;
    }
    compact(Object.assign(object, draft));
  }
  return null;
}

function newDnOf(change: Extract<ChangeRecord, { type: "rename" }>): string {
  return [change.newRdn, change.newParent ?? parentDn(change.dn)].filter(Boolean).join(",");
}

/** Renaming an OU moves everything in it. */
function moveContents(from: string, to: string, directory: DirectoryBuilder): boolean {
  if (!/^OU *=/i.test(from)) return false;
  const key = dnKey(from);
  const depth = splitDn(from).length;
  let moved = false;
  directory.objects.forEach((object, position) => {
    if (!object?.dn || !isWithin(dnKey(object.dn), key)) return;
    object.dn = [...splitDn(object.dn).slice(0, -depth), to].join(",");
    directory.identities.add(object, position);
    moved = true;
  });
  return moved;
}

function modify(object: DirectoryObject, modification: Modification, log: ExportLog): string | null {
  const { type, attribute, values } = modification;
  if (attribute === "dn" || attribute === "cn" || attribute === "objectCategory") return null;
  if (attribute === "objectClass") {
    if (type !== "delete") for (const value of values) addClass(object, value);
    object.kind = kindOf(object);
  } else if (isMeasured(attribute)) {
    if (type === "replace" || values.length === 0) addSize(object, attribute, -(object.sizes?.[attribute] ?? 0));
    addSize(object, attribute, type === "delete" ? -values.length : values.length);
  } else if (attribute === "proxyAddresses") {
    const result = edit(object.proxyAddresses, modification);
    if (typeof result === "string") return result;
    setAddresses(object, result);
  } else if (attribute === "givenName" || attribute === "sn") {
    // Only over-long ones were kept, so the old value cannot be checked.
    object[attribute] = type === "delete" ? null : (values[0] ?? null);
  } else {
    const current = object[attribute];
    const canonical = values.map((value) => canonicalValue(object, attribute, value, log) ?? "");
    const result = edit(current === null ? [] : [current], { type, attribute, values: canonical });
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
