import { check } from "../check/check.js";
import type { CheckedDirectory } from "../check/checked-directory.js";
import { everyObject } from "../check/checked-directory.js";
import { groupBy, tally } from "../common/collections.js";
import { supplierOf } from "../directory/identity.js";
import type { DirectoryObject } from "../directory/object.js";
import { applyOperations } from "../directory/operation.js";
import type { Predicted } from "../predict/predict.js";
import { predict } from "../predict/predict.js";
import type { Finding } from "../result/finding.js";
import type { FixPlan, ObjectFix, PlanRow } from "../result/fix-plan.js";
import { upnKey } from "../result/fix-plan.js";
import { inApplyingOrder } from "./applying-order.js";
import { newSuffixes } from "./new-suffixes.js";
import { matchAgain, withObject } from "./proof/rematch.js";

/** Each prediction is at the position of the first audit's. */
export interface SecondAudit extends Predicted {
  fixes: ObjectFix[];
  /** Muted ones too. */
  findings: Finding[];
}

/** The whole directory again, with the rows that are to be applied. */
export function auditAgain(checked: CheckedDirectory, rows: readonly PlanRow[], reasonsOf = proposedFor): SecondAudit {
  const { model, policy } = checked;
  const edited = new Map<DirectoryObject, Omit<ObjectFix, "endsSharedUpn">>();
  const applied = rows.filter(({ apply }) => apply);
  for (const [before, own] of groupBy(applied, ({ object, attribute }) => supplierOf(object, attribute))) {
    const operations = own.map(({ attribute, from, to }) => ({ attribute, from, to }));
    const reasons = reasonsOf(own);
    edited.set(before, { before, after: applyOperations(before, operations), operations, reasons });
  }
  const rowsOf = groupBy(applied, ({ object }) => object);
  const pairings = checked.predictions.map((prediction) => {
    const { object } = prediction;
    const own = rowsOf.get(object);
    return withObject(prediction, own && (edited.get(object)?.after ?? applyOperations(object, own)));
  });
  const predicted = predict(matchAgain(pairings, checked), model);
  const moved = [...edited.values()].filter(
    ({ before, after }) => before.userPrincipalName !== after.userPrincipalName,
  );
  const holders = countHolders(new Set(moved.map(({ before }) => upnKey(before))), checked);
  const fixes = [...edited.values()].map((fix) => ({
    endsSharedUpn:
      fix.before.userPrincipalName !== fix.after.userPrincipalName && (holders.get(upnKey(fix.before)) ?? 0) > 1,
    ...fix,
  }));
  return { fixes: inApplyingOrder(fixes), ...predicted, findings: check(predicted, model, policy) };
}

export function toPlan(
  checked: CheckedDirectory,
  rows: PlanRow[],
  { fixes, predictions, findings }: SecondAudit,
): FixPlan {
  const after = findings.filter(({ muted }) => muted === null);
  return { fixes, predictions, rows, after, suffixes: newSuffixes(fixes, checked), leftovers: null, review: null };
}

function proposedFor(rows: readonly PlanRow[]): string[] {
  return [...new Set(rows.map(reasonFor))];
}

export function reasonFor({ safe, why, rules }: PlanRow): string {
  return `${safe ? "safe" : "UNSAFE"}: ${why}${rules.length > 0 ? ` (${rules.join(", ")})` : ""}`;
}

function countHolders(upns: ReadonlySet<string | null>, checked: CheckedDirectory) {
  const holders = new Map<string | null, number>();
  for (const object of upns.size > 0 ? everyObject(checked) : []) {
    const upn = upnKey(object);
    if (upn !== null && upns.has(upn)) tally(holders, upn);
  }
  return holders;
}
