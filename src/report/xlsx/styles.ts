import type { Fill, Font, PageSetup, Style } from "exceljs";
import type { Look } from "./sheet.js";

export const NAVY = "FF1F3864";

export function font(options: Partial<Font>): Partial<Font> {
  return { name: "Calibri", size: 11, ...options };
}

function fill(argb: string): Fill {
  return { type: "pattern", pattern: "solid", fgColor: { argb } };
}

export const HEADER: Partial<Style> = { font: font({ bold: true, color: { argb: "FFFFFFFF" } }), fill: fill(NAVY) };

const alignment: Style["alignment"] = { vertical: "top", horizontal: "left", wrapText: true };

export const LOOKS: Record<Look, Partial<Style>> = {
  plain: { alignment },
  number: { alignment, numFmt: "#,##0" },
  changed: { alignment, font: font({ bold: true }), fill: fill("FFFFE699") },
  // Formatted as text, so that what is typed stays as it is typed.
  input: { alignment, numFmt: "@", fill: fill("FFF2F2F2") },
  error: { alignment, font: font({ bold: true, color: { argb: "FF9C0006" } }), fill: fill("FFFFC7CE") },
  warning: { alignment, font: font({ color: { argb: "FF7A4A00" } }), fill: fill("FFFFEB9C") },
  info: { alignment, font: font({ color: { argb: NAVY } }), fill: fill("FFDDEBF7") },
};

/** A conditional fill takes its colour from bgColor. */
export const CHOSEN: Partial<Style> = { fill: { type: "pattern", pattern: "solid", bgColor: { argb: "FFA9D08E" } } };

export const PAGE: Partial<PageSetup> = {
  fitToPage: true,
  fitToWidth: 1,
  fitToHeight: 0,
  margins: { left: 0.4, right: 0.4, top: 0.5, bottom: 0.6, header: 0.3, footer: 0.3 },
};

export const FOOTER = { oddFooter: "&L&A&RPage &P of &N" };
