import { count, formatNumber } from "../../common/text.js";
import { ASSUMPTIONS } from "../../result/assumptions.js";
import type { Result } from "../../result/result.js";
import { actionLabel, describeFresh } from "../summary/actions.js";
import { headline } from "../summary/headline.js";
import { describeAccounts, describeUnmatched } from "../summary/matches.js";
import type { Overview } from "../summary/overview.js";
import { describeTrend } from "../summary/trend.js";
import { verdict } from "../summary/verdict.js";
import { aboutTheAudit, CAVEAT, describeNews, MOERA_NOTE } from "../summary/wording.js";
import type { WorkbookPackage } from "./package.js";
import type { Sheet } from "./sheet.js";
import { ROWS_PER_SHEET, rowsLocation } from "./sheet.js";
import { font, HEADER } from "./styles.js";
import { SummaryPage, writeWarnings } from "./summary-page.js";
import { countToDo } from "./to-do-sheet.js";

const WIDTHS = [16, 62, 36, 62];
const MOST_ACTIONS = 25;

/** Gives the place of so many rows of a sheet, from an index on. */
type Locate = (sheet: string, index: number, rows: number) => string;

export function writeSummary(workbook: WorkbookPackage, result: Result, overview: Overview, sheets: Sheet[]): void {
  const page = new SummaryPage(workbook, `Entra ID preflight: ${result.model.tenant.initialDomain}`, WIDTHS);
  if (result.history) {
    page.link(page.line([describeNews(result.history, result)], { font: font({ size: 13 }) }), 1, "'Changes'!A1");
  }
  const { text, rest } = headline(overview, result);
  page.line([text], { font: font({ size: 13, bold: true }) });
  page.note(rest);
  const { accounts } = overview;
  if (accounts) page.link(page.line([describeAccounts(accounts)], { font: font({ size: 13 }) }), 1, "'Matches'!A1");
  for (const figure of verdict(overview, result)) {
    page.line([`${formatNumber(figure.number)} ${figure.words}.`], { font: font({ size: 13 }) });
    page.note(figure.rest);
  }
  for (const line of describeUnmatched(result, accounts)) page.line([line]);
  const trend = describeTrend(result.history?.trend ?? []);
  if (trend !== null) page.link(page.line([trend]), 1, "'Trend'!A1");
  page.note(MOERA_NOTE);
  writeWarnings(page, result.warnings);
  const locate: Locate = (name, index, rows) =>
    rowsLocation({ name, columns: sheets.find((sheet) => sheet.name === name)?.columns ?? [] }, index, rows);
  writeActions(page, overview, locate);
  writeRules(page, result, overview, locate);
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

function writeActions(page: SummaryPage, { actions }: Overview, locate: Locate): void {
  if (actions.length === 0) return;
  page.section("What to do first");
  page.line(["Severity", "Action", "Who", "What to do"], HEADER);
  let first = 0;
  actions.slice(0, MOST_ACTIONS).forEach((action, rank) => {
    const { severity, reach, rest, advice, fresh } = action;
    const whom = fresh > 0 ? `${reach} (${describeFresh(action)})` : reach;
    const row = page.line([severity, actionLabel(action, rank), [whom, rest], advice]);
    page.severity(row, severity);
    const rows = countToDo(action);
    if (rows > 0) page.link(row, 2, locate("To do", first, rows));
    first += rows;
  });
  if (actions.length <= MOST_ACTIONS) return;
  const rest = page.line(["", `The To do sheet has ${count(actions.length - MOST_ACTIONS, "lesser cause")} too.`]);
  page.link(rest, 2, locate("To do", first, 1));
}

function writeRules(page: SummaryPage, { history }: Result, { byRule }: Overview, locate: Locate): void {
  if (byRule.length === 0) return;
  page.section("Findings by rule");
  const top = page.line(["Severity", "Finding", "Count", "Rule"], HEADER).number + 1;
  for (const { rule, severity, findings, fresh, first } of byRule) {
    const news = history?.since && fresh > 0 ? ` (${formatNumber(fresh)} new)` : "";
    const row = page.line([severity, rule.title, findings, rule.id + news]);
    row.getCell(3).numFmt = "#,##0";
    page.severity(row, severity);
    page.link(row, 2, locate("Findings", first, findings));
  }
  page.bars(`C${top}:C${top + byRule.length - 1}`);
}
