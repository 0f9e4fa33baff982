import { count, formatNumber, listOf, printable } from "../../common/text.js";
import type { Result } from "../../result/result.js";
import type { Overview } from "../summary/overview.js";
import {
  describeExport,
  describeLeftOut,
  describeLicences,
  describeNews,
  describeObjects,
  headline,
  verdict,
} from "../summary/wording.js";
import type { Paint } from "./paint.js";
import { joinLines } from "./paint.js";
import { ruleLines } from "./rules.js";

const MOST_ACTIONS = 3;

export function auditSummary(result: Result, overview: Overview, files: string[], paint: Paint): string {
  const { history, findings, accepted } = result;
  const figures = verdict(overview, result).filter(([number]) => number > 0);
  const actions = overview.actions.slice(0, MOST_ACTIONS);
  return joinLines([
    ...(history ? [paint.bold(describeNews(history, findings)), ""] : []),
    printable(`Read ${listOf(result.exports.map(describeExport))}.`),
    `Predicted ${describeObjects(overview)} for ${result.model.tenant.initialDomain}; ${describeLeftOut(result)}.`,
    "",
    paint.bold(headline(overview, result)),
    ...figures.map(([number, words]) => `  ${formatNumber(number)} ${words}.`),
    accepted.length > 0 && `  ${count(accepted.length, "finding")} accepted in the config.`,
    ...(findings.length > 0 ? ["", ...ruleLines(findings, paint, !!history?.since)] : []),
    ...(actions.length > 0 ? ["", "Do first:"] : []),
    ...actions.map(({ title, scale }, rank) => printable(`  ${rank + 1}. ${title}: ${scale}`)),
    "",
    printable(`${describeLicences(result)} (--licensed)`),
    ...files.map((file) => printable(`Report: ${file === "-" ? "standard output" : file}`)),
  ]);
}
