import { check } from "../../check/check.js";
import type { CheckedDirectory } from "../../check/checked-directory.js";
import { RULES } from "../../check/rule-list.js";
import anchorDuplicate from "../../check/rules/anchor-duplicate.js";
import { groupBy, NONE } from "../../common/collections.js";
import type { PredictionDraft } from "../../predict/draft.js";
import { predictTogether } from "../../predict/predict.js";
import type { Finding } from "../../result/finding.js";
import type { Draft, Judge } from "./draft.js";
import { isRematched } from "./rematch.js";
import type { CheckedObject } from "./safety.js";

/** No fix touches an anchor, so circles need not follow anchors, and their rule is left out here. */
const CIRCLE_RULES = RULES.filter((rule) => rule !== anchorDuplicate);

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
