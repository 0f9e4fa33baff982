import type { CheckedDirectory } from "../../check/checked-directory.js";
import { fromCell } from "../../common/cell-guards.js";
import { differOnlyInLostLetters, hasLostLetters, quote } from "../../common/text.js";
import { trimProxy } from "../../directory/address.js";
import { dnKey } from "../../directory/dn.js";
import type { DirectoryObject } from "../../directory/object.js";
import { commonNameOf, isEnabled } from "../../directory/object.js";
import { valuesOf } from "../../directory/operation.js";
import type { PlanRow } from "../../result/fix-plan.js";
import type { ApprovedRow, RowFault } from "../../result/reviewed-plan.js";
import { isExact, objectionTo } from "../proof/objections.js";
import { faultIn } from "./row-fault.js";

/** An approved row, in terms of today's export. */
export interface BoundRow extends PlanRow {
  number: number;
  hidden: boolean;
}

const AS_UTF8 = "save the plan as .xlsx or as CSV UTF-8";

/** Finds each row's object and old value. A row that is stale, or wrong in itself, gives a fault instead. */
export function bindRows(rows: readonly ApprovedRow[], { predictions, model }: CheckedDirectory) {
  const keyOf = (dn: string) => dnKey(fromCell(dn).trimStart());
  const byDn = new Map<string, DirectoryObject | undefined>(rows.map(({ dn }) => [keyOf(dn), undefined]));
  const byGuid = new Map<string | null, DirectoryObject | undefined>(rows.map((row) => [row.objectGUID, undefined]));
  byGuid.delete(null);
  for (const { object } of predictions) {
    if (object.dn !== null && byDn.has(dnKey(object.dn))) byDn.set(dnKey(object.dn), object);
    if (byGuid.has(object.objectGUID)) byGuid.set(object.objectGUID, object);
  }
  const bound: BoundRow[] = [];
  const faults: RowFault[] = [];
  for (const row of rows) {
    const { number, hidden, attribute, safe, why, rules } = row;
    const object = byDn.get(keyOf(row.dn)) ?? byGuid.get(row.objectGUID);
    if (!object) {
      const hint = hasLostLetters(row.dn) ? `; if letters were lost, ${AS_UTF8}` : "";
      faults.push({ number, message: `the row is stale: no object in scope is ${quote(row.dn)}${hint}` });
      continue;
    }
    const from = findOldValue(row, object);
    const to = readNewValue(row, from ?? null, object);
    const operation = { attribute, from: from ?? null, to };
    const fault =
      whyStale(row, object, byDn.get(keyOf(row.dn)) === object) ??
      (from === undefined ? describeChanged(row, object, to) : null) ??
      (to !== null && hasLostLetters(to) && !hasLostLetters(from ?? "")
        ? `the new value seems to have lost letters: ${AS_UTF8}`
        : null) ??
      (from === to ? null : objectionTo(operation, object, model));
    if (fault)
      faults.push(faultIn({ number, object, attribute, from: from ?? (fromCell(row.oldValue) || null), to }, fault));
    else if (from !== to) {
      bound.push({
        ...operation,
        number,
        hidden,
        object,
        apply: true,
        safe,
        choice: false,
        change: number,
        why,
        rules,
        others: [],
      });
    }
  }
  return { bound, faults };
}

function whyStale(row: ApprovedRow, object: DirectoryObject, dnFits: boolean): string | null {
  const dn = object.dn ?? "";
  if (!dnFits && !differOnlyInLostLetters(row.dn, dn)) return `the row is stale: the object is now ${quote(dn)}`;
  if (row.objectGUID !== null && object.objectGUID !== null && row.objectGUID !== object.objectGUID) {
    return "the row is stale: its DN now belongs to an object with another objectGUID";
  }
  const enabled = isEnabled(object);
  if (row.enabled !== null && enabled !== null && row.enabled !== enabled) {
    return `the row is stale: the account has been ${enabled ? "enabled" : "disabled"} since the plan was made`;
  }
  return isExact(object) ? null : "the export does not give this object's DN or values exactly";
}

/** Undefined where the object does not have it. A spreadsheet may have trimmed the cell, or lost letters of it. */
function findOldValue({ attribute, oldValue }: ApprovedRow, object: DirectoryObject): string | null | undefined {
  const values = valuesOf(object, attribute);
  const meant = fromCell(oldValue);
  const only = (fits: (value: string) => boolean) => (values.filter(fits).length === 1 ? values.find(fits) : undefined);
  if (oldValue === "" && (attribute === "proxyAddresses" || values.length === 0)) return null;
  return (
    values.find((value) => value === meant || value === oldValue) ??
    only((value) => value.trim() === meant) ??
    only((value) => differOnlyInLostLetters(value, meant))
  );
}

function readNewValue(
  { attribute, newValue }: ApprovedRow,
  from: string | null,
  object: DirectoryObject,
): string | null {
  const meant = fromCell(newValue);
  if (meant === from) return from;
  // These two are copied from the object, whatever they hold, so the object knows best how they are spelt.
  const copies = [from?.trim(), attribute === "displayName" && commonNameOf(object)?.trim()];
  const copy = copies.find((value) => value && (value === newValue || differOnlyInLostLetters(value, meant)));
  return copy || (attribute === "proxyAddresses" ? trimProxy(meant) : meant.trim()) || null;
}

function describeChanged({ attribute }: ApprovedRow, object: DirectoryObject, to: string | null): string {
  const values = valuesOf(object, attribute);
  if (to !== null && values.includes(to)) return "the row is stale: the export has the new value already";
  return attribute === "proxyAddresses"
    ? "the row is stale: the object no longer has the old value"
    : `the row is stale: in the export the value is ${quote(values[0] ?? null)}`;
}
