import type { Mutable } from "../common/collections.js";
import type { Assumption } from "../result/assumptions.js";
import type { Prediction } from "../result/prediction.js";

/** A prediction while its steps are being worked out. Outside this stage it is read-only. */
export type PredictionDraft = Mutable<Prediction>;

/** With a tenant nearly every object has assumptions, and most have the same few, so each list is made once. */
const longerLists = new WeakMap<readonly Assumption[], Partial<Record<Assumption, readonly Assumption[]>>>();

export function assume(prediction: PredictionDraft, assumption: Assumption): void {
  const { assumptions } = prediction;
  if (assumptions.includes(assumption)) return;
  const longer = longerLists.get(assumptions) ?? {};
  longer[assumption] ??= assumptions.concat(assumption);
  longerLists.set(assumptions, longer);
  prediction.assumptions = longer[assumption];
}
