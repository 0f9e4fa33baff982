import { count, formatNumber } from "../../common/text.js";
import { ASSUMPTIONS } from "../../result/assumptions.js";
import type { Result } from "../../result/result.js";
import { causeId } from "../summary/actions.js";
import { DELETIONS_CAUSE } from "../summary/deletions.js";
import { describeAccounts, describeUnmatched } from "../summary/matches.js";
import type { Overview } from "../summary/overview.js";
import { describeTrend } from "../summary/trend.js";
import { aboutTheAudit, CAVEAT, describeNews, headline, verdict } from "../summary/wording.js";
import type { WorkbookPackage } from "./package.js";
import type { Sheet } from "./sheet.js";
import { ROWS_PER_SHEET, rowLocation } from "./sheet.js";
import { font, HEADER } from "./styles.js";
import { SummaryPage, writeWarnings } from "./summary-page.js";

const WIDTHS = [17, 46, 24, 66];
const MOST_ACTIONS = 15;

export function writeSummary(workbook: WorkbookPackage, result: Result, overview: Overview, sheets: Sheet[]): void {
  const page = new SummaryPage(workbook, `Entra ID preflight: ${result.model.tenant.initialDomain}`, WIDTHS);
  if (result.history) {
    page.link(page.line([describeNews(result.history, result)], { font: font({ size: 13 }) }), 1, "'Changes'!A1");
  }
  page.line([headline(overview, result)], { font: font({ size: 13, bold: true }) });
  const { accounts } = overview;
  if (accounts) page.link(page.line([describeAccounts(accounts)], { font: font({ size: 13 }) }), 1, "'Matches'!A1");
  for (const [number, words] of verdict(overview, result)) {
    page.line([`${formatNumber(number)} ${words}.`], { font: font({ size: 13 }) });
  }
  for (const line of describeUnmatched(result, accounts)) page.line([line]);
  const trend = describeTrend(result.history?.trend ?? []);
  if (trend !== null) page.link(page.line([trend]), 1, "'Trend'!A1");
  writeWarnings(page, result.warnings);
  writeActions(page, result, overview);
  writeRules(page, result, overview);
  page.section("About this audit");
  for (const fact of aboutTheAudit(result, overview)) page.line(fact);
  for (const { name, rows } of sheets.filter((sheet) => sheet.rows.length > ROWS_PER_SHEET)) {
    page.line([
      "Continued",
      `${name} has ${formatNumber(rows.length)} rows, more than a sheet holds. It goes on in "${name} (2)".`,
    ]);
  }
  page.section("What is assumed");
  page.line([CAVEAT]);
  for (const [id, objects] of [...overview.assumptions].sort((a, b) => b[1] - a[1])) {
    page.line([count(objects, "object"), `${ASSUMPTIONS[id]} (${id})`]);
  }
  page.sheet.commit();
}

function writeActions(page: SummaryPage, { findings }: Result, { actions }: Overview): void {
  if (actions.length === 0) return;
  page.section("What to do first");
  page.line(["Severity", "Action", "Helps", "How"], HEADER);
  actions.slice(0, MOST_ACTIONS).forEach((action, rank) => {
    const row = page.line([action.severity, `${rank + 1}. ${action.title}`, action.scale, action.advice]);
    page.severity(row, action.severity);
    const first = findings.findIndex((finding) => causeId(finding) === action.cause);
    if (first >= 0) page.link(row, 2, rowLocation("Findings", first));
    else if (action.cause === DELETIONS_CAUSE) page.link(row, 2, rowLocation("Deletions", 0));
  });
  if (actions.length > MOST_ACTIONS) {
    page.line(["", `The ${count(actions.length - MOST_ACTIONS, "smaller cause")} left are in Findings and Domains.`]);
  }
}

function writeRules(page: SummaryPage, { history }: Result, { byRule }: Overview): void {
  if (byRule.length === 0) return;
  page.section("Findings by rule");
  const top = page.line(["Severity", "Finding", "Count", "Rule"], HEADER).number + 1;
  for (const { rule, severity, findings, fresh, first } of byRule) {
    const news = history?.since && fresh > 0 ? ` (${formatNumber(fresh)} new)` : "";
    const row = page.line([severity, rule.title, findings, rule.id + news]);
    row.getCell(3).numFmt = "#,##0";
    page.severity(row, severity);
    page.link(row, 2, rowLocation("Findings", first));
  }
  page.bars(`C${top}:C${top + byRule.length - 1}`);
}
