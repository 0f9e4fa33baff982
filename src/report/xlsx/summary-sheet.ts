import type { Row, Style, Worksheet } from "exceljs";
import { count, formatNumber } from "../../common/text.js";
import { ASSUMPTIONS } from "../../result/assumptions.js";
import type { Result } from "../../result/result.js";
import type { Severity } from "../../result/rule-description.js";
import { causeId } from "../summary/actions.js";
import { DELETIONS_CAUSE, describeAccounts, describeUnmatched } from "../summary/matches.js";
import type { Overview } from "../summary/overview.js";
import { aboutTheAudit, CAVEAT, describeNews, headline, verdict } from "../summary/wording.js";
import { cellText } from "./cells.js";
import type { WorkbookPackage } from "./package.js";
import type { Sheet } from "./sheet.js";
import { ROWS_PER_SHEET, rowLocation } from "./sheet.js";
import { FOOTER, font, HEADER, LOOKS, NAVY, PAGE } from "./styles.js";

const WIDTHS = [17, 46, 24, 66];
const MOST_ACTIONS = 15;
const MOST_WARNINGS = 8;
const TOP: Partial<Style> = { alignment: { vertical: "top", horizontal: "left", wrapText: true } };
const LINK = font({ color: { argb: "FF0563C1" }, underline: true });

export function writeSummary(workbook: WorkbookPackage, result: Result, overview: Overview, sheets: Sheet[]): void {
  const page = new SummaryPage(workbook);
  page.line([`Entra ID preflight: ${result.model.tenant.initialDomain}`], {
    font: font({ size: 18, bold: true, color: { argb: NAVY } }),
  });
  if (result.history) {
    page.link(page.line([describeNews(result.history, result)], { font: { ...LINK, size: 13 } }), 1, "'Changes'!A1");
  }
  page.line([headline(overview, result)], { font: font({ size: 13, bold: true }) });
  const { accounts } = overview;
  if (accounts) page.link(page.line([describeAccounts(accounts)], { font: font({ size: 13 }) }), 1, "'Matches'!A1");
  for (const [number, words] of verdict(overview, result)) {
    page.line([`${formatNumber(number)} ${words}.`], { font: font({ size: 13 }) });
  }
  for (const line of accounts ? describeUnmatched(accounts) : []) page.line([line]);
  writeWarnings(page, result);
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

function writeWarnings(page: SummaryPage, { warnings }: Result): void {
  if (warnings.length === 0) return;
  page.section("Input warnings: these weaken the predictions");
  for (const { message } of warnings.slice(0, MOST_WARNINGS)) page.severity(page.line(["warning", message]), "warning");
  if (warnings.length <= MOST_WARNINGS) return;
  const rest = `${formatNumber(warnings.length - MOST_WARNINGS)} more are on the Input warnings sheet.`;
  page.link(page.line(["", rest]), 2, "'Input warnings'!A1");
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
  // Without a gradient exceljs needs an extension list, which its streaming writer leaves out.
  const bars = {
    gradient: true,
    cfvo: [{ type: "num" as const, value: 0 }, { type: "max" as const }],
    color: { argb: "FF638EC6" },
  };
  page.sheet.addConditionalFormatting({
    ref: `C${top}:C${top + byRule.length - 1}`,
    rules: [{ type: "dataBar", priority: 1, ...bars }],
  });
}

class SummaryPage {
  readonly sheet: Worksheet;

  constructor(private readonly workbook: WorkbookPackage) {
    const options = { views: [{ showGridLines: false }], pageSetup: PAGE, headerFooter: FOOTER };
    this.sheet = workbook.addSheet("Summary", options);
    this.sheet.columns = WIDTHS.map((width) => ({ width }));
  }

  section(title: string): void {
    this.sheet.addRow([]);
    this.line([title], { font: font({ size: 14, bold: true, color: { argb: NAVY } }) });
  }

  /** The last cell takes the rest of the line. Excel does not fit a row to merged cells, so its height is estimated. */
  line(cells: (string | number)[], style: Partial<Style> = {}): Row {
    const row = this.sheet.addRow(cells.map((cell) => (typeof cell === "string" ? cellText([cell]) : cell)));
    const scale = (style.font?.size ?? 11) / 11;
    const lines = cells.map((cell, i) => {
      row.getCell(i + 1).style = { ...TOP, ...style };
      const width = WIDTHS.slice(i, i === cells.length - 1 ? undefined : i + 1).reduce((sum, each) => sum + each);
      return Math.ceil((String(cell).length * scale) / width);
    });
    if (cells.length < WIDTHS.length) this.sheet.mergeCells(row.number, cells.length, row.number, WIDTHS.length);
    row.height = Math.min(409, Math.max(1, ...lines) * 15 * scale + 3);
    return row;
  }

  severity(row: Row, severity: Severity): void {
    row.getCell(1).style = { ...TOP, ...LOOKS[severity] };
  }

  link(row: Row, column: number, target: string): void {
    const cell = row.getCell(column);
    cell.style = { ...cell.style, font: { ...LINK, size: cell.font?.size ?? 11 } };
    this.workbook.link(this.sheet, cell.address, target);
  }
}
