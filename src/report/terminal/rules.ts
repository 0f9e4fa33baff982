import { formatNumber } from "../../common/text.js";
import type { Finding } from "../../result/finding.js";
import type { RuleDescription } from "../../result/rule-description.js";
import { countByRule } from "../summary/overview.js";
import type { Paint } from "./paint.js";
import { joinLines } from "./paint.js";

export function ruleList(rules: readonly RuleDescription[], paint: Paint): string {
  return joinLines(rules.map(({ id, severity, title }) => `${id.padEnd(26)} ${paint.severity(severity)}  ${title}`));
}

export function ruleInFull(
  { id, severity, title, effect, usualCause, remedy, source }: RuleDescription,
  paint: Paint,
): string {
  return joinLines([
    `${paint.bold(id)} (${paint.severity(severity, severity)}): ${title}`,
    "",
    `What happens: ${effect}`,
    `Usual cause:  ${usualCause}`,
    `What to do:   ${remedy}`,
    `Source:       ${source}`,
  ]);
}

/** One line for each rule that has findings. They are in the result's order. */
export function ruleLines(findings: readonly Finding[], paint: Paint, showNew: boolean): string[] {
  const counts = countByRule(findings);
  const width = Math.max(...counts.map((line) => formatNumber(line.findings).length));
  return counts.map(({ rule, severity, findings: number, fresh }) => {
    const news = showNew && fresh > 0 ? paint.bold(` (${formatNumber(fresh)} new)`) : "";
    return `  ${paint.severity(severity)} ${formatNumber(number).padStart(width)}  ${rule.id.padEnd(26)} ${paint.dim(rule.title)}${news}`;
  });
}
