import { NONE } from "../common/collections.js";
import type { Predicted } from "../predict/predict.js";
import type { Finding } from "../result/finding.js";
import { pairedBy } from "../result/match.js";
import type { Model } from "../result/model.js";
import type { Prediction } from "../result/prediction.js";
import { findingMaker } from "./finding-maker.js";
import type { CompiledPolicy } from "./policy.js";
import type { Observation, Rule } from "./rule.js";
import { RULES } from "./rule-list.js";
import { indexAddresses } from "./shared/conflicts.js";
import { forwarderFinder } from "./shared/discards.js";
import { deferToTwins } from "./shared/twins.js";

/** So few that they stay in the processor's cache while every piecewise rule passes over them. */
const PIECE = 256;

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
    paired: pairedBy(model.cloud ? predictions : NONE),
    forwarderOf: forwarderFinder(predictions),
    foundSoFar: findings,
  };
  const toFinding = findingMaker(model, policy);
  const runs = rules.map((rule) => {
    const own: Finding[] = [];
    const raise = (prediction: Prediction, observation: Observation) => {
      own.push(toFinding(rule, prediction, observation));
    };
    return { rule, own, raise };
  });
  for (let start = 0; start < predictions.length; start += PIECE) {
    const piece = { ...input, predictions: predictions.slice(start, start + PIECE) };
    for (const { rule, raise } of runs) if (rule.piecewise) rule.check(piece, raise);
  }
  for (const { rule, own, raise } of runs) {
    if (!rule.piecewise) rule.check(input, raise);
    for (const finding of own) findings.push(finding);
  }
  return deferToTwins(findings);
}
