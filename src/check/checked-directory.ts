import type { DirectoryObject } from "../directory/object.js";
import type { Predicted } from "../predict/predict.js";
import type { Finding } from "../result/finding.js";
import type { MatchContext } from "../result/match.js";
import type { Model } from "../result/model.js";
import type { Prediction } from "../result/prediction.js";
import type { CompiledPolicy } from "./policy.js";

/** The directory as the check stage leaves it, with all that it takes to check a changed copy again. */
export interface CheckedDirectory extends Predicted {
  model: Model;
  /** Null without a tenant export. */
  matching: MatchContext | null;
  policy: CompiledPolicy;
  /** Worst first, and muted ones too. */
  findings: readonly Finding[];
  findingsOf: ReadonlyMap<Prediction, readonly Finding[]>;
  /** Objects that get no prediction. Their names are taken all the same. */
  outsiders: readonly DirectoryObject[];
}

export function* everyObject({
  predictions,
  outsiders,
}: Pick<CheckedDirectory, "predictions" | "outsiders">): Generator<DirectoryObject> {
  for (const { object } of predictions) yield object;
  yield* outsiders;
}
