import picocolors from "picocolors";
import type { Severity } from "../../result/rule-description.js";
import { MOERA_NOTE } from "../summary/wording.js";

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

/** The same, with the MOERA explained under the first line that names it. */
export function joinGlossed(lines: (string | false)[], paint: Paint, indent: number): string {
  const first = lines.findIndex((line) => line !== false && /MOERA|moera-/.test(line));
  return joinLines(first < 0 ? lines : lines.toSpliced(first + 1, 0, " ".repeat(indent) + paint.dim(MOERA_NOTE)));
}

export function joinLines(lines: (string | false)[]): string {
  return `${lines.filter((line) => line !== false).join("\n")}\n`;
}
