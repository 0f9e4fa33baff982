import { groupBy } from "../../common/collections.js";
import { sameName } from "../../common/text.js";
import { isPrimary } from "../../directory/address.js";
import { applyOperations } from "../../directory/operation.js";
import type { Model } from "../../result/model.js";
import type { RowFault } from "../../result/reviewed-plan.js";
import { IdentityGuard } from "../proof/identity-guard.js";
import type { BoundRow } from "./bind-rows.js";
import { faultIn } from "./row-fault.js";

/** Leaves one row for each value, and finds the rows that cannot go into one change record together. */
export function reconcile(rows: readonly BoundRow[], model: Model): { kept: BoundRow[]; faults: RowFault[] } {
  const identities = new IdentityGuard(model);
  const kept: BoundRow[] = [];
  const faults: RowFault[] = [];
  for (const [object, own] of groupBy(rows, (row) => row.object)) {
    const chosen: BoundRow[] = [];
    for (const rivals of groupBy(own, valueKey).values()) {
      const [row, ...rest] = furthest(rivals);
      if (!row) continue;
      chosen.push(row);
      for (const other of rest.filter(({ to }) => to !== row.to)) {
        faults.push(faultIn(other, `row ${row.number} changes the same value, and only one of the two can be yes`));
      }
    }
    const after = applyOperations(object, chosen);
    const spellings = groupBy(after.proxyAddresses, (proxy) => proxy.toLowerCase());
    for (const row of chosen) {
      const twins = row.attribute === "proxyAddresses" && row.to !== null && spellings.get(row.to.toLowerCase());
      if (twins && twins.length > 1)
        faults.push(faultIn(row, "the object would have that address twice, which a directory refuses"));
    }
    const objection = identities.objectionTo(object, after);
    if (objection !== null) {
      const culprits = chosen.filter((row) => identities.objectionTo(object, applyOperations(object, [row])) !== null);
      for (const row of culprits.length > 0 ? culprits : chosen)
        faults.push(faultIn(row, `${objection}. If that is meant, do it by hand`));
    }
    kept.push(...chosen);
  }
  return { kept, faults };
}

/** A row that goes further takes in those for the same value: a safe one such as a trim, and the fix that a choice builds on. */
function furthest(rivals: BoundRow[]): BoundRow[] {
  const unsafe = rivals.some(({ safe }) => !safe) ? rivals.filter(({ safe }) => !safe) : rivals;
  const chosen = unsafe.some(({ choice }) => choice)
    ? unsafe.filter(({ choice, isEdited }) => choice || isEdited)
    : unsafe;
  // An address that is added as the primary one is added.
  const primary = chosen.find(({ from, to }) => from === null && isPrimary(to ?? ""));
  return primary ? chosen.filter(({ to }) => to === primary.to || !sameName(to, primary.to)) : chosen;
}

function valueKey({ attribute, from, to }: BoundRow): string {
  return JSON.stringify([attribute, from, attribute === "proxyAddresses" && from === null ? to?.toLowerCase() : null]);
}
