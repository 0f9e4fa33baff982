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
import type { Draft, Judge } from "./draft.js";
import { isRematched } from "./rematch.js";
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
  const predicted = predictTogether(alone, model);
  const findingsOf = groupBy(check(predicted, model, policy, CIRCLE_RULES), ({ prediction }) => prediction);
  return predicted.predictions.map((prediction) => ({ prediction, findings: findingsOf.get(prediction) ?? NONE }));
}

/** What a batch of drafts makes of one object, which may have none of its own. */
export interface Verdict {
  position: number;
  before: CheckedObject;
  after: CheckedObject;
  draft: Draft | undefined;
}

export function isRefused({ before, after, draft }: Verdict, judge: Judge): boolean {
  return isRematched(before, after) || !judge.allows(before, after, draft !== undefined);
}

/**
 * Who synchronises first decides some findings, and the export's order is only a guess at it. So that the order does
 * not decide who keeps a name, a circle is also tried with each member first, in both directions.
 */
export function worseOffInAnotherOrder(members: readonly Verdict[], checked: CheckedDirectory): Verdict[] {
  const inConflict = ({ before, after }: Verdict) => [before, after].some(({ findings }) => findings.some(conflictOf));
  if (members.length === 1 || members.length > LARGEST_CIRCLE_TO_TURN || !members.some(inConflict)) return [];
  const idOf = ({ before }: Verdict) => before.prediction.object.id;
  const sorted = members.toSorted((a, b) => (idOf(a) < idOf(b) ? -1 : 1));
  const isTried = (order: readonly Verdict[]) => order.every((member, i) => member === members[i]);
  const directions = members.length > 2 ? [sorted, sorted.toReversed()] : [sorted];
  for (const order of directions.flatMap((list) => list.map((_, i) => [...list.slice(i), ...list.slice(0, i)]))) {
    if (isTried(order)) continue;
    const audit = (side: "before" | "after") =>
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
