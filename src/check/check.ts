import { textSharer } from "../common/collections.js";
import type { Finding } from "../result/finding.js";
import type { Model } from "../result/model.js";
import type { Prediction } from "../result/prediction.js";
import type { CompiledPolicy } from "./policy.js";
import type { Rule } from "./rule.js";
import { RULES } from "./rule-list.js";
import { indexAddresses } from "./shared/conflicts.js";

/** Runs every rule. The findings come rule by rule, each made once, with the config's policy in it. */
export function check(
  predictions: readonly Prediction[],
  model: Model,
  policy: CompiledPolicy,
  rules: readonly Rule[] = RULES,
): Finding[] {
  const findings: Finding[] = [];
  const input = { predictions, model, addresses: indexAddresses(predictions), foundSoFar: findings };
  // Thousands of findings have the same advice; they need only one copy of it.
  const share = textSharer();
  for (const { description: rule, restsOn, check: checkRule } of rules) {
    checkRule(input, (prediction, observation) => {
      const restsOnAssumption = prediction.assumptions.some(
        (id) => id === "export-value-intact" || restsOn?.includes(id),
      );
      const ownSeverity = observation.severity ?? rule.severity;
      findings.push({
        rule,
        prediction,
        cause: observation.cause,
        severity: policy.severityOf(rule.id) ?? ownSeverity,
        ownSeverity,
        assumed: restsOnAssumption || observation.assumed === true,
        attribute: observation.attribute,
        value: observation.value,
        about: observation.about ?? "",
        message: observation.message,
        advice: share(observation.advice),
        muted: policy.muteOf(rule.id, prediction.object, observation),
      });
    });
  }
  return findings;
}
