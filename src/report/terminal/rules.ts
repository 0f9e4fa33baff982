import { formatNumber } from "../../common/text.js";
import type { Finding } from "../../result/finding.js";
import type { RuleDescription } from "../../result/rule-description.js";
import { countByRule } from "../summary/overview.js";
import type { Paint } from "./paint.js";
import { joinGlossed, joinLines } from "./paint.js";
import { recipeLines } from "./recipes.js";

export function ruleList(rules: readonly RuleDescription[], paint: Paint): string {
  return joinLines(rules.map(({ id, severity, title }) => `${id.padEnd(26)} ${paint.severity(severity)}  ${title}`));
}

export function ruleInFull(
  { id, severity, title, effect, usualCause, remedy, recipes, source }: RuleDescription,
  paint: Paint,
): string {
  const how = recipeLines(recipes, paint).map((line) => `  ${line}`);
  return joinGlossed(
    [
      `${paint.bold(id)} (${paint.severity(severity, severity)}): ${title}`,
      "",
      `What happens: ${effect}`,
      `Usual cause:  ${usualCause}`,
      `What to do:   ${remedy}`,
      `Source:       ${source}`,
      ...(how.length > 0 ? ["", paint.bold("How"), ...how] : []),
    ],
    paint,
    0,
  );
}

/** One line for each rule that has findings. They are in the result's order. */
export function ruleLines(findings: readonly Finding[], paint: Paint): string[] {
  const counts = countByRule(findings);
  const width = Math.max(...counts.map((line) => formatNumber(line.findings).length));
  return counts.map(
    ({ rule, severity, findings: number }) =>
      `  ${paint.severity(severity)} ${formatNumber(number).padStart(width)}  ${rule.id.padEnd(26)} ${paint.dim(rule.title)}`,
  );
}
