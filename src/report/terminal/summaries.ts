import picocolors from "picocolors";
import { worstFirst } from "../../check/check.js";
import type { Finding, Rule, Severity } from "../../check/rule.js";
import { count, formatNumber, listOf, printable } from "../../common/text.js";
import type { FixPlan } from "../../fix/plan-fixes.js";
import type { Result } from "../../result/result.js";
import type { Overview } from "../summary/overview.js";
import { countByRule, countSeverities } from "../summary/overview.js";
import {
  describeExport,
  describeLeftOut,
  describeLicences,
  describeNews,
  describeObjects,
  headline,
  severityCounts,
  verdict,
} from "../summary/wording.js";

const MOST_ACTIONS = 3;

export interface Paint {
  bold(text: string): string;
  dim(text: string): string;
  severity(severity: Severity, text?: string): string;
}

export function createPaint(colour: boolean): Paint {
  const { bold, dim, red, yellow, cyan } = picocolors.createColors(colour);
  const colours = { error: red, warning: yellow, info: cyan };
  return { bold, dim, severity: (severity, text = severity.padEnd(7)) => colours[severity](text) };
}

export function joinLines(lines: (string | false)[]): string {
  return `${lines.filter((line) => line !== false).join("\n")}\n`;
}

function ruleLines(findings: readonly Finding[], paint: Paint, showNew: boolean): string[] {
  const counts = countByRule(findings);
  const width = Math.max(...counts.map((line) => formatNumber(line.findings).length));
  return counts.map(({ rule, severity, findings: number, fresh }) => {
    const news = showNew && fresh > 0 ? paint.bold(` (${formatNumber(fresh)} new)`) : "";
    return `  ${paint.severity(severity)} ${formatNumber(number).padStart(width)}  ${rule.id.padEnd(26)} ${paint.dim(rule.title)}${news}`;
  });
}

export function auditSummary(result: Result, overview: Overview, files: string[], paint: Paint): string {
  const { history, findings, accepted } = result;
  const figures = verdict(overview).filter(([number]) => number > 0);
  const actions = overview.actions.slice(0, MOST_ACTIONS);
  return joinLines([
    ...(history ? [paint.bold(describeNews(history, findings)), ""] : []),
    printable(`Read ${listOf(result.exports.map(describeExport))}.`),
    `Predicted ${describeObjects(overview)} for ${result.model.tenant.initialDomain}; ${describeLeftOut(result)}.`,
    "",
    paint.bold(headline(overview, result)),
    ...figures.map(([number, words]) => `  ${formatNumber(number)} ${words}.`),
    accepted.length > 0 && `  ${count(accepted.length, "finding")} accepted in the config.`,
    ...(findings.length > 0 ? ["", ...ruleLines(findings, paint, !!history?.since), "", "Do first:"] : []),
    ...actions.map(({ title, scale }, rank) => printable(`  ${rank + 1}. ${title}: ${scale}`)),
    "",
    printable(`${describeLicences(result)} (--licensed)`),
    ...files.map((file) => printable(`Report: ${file === "-" ? "standard output" : file}`)),
  ]);
}

/** What the admin must know before applying the changes. It stands in the change file too. */
export function fixNotes({ suffixes: { unused, inUse } }: FixPlan): string[] {
  return [
    ...unused.map(
      (suffix) =>
        `First register the UPN suffix ${suffix} in the forest: Get-ADForest | Set-ADForest -UPNSuffixes @{Add="${suffix}"}`,
    ),
    ...inUse.map(
      (suffix) => `The UPN suffix ${suffix} must be registered in the forest. Other UPNs have it, so it probably is.`,
    ),
  ];
}

export function fixSummary(before: readonly Finding[], plan: FixPlan, files: string[], paint: Paint): string {
  const { fixes, after, sharedPrimaries, untrusted, withheld } = plan;
  const notes = [
    sharedPrimaries > 0 &&
      `${count(sharedPrimaries, "shared primary address", "shared primary addresses")}: who keeps one is a person's decision, so none was changed.`,
    untrusted > 0 &&
      `${count(untrusted, "object")} with findings got no change: the export has lost, damaged or only guessed at the DN or a value.`,
    withheld > 0 && `--unsafe-fixes would make changes to ${count(withheld, "object")}, such as to sign-in names.`,
    ...fixNotes(plan),
  ].filter((note) => note !== false);
  return joinLines([
    paint.bold(
      fixes.length > 0
        ? `Changes to ${count(fixes.length, "object")}, proven by a second audit.`
        : "There is nothing to change.",
    ),
    `  Before: ${severityCounts(countSeverities(before))}`,
    `  After:  ${severityCounts(countSeverities(after))}`,
    ...(after.length > 0 ? ["", "Left for a person:", ...ruleLines(worstFirst(after), paint, false)] : []),
    ...(notes.length > 0 ? ["", ...notes.map(printable)] : []),
    "",
    printable(`Changes: ${files[0]}`),
    printable(`Undo:    ${files[1]}`),
  ]);
}

export function ruleList(rules: readonly Rule[], paint: Paint): string {
  return joinLines(rules.map(({ id, severity, title }) => `${id.padEnd(26)} ${paint.severity(severity)}  ${title}`));
}

export function ruleInFull({ id, severity, title, effect, cause, remedy, source }: Rule, paint: Paint): string {
  return joinLines([
    `${paint.bold(id)} (${paint.severity(severity, severity)}): ${title}`,
    "",
    `What happens: ${effect}`,
    `Usual cause:  ${cause}`,
    `What to do:   ${remedy}`,
    `Source:       ${source}`,
  ]);
}
