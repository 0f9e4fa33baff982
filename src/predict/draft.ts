import type { Mutable } from "../common/collections.js";
import type { Assumption } from "../result/assumptions.js";
import type { Prediction } from "../result/prediction.js";

/** A prediction while its steps are being worked out. Outside this stage it is read-only. */
export type PredictionDraft = Mutable<Prediction>;

export function assume(prediction: PredictionDraft, assumption: Assumption): void {
  if (!prediction.assumptions.includes(assumption)) prediction.assumptions = prediction.assumptions.concat(assumption);
}
