import { check } from "../../check/check.js";
import type { CheckedDirectory } from "../../check/checked-directory.js";
import { RULES } from "../../check/rule-list.js";
import anchorDuplicate from "../../check/rules/anchor-duplicate.js";
import { groupBy, NONE } from "../../common/collections.js";
import type { PredictionDraft } from "../../predict/draft.js";
import { predictTogether } from "../../predict/predict.js";
import { predictAlone } from "../../predict/predict-alone.js";
import { conflictOf } from "../../result/cause.js";
import type { Finding } from "../../result/finding.js";
import type { CheckedObject } from "./safety.js";
import { isWorseOff } from "./safety.js";

/** No fix touches an anchor, so circles need not follow anchors, and their rule is left out here. */
const CIRCLE_RULES = RULES.filter((rule) => rule !== anchorDuplicate);

const LARGEST_CIRCLE_TO_TURN = 8;

export function isOfCircle({ rule }: Finding): boolean {
  return rule !== anchorDuplicate.description;
}

/** Audits whole circles, apart from the rest of the directory. */
export function auditCircles(alone: PredictionDraft[], { model, policy }: CheckedDirectory): CheckedObject[] {
  const predictions = predictTogether(alone, model);
  const findingsOf = groupBy(check(predictions, model, policy, CIRCLE_RULES), ({ prediction }) => prediction);
  return predictions.map((prediction) => ({ prediction, findings: findingsOf.get(prediction) ?? NONE }));
}

export interface Verdict {
  before: CheckedObject;
  after: CheckedObject;
}

/**
 * Who synchronises first decides some findings, and the export's order is only a guess at it. So that the order does
 * not decide who keeps a name, a circle is also tried with each member first, in both directions.
 */
export function worseOffInAnotherOrder<Member extends Verdict>(
  members: readonly Member[],
  checked: CheckedDirectory,
): Member[] {
  const inConflict = ({ before, after }: Member) => [before, after].some(({ findings }) => findings.some(conflictOf));
  if (members.length > LARGEST_CIRCLE_TO_TURN || !members.some(inConflict)) return [];
  const idOf = ({ before }: Member) => before.prediction.object.id;
  const sorted = members.toSorted((a, b) => (idOf(a) < idOf(b) ? -1 : 1));
  const isTried = (order: readonly Member[]) => order.every((member, i) => member === members[i]);
  const directions = members.length > 2 ? [sorted, sorted.toReversed()] : [sorted];
  for (const order of directions.flatMap((list) => list.map((_, i) => [...list.slice(i), ...list.slice(0, i)]))) {
    if (isTried(order)) continue;
    const audit = (side: keyof Verdict) =>
      auditCircles(
        order.map((member) => predictAlone(member[side].prediction, checked.model)),
        checked,
      );
    const [earlier, later] = [audit("before"), audit("after")];
    const worse = order.filter((member, i) => isWorseOff(earlier[i] ?? member.before, later[i] ?? member.after));
    if (worse.length > 0) return worse;
  }
  return [];
}
