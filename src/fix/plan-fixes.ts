import { check } from "../check/check.js";
import type { CheckedDirectory } from "../check/checked-directory.js";
import { isPlainAscii } from "../common/text.js";
import { domainOf } from "../directory/address.js";
import { domainOfDn } from "../directory/dn.js";
import type { DirectoryObject } from "../directory/object.js";
import { isIntact } from "../directory/object.js";
import { combine, FIXABLE, valuesOf } from "../directory/operation.js";
import { predict } from "../predict/predict.js";
import { conflictOf } from "../result/cause.js";
import type { Pairing } from "../result/cloud-object.js";
import type { Finding } from "../result/finding.js";
import type { FixPlan, ObjectFix } from "../result/fix-plan.js";
import { inApplyingOrder } from "./applying-order.js";
import { hasAsPrimary } from "./fixers/duplicate.js";
import type { FixLimits, Step } from "./planner.js";
import { Planner } from "./planner.js";

/** A change record names its object and its old values exactly, so none of them may be a guess. */
function isExact(object: DirectoryObject): boolean {
  if (object.dn === null || !isIntact(object) || object.inDoubt) return false;
  if (!object.source.guessed) return true;
  const values = FIXABLE.filter((name) => name !== "displayName").flatMap((name) => valuesOf(object, name));
  const displayName = object.displayName?.trim() === object.displayName ? "" : (object.displayName ?? "");
  return [object.dn, displayName, ...values].every(isPlainAscii);
}

export function planFixes(checked: CheckedDirectory, limits: FixLimits, unsafe: boolean): FixPlan {
  const planner = new Planner(checked, {
    ...limits,
    mayEdit: (object) => isExact(object) && limits.mayEdit?.(object) !== false,
  }).run(true);
  if (unsafe) planner.run(false);
  const { predictions, model, policy } = checked;
  const pairings: Pairing[] = [...predictions];
  const fixes: ObjectFix[] = [];
  for (const [position, steps] of planner.steps) {
    const [original, after] = [predictions[position], steps.at(-1)?.after];
    const operations = combine(steps.flatMap((step) => step.operations));
    if (!original || !after || operations.length === 0) continue;
    fixes.push({ before: original.object, after, operations, reasons: steps.map(describeStep) });
    pairings[position] = { object: after, cloudObject: original.cloudObject };
  }
  const after = check(predict(pairings, model), model, policy);
  const withheld = unsafe ? [] : [...planner.run(false).steps.values()].filter((steps) => !steps.at(-1)?.safe);
  return {
    fixes: inApplyingOrder(fixes),
    after: after.filter(({ muted }) => muted === null),
    suffixes: newSuffixes(fixes, checked),
    sharedPrimaries: countSharedPrimaries(after),
    untrusted: [...checked.findingsOf.keys()].filter(({ object }) => !isExact(object)).length,
    withheld: withheld.length,
  };
}

function describeStep({ why, safe, cleared }: Step): string {
  const rules = [...new Set(cleared.map(({ rule }) => rule.id))].join(", ");
  return `${safe ? "safe" : "UNSAFE"}: ${why}${rules && ` (${rules})`}`;
}

function newSuffixes(fixes: ObjectFix[], { predictions }: CheckedDirectory): FixPlan["suffixes"] {
  const suffixOf = ({ userPrincipalName }: DirectoryObject) => domainOf(userPrincipalName?.trim() ?? "");
  const added = new Set<string>();
  for (const { before, after } of fixes) {
    const suffix = suffixOf(after);
    if (suffix !== suffixOf(before) && suffix !== domainOfDn(after.dn)?.toLowerCase()) added.add(suffix);
  }
  const known = new Set<string>();
  for (const { object } of predictions) {
    if (known.size === added.size) break;
    const suffix = suffixOf(object);
    if (added.has(suffix)) known.add(suffix);
  }
  const sorted = [...added].sort();
  return { unused: sorted.filter((suffix) => !known.has(suffix)), inUse: sorted.filter((suffix) => known.has(suffix)) };
}

function countSharedPrimaries(findings: Finding[]): number {
  const open = findings.filter(({ rule, muted }) => rule.id === "address-duplicate" && muted === null);
  return [...new Set(open.flatMap((finding) => conflictOf(finding) ?? []))].filter(
    ({ name, parties }) => parties.filter((party) => hasAsPrimary(party, name)).length > 1,
  ).length;
}
