import type { Model, Prediction } from "../result/prediction.js";
import type { Finding, Rule } from "./rule.js";
import { SEVERITIES } from "./rule.js";
import { RULES } from "./rule-list.js";

/** Runs every rule. The findings come rule by rule, with the severities that the rules gave them. */
export function check(predictions: readonly Prediction[], model: Model, rules: readonly Rule[] = RULES): Finding[] {
  const findings: Finding[] = [];
  // Thousands of findings have the same advice and domain; they need only one copy of each.
  const texts = new Map<string, string>();
  const share = (text: string) => texts.get(text) ?? texts.set(text, text).get(text) ?? text;
  for (const rule of rules) {
    rule.check({ predictions, model, earlier: findings }, (prediction, observation) => {
      const restsOnAssumption = prediction.assumptions.some(
        (id) => id === "export-value-intact" || rule.restsOn?.includes(id),
      );
      findings.push({
        rule,
        prediction,
        severity: observation.severity ?? rule.severity,
        ownSeverity: observation.severity ?? rule.severity,
        assumed: restsOnAssumption || observation.assumed === true,
        attribute: observation.attribute,
        value: observation.value,
        about: observation.about ?? "",
        message: observation.message,
        advice: share(observation.advice),
        conflict: observation.conflict ?? null,
        domain: observation.domain === undefined ? null : share(observation.domain),
        causedBy: observation.causedBy ?? null,
        muted: null,
        proposal: null,
        firstSeen: null,
        status: null,
      });
    });
  }
  return findings;
}

export function worstFirst(findings: readonly Finding[]): Finding[] {
  return SEVERITIES.flatMap((severity) => findings.filter((finding) => finding.severity === severity));
}
