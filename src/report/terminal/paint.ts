import picocolors from "picocolors";
import type { Severity } from "../../result/rule-description.js";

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
