import { count, formatNumber, listOf, printable, shorten } from "../../common/text.js";
import type { Result } from "../../result/result.js";
import { cloudLabel } from "../../result/tenant-object.js";
import type { Action } from "../summary/actions.js";
import { describeFresh } from "../summary/actions.js";
import { headline } from "../summary/headline.js";
import { describeAccounts, describeUnmatched } from "../summary/matches.js";
import type { Overview } from "../summary/overview.js";
import { describeEngine, describeForests } from "../summary/topology.js";
import { describeTrend } from "../summary/trend.js";
import { saysAnything, verdict } from "../summary/verdict.js";
import {
  describeCloud,
  describeExport,
  describeLeftOut,
  describeLicences,
  describeNews,
  describeObjects,
  licenceOption,
} from "../summary/wording.js";
import type { Paint } from "./paint.js";
import { joinGlossed } from "./paint.js";

const MOST_ACTIONS = 10;
const MOST_DELETIONS = 5;
const INDENT = 14;

export function auditSummary(result: Result, overview: Overview, files: string[], paint: Paint): string {
  const { history, accepted } = result;
  const { accounts } = overview;
  const { text, rest } = headline(overview, result);
  return joinGlossed(
    [
      history !== null && paint.bold(describeNews(history, result)),
      describeTrend(history?.trend ?? []) ?? false,
      history !== null && "",
      printable(`Read ${listOf(result.exports.map(describeExport))}.`),
      result.model.cloud !== null && printable(`Read the tenant from ${describeCloud(result.model.cloud)}.`),
      ...[describeForests(result.model), describeEngine(result.model)].map((line) => line !== null && printable(line)),
      `Predicted ${describeObjects(overview)} for ${result.model.tenant.initialDomain}; ${describeLeftOut(result)}.`,
      "",
      paint.bold(text) + (rest && ` ${paint.dim(rest)}`),
      accounts !== null && `  ${describeAccounts(accounts)}`,
      ...verdict(overview, result)
        .filter(saysAnything)
        .flatMap(({ number, words, rest }) => [
          `  ${formatNumber(number)} ${words}.`,
          rest !== "" && `    ${paint.dim(rest)}`,
        ]),
      ...describeUnmatched(result, accounts).map((line) => `  ${line}`),
      accepted.length > 0 && `  ${count(accepted.length, "finding")} accepted in the config.`,
      ...deletionLines(result, paint),
      ...actionLines(overview.actions, paint),
      "",
      printable(`${describeLicences(result)} (${licenceOption(result.model)})`),
      ...files.map((file) => printable(`Report: ${file === "-" ? "standard output" : file}`)),
    ],
    paint,
    INDENT,
  );
}

/** Those far down the list are shown too where they have news, which is what a nightly log is read for. */
function actionLines(actions: readonly Action[], paint: Paint): string[] {
  const shown = [...actions.entries()]
    .filter(([rank, { fresh }]) => rank < MOST_ACTIONS || fresh > 0)
    .slice(0, 2 * MOST_ACTIONS);
  const lines = shown.flatMap(([rank, action]) => {
    const { severity, title, reach, rest, fresh, rules } = action;
    const news = fresh > 0 ? paint.bold(` (${describeFresh(action)})`) : "";
    const detail = [rest, rules.length > 0 && `(${rules.join(", ")})`].filter(Boolean).join(" ");
    return [
      `${`${rank + 1}.`.padStart(5)} ${paint.severity(severity)} ${printable(title)}: ${reach}${news}`,
      ...(detail ? [" ".repeat(INDENT) + paint.dim(detail)] : []),
    ];
  });
  const left = actions.length - shown.length;
  if (left > 0) lines.push(`  The report has ${count(left, "lesser cause")} too.`);
  if (actions.some(({ rules }) => rules.length > 0))
    lines.push(paint.dim('  "entra-preflight rules RULE" says how to mend each.'));
  return lines.length > 0 ? ["", "Do first:", ...lines] : [];
}

function deletionLines({ deletions }: Result, paint: Paint): string[] {
  // What a tenant has beyond the export may be a whole other forest. What the last run had is news.
  const serious = deletions.filter(({ severity, dn }) => severity !== "info" || dn !== null);
  const lines = serious
    .slice(0, MOST_DELETIONS)
    .map(
      ({ severity, target, reason }) =>
        `  ${paint.severity(severity)} ${printable(shorten(cloudLabel(target), 120))}: ${reason}`,
    );
  if (serious.length > MOST_DELETIONS) lines.push(`  and ${formatNumber(serious.length - MOST_DELETIONS)} more`);
  return lines.length > 0 ? ["", "Deletions:", ...lines] : [];
}
