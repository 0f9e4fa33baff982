import { textSharer } from "../common/collections.js";
import type { Predicted } from "../predict/predict.js";
import type { Finding } from "../result/finding.js";
import { pairedBy } from "../result/match.js";
import type { Model } from "../result/model.js";
import { keepsSignIn } from "../result/prediction.js";
import type { CompiledPolicy } from "./policy.js";
import type { Rule } from "./rule.js";
import { RULES } from "./rule-list.js";
import { indexAddresses } from "./shared/conflicts.js";
import { deferToTwins, twinFinder, unlessTwins } from "./shared/twins.js";
import { cautionsUnder, restsOnJoin, supplierFor, supplierNote } from "./topology-notes.js";

/** Runs every rule. The findings come rule by rule, each made once, with the config's policy in it. */
export function check(
  predicted: Predicted,
  model: Model,
  policy: CompiledPolicy,
  rules: readonly Rule[] = RULES,
): Finding[] {
  const findings: Finding[] = [];
  const { predictions, census } = predicted;
  const sharers = census.sharers.map((position) => predictions[position]).filter((each) => each !== undefined);
  const input = {
    predictions,
    sharers,
    model,
    addresses: indexAddresses(sharers, predicted),
    paired: pairedBy(predictions),
    foundSoFar: findings,
  };
  // Thousands of findings have the same advice; they need only one copy of it.
  const share = textSharer();
  const cautionFor = cautionsUnder(model);
  const withTwins = twinFinder(model);
  for (const { description: rule, restsOn, check: checkRule } of rules) {
    checkRule(input, (prediction, observation) => {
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
      findings.push({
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
        message: observation.message + (isOfJoin ? "" : supplierNote(object, supplier)),
        advice: share(advice + (isOfJoin ? "" : cautionFor(object, observation))),
        muted: policy.muteOf(rule.id, object, observation),
      });
    });
  }
  return deferToTwins(findings);
}
