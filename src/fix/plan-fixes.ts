import { check } from "../check/check.js";
import type { Finding } from "../check/rule.js";
import { isPlainAscii } from "../common/text.js";
import { domainOf } from "../directory/address.js";
import { domainOfDn } from "../directory/dn.js";
import type { DirectoryObject } from "../directory/object.js";
import { isIntact } from "../directory/object.js";
import { predict } from "../predict/predict.js";
import type { ObjectFix } from "../report/change-file.js";
import { differences, FIXABLE, valuesOf } from "./fixer.js";
import { hasAsPrimary } from "./fixers/duplicate.js";
import type { FixLimits, Step } from "./planner.js";
import { Planner } from "./planner.js";
import type { CheckedDirectory } from "./proof/working-copy.js";

export interface FixPlan {
  fixes: ObjectFix[];
  /** What a whole second audit finds, with the fixes applied. */
  after: Finding[];
  /** UPN suffixes that the fixes bring in: those that no UPN has yet, and those that some has. */
  suffixes: { unused: string[]; inUse: string[] };
  sharedPrimaries: number;
  /** Objects with findings that get no change because the export does not give their DN or values exactly. */
  untrusted: number;
  /** How many more objects --unsafe-fixes would change. */
  withheld: number;
}

/** A change record names its object and its old values exactly, so none of them may be a guess. */
function isExact(object: DirectoryObject): boolean {
  if (object.dn === null || !isIntact(object)) return false;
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
  const objects = checked.predictions.map(({ object }) => object);
  const fixes: ObjectFix[] = [];
  for (const [position, steps] of planner.steps) {
    const [before, after] = [steps[0]?.before, steps.at(-1)?.after];
    if (!before || !after || differences(before, after).length === 0) continue;
    fixes.push({ before, after, reasons: steps.map(describeStep) });
    objects[position] = after;
  }
  const after = checked.applyPolicy(check(predict(objects, checked.model), checked.model));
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

/** A directory refuses a UPN that is still another's, so whoever gives one up goes before whoever takes it. */
function inApplyingOrder(fixes: ObjectFix[]): ObjectFix[] {
  const upn = ({ userPrincipalName }: DirectoryObject) => userPrincipalName?.trim().toLowerCase();
  const moves = ({ before, after }: ObjectFix) => upn(before) !== upn(after);
  const takers = new Map(fixes.filter(moves).map((fix) => [upn(fix.after), fix]));
  const takerOf = (fix: ObjectFix) => (moves(fix) ? takers.get(upn(fix.before)) : undefined);
  const depths = new Map<ObjectFix, number>();
  for (const fix of fixes) {
    const chain = new Set<ObjectFix>();
    let next: ObjectFix | undefined = fix;
    for (; next && !depths.has(next) && !chain.has(next); next = takerOf(next)) chain.add(next);
    let depth = (next && depths.get(next)) ?? 0;
    for (const link of [...chain].reverse()) depths.set(link, ++depth);
  }
  return fixes.sort((a, b) => (depths.get(b) ?? 0) - (depths.get(a) ?? 0) || a.before.line - b.before.line);
}

function newSuffixes(fixes: ObjectFix[], { predictions }: CheckedDirectory): FixPlan["suffixes"] {
  const suffixOf = ({ userPrincipalName }: DirectoryObject) => domainOf(userPrincipalName?.trim() ?? "");
  const added = new Set<string>();
  for (const { before, after } of fixes) {
    const suffix = suffixOf(after);
    if (suffix !== suffixOf(before) && suffix !== domainOfDn(after.dn)?.toLowerCase()) added.add(suffix);
  }
  const known = new Set(added.size > 0 ? predictions.map(({ object }) => suffixOf(object)) : []);
  const sorted = [...added].sort();
  return { unused: sorted.filter((suffix) => !known.has(suffix)), inUse: sorted.filter((suffix) => known.has(suffix)) };
}

function countSharedPrimaries(findings: Finding[]): number {
  const open = findings.filter(({ rule, muted }) => rule.id === "address-duplicate" && muted === null);
  return [...new Set(open.flatMap(({ conflict }) => conflict ?? []))].filter(
    ({ name, parties }) => parties.filter((party) => hasAsPrimary(party, name)).length > 1,
  ).length;
}
