import type { CellValue, Row, Style, Worksheet } from "exceljs";
import { formatNumber } from "../../common/text.js";
import type { InputWarning } from "../../result/input-warning.js";
import type { Severity } from "../../result/rule-description.js";
import { cellText } from "./cells.js";
import type { WorkbookPackage } from "./package.js";
import { FOOTER, font, LOOKS, NAVY, PAGE } from "./styles.js";

const MOST_WARNINGS = 8;
const TOP: Partial<Style> = { alignment: { vertical: "top", horizontal: "left", wrapText: true } };
const LINK = font({ color: { argb: "FF0563C1" }, underline: true });
const SMALL = font({ size: 9, color: { argb: "FF55606E" } });

/** Of a pair, the second stands under the first in smaller type. */
type Cell = string | number | [text: string, rest: string];

function toValue(cell: Cell): CellValue {
  if (typeof cell === "number") return cell;
  const [text, rest] = typeof cell === "string" ? [cell, ""] : cell;
  if (!rest) return cellText([text]);
  return {
    richText: [
      { text: cellText([text]), font: font({}) },
      { text: cellText(["", rest]), font: SMALL },
    ],
  };
}

/** A workbook's first sheet, which reads as a page. */
export class SummaryPage {
  readonly sheet: Worksheet;

  constructor(
    private readonly workbook: WorkbookPackage,
    title: string,
    private readonly widths: readonly number[],
  ) {
    const options = { views: [{ showGridLines: false }], pageSetup: PAGE, headerFooter: FOOTER };
    this.sheet = workbook.addSheet("Summary", options);
    this.sheet.columns = widths.map((width) => ({ width }));
    this.line([title], { font: font({ size: 18, bold: true, color: { argb: NAVY } }) });
  }

  section(title: string): void {
    this.sheet.addRow([]);
    this.line([title], { font: font({ size: 14, bold: true, color: { argb: NAVY } }) });
  }

  note(text: string): void {
    if (text) this.line([text], { font: SMALL });
  }

  /** The last cell takes the rest of the line. Excel does not fit a row to merged cells, so its height is estimated. */
  line(cells: Cell[], style: Partial<Style> = {}): Row {
    const row = this.sheet.addRow(cells.map(toValue));
    const { widths } = this;
    const scale = (style.font?.size ?? 11) / 11;
    const lines = cells.map((cell, i) => {
      row.getCell(i + 1).style = { ...TOP, ...style };
      const width = widths.slice(i, i === cells.length - 1 ? undefined : i + 1).reduce((sum, each) => sum + each);
      return [cell].flat().reduce((sum: number, text) => sum + Math.ceil((String(text).length * scale) / width), 0);
    });
    if (cells.length < widths.length) this.sheet.mergeCells(row.number, cells.length, row.number, widths.length);
    row.height = Math.min(409, Math.max(1, ...lines) * 15 * scale + 3);
    return row;
  }

  severity(row: Row, severity: Severity): void {
    row.getCell(1).style = { ...TOP, ...LOOKS[severity] };
  }

  bars(range: string): void {
    this.workbook.drawBars(this.sheet, range, "FF638EC6");
  }

  link(row: Row, column: number, target: string): void {
    const cell = row.getCell(column);
    cell.style = { ...cell.style, font: { ...LINK, size: cell.font?.size ?? 11 } };
    this.workbook.link(this.sheet, cell.address, target);
  }
}

export function writeWarnings(page: SummaryPage, warnings: readonly InputWarning[]): void {
  if (warnings.length === 0) return;
  page.section("Input warnings: these weaken the predictions");
  for (const { message } of warnings.slice(0, MOST_WARNINGS)) page.severity(page.line(["warning", message]), "warning");
  if (warnings.length <= MOST_WARNINGS) return;
  const rest = `${formatNumber(warnings.length - MOST_WARNINGS)} more are on the Input warnings sheet.`;
  page.link(page.line(["", rest]), 2, "'Input warnings'!A1");
}
