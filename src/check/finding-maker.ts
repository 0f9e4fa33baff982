import { textSharer } from "../common/collections.js";
import { inOnePiece } from "../common/text.js";
import type { Finding } from "../result/finding.js";
import type { Model } from "../result/model.js";
import type { Prediction } from "../result/prediction.js";
import { keepsSignIn } from "../result/prediction.js";
import type { CompiledPolicy } from "./policy.js";
import type { Observation, Rule } from "./rule.js";
import { twinFinder, unlessTwins } from "./shared/twins.js";
import { cautionsUnder, restsOnJoin, supplierFor, supplierNote } from "./topology-notes.js";

/** Gives what makes a finding of what a rule has observed. */
export function findingMaker(model: Model, policy: CompiledPolicy) {
  // Thousands of findings have the same advice; they need only one copy of it.
  const share = textSharer();
  const cautionFor = cautionsUnder(model);
  const withTwins = twinFinder(model);
  return ({ description: rule, restsOn }: Rule, prediction: Prediction, observation: Observation): Finding => {
    const restsOnAssumption = prediction.assumptions.some(
      (id) => id === "export-value-intact" || restsOn?.includes(id),
    );
    const given = observation.severity ?? rule.severity;
    const isOfSignIn = observation.attribute === model.signIn.name && observation.cause.type !== "upn-change";
    // A sign-in name that the cloud has lived with stops no sync. One that has only just changed is still news.
    const isSettled = given === "error" && isOfSignIn && keepsSignIn(prediction);
    const ownSeverity = isSettled ? "warning" : given;
    const { object } = prediction;
    const supplier = supplierFor(prediction, observation, model);
    const cause = withTwins(observation.cause);
    const advice = unlessTwins(cause, observation.advice, model);
    // These name the objects themselves.
    const isOfJoin = rule.id.startsWith("join-");
    return {
      rule,
      prediction,
      supplier,
      cause,
      severity: policy.severityOf(rule.id) ?? ownSeverity,
      ownSeverity,
      assumed: restsOnAssumption || observation.assumed === true || restsOnJoin(object, supplier),
      attribute: observation.attribute,
      value: observation.value,
      about: observation.about ?? "",
      message: inOnePiece(observation.message + (isOfJoin ? "" : supplierNote(object, supplier))),
      advice: share(advice + (isOfJoin ? "" : cautionFor(object, observation))),
      muted: policy.muteOf(rule.id, object, observation),
    };
  };
}
