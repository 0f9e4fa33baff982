import type { CheckedDirectory } from "../check/checked-directory.js";
import { append, tally } from "../common/collections.js";
import { membersOf } from "../directory/identity.js";
import type { DirectoryObject } from "../directory/object.js";
import type { Fixable } from "../directory/operation.js";
import { FIXABLE, valuesOf } from "../directory/operation.js";
import type { Tenant } from "../directory/tenant.js";
import { nameOfValue } from "../predict/names.js";
import type { ObjectFix } from "../result/fix-plan.js";
import type { Prediction } from "../result/prediction.js";
import { wantedMoera } from "../result/prediction.js";

/** A name that so many go on sharing is in conflict whatever is skipped, and to link them all would be quadratic. */
export const CROWD = 8;

/** For each fix, those that give up a name that it takes, here or in the cloud, and the rest of its identity's. */
export function fixDependencies(
  fixOf: ReadonlyMap<DirectoryObject, ObjectFix>,
  checked: CheckedDirectory,
  predictions: readonly Prediction[],
): Map<ObjectFix, ObjectFix[]> {
  const { tenant } = checked.model;
  const givers = new Map<string, ObjectFix[]>();
  const takers: { fix: ObjectFix; names: string[]; partners: ObjectFix[] }[] = [];
  checked.predictions.forEach((before, position) => {
    const partners = membersOf(before.object).flatMap((member) => fixOf.get(member) ?? []);
    if (partners.length === 0) return;
    const [old, fresh] = [cloudNames(before), cloudNames(predictions[position] ?? before)];
    for (const fix of partners) {
      for (const name of new Set([...namesRemoved(fix, tenant), ...changedFrom(old, fresh)])) append(givers, name, fix);
      takers.push({ fix, partners, names: [...new Set([...namesWritten(fix, tenant), ...changedFrom(fresh, old)])] });
    }
  });
  const takerCounts = new Map<string, number>();
  for (const { names } of takers) for (const name of names) tally(takerCounts, name);
  for (const [name, count] of takerCounts) if (count > CROWD) givers.delete(name);
  return new Map(
    takers.map(({ fix, names, partners }) => {
      const needed = new Set([...partners, ...names.flatMap((name) => givers.get(name) ?? [])]);
      return [fix, [...needed].filter((other) => other !== fix)];
    }),
  );
}

function cloudNames(prediction: Prediction): (string | undefined)[] {
  return [prediction.wantedUpn, wantedMoera(prediction)].map((name) => name?.toLowerCase());
}

function changedFrom(names: (string | undefined)[], others: (string | undefined)[]): string[] {
  return names.flatMap((name, i) => (name === undefined || name === others[i] ? [] : name));
}

function namesIn(object: DirectoryObject, attribute: Fixable, tenant: Tenant): string[] {
  return valuesOf(object, attribute).flatMap((value) => nameOfValue(attribute, value, tenant)?.toLowerCase() ?? []);
}

/** Also the addresses that an edit leaves in the list, as demoting one primary address promotes the other. */
function namesWritten({ after, operations }: ObjectFix, tenant: Tenant): string[] {
  const edited = new Set(operations.map(({ attribute }) => attribute));
  return [...edited].flatMap((attribute) => namesIn(after, attribute, tenant));
}

function namesRemoved({ before, after }: ObjectFix, tenant: Tenant): string[] {
  return FIXABLE.flatMap((attribute) => {
    const kept = new Set(namesIn(after, attribute, tenant));
    return namesIn(before, attribute, tenant).filter((name) => !kept.has(name));
  });
}
