import { count, formatNumber, listOf, printable, quote, shorten } from "../../common/text.js";
import { REASONS } from "../../result/reasons.js";
import { cloudLabel } from "../../result/tenant-object.js";
import type { Tally, Verification } from "../../result/verification.js";
import { OUTCOMES } from "../../result/verification.js";
import { describeCloud, describeExport } from "../summary/wording.js";
import type { Paint } from "../terminal/paint.js";
import { joinLines } from "../terminal/paint.js";
import { countReasons, describeQuarantine, describeWithheld, headline, remarks } from "./wording.js";

const MOST_QUARANTINED = 5;
const NAME_WIDTH = 33;

export function verifySummary(
  verification: Verification,
  files: { reports: string[]; share?: string },
  paint: Paint,
): string {
  const { compared, fields, assumptions, model } = verification;
  const name = (file: string) => (file === "-" ? "standard output" : file);
  return joinLines([
    printable(`Read ${listOf(verification.exports.map(describeExport))}.`),
    printable(`Read the tenant from ${describeCloud(model.cloud)}.`),
    "",
    paint.bold(headline(verification)),
    ...remarks(verification).map((line) => `  ${line}`),
    ...tallyLines("Field", compared > 0 ? Object.entries(fields) : [], paint),
    ...tallyLines("Assumption", [...assumptions], paint),
    ...reasonLines(verification, paint),
    ...quarantineLines(verification, paint),
    "",
    compared > 0 && "Only what agrees is evidence for the model: a wrong rule can look like history.",
    ...files.reports.map((file) => printable(`Report: ${name(file)}`)),
    files.share !== undefined &&
      printable(`To read and share, with no names in it: ${name(files.share)}. Nothing was sent.`),
  ]);
}

function tallyLines(title: string, rows: [string, Tally][], paint: Paint): string[] {
  const line = (label: string, cells: readonly string[]) =>
    `  ${label.padEnd(NAME_WIDTH)}${cells.map((cell) => cell.padStart(11)).join("")}`;
  const figures = (tally: Tally) =>
    OUTCOMES.some((outcome) => tally[outcome] > 0)
      ? OUTCOMES.map((outcome) => formatNumber(tally[outcome]))
      : ["not compared"];
  return rows.length === 0
    ? []
    : ["", paint.bold(line(title, OUTCOMES)), ...rows.map(([label, tally]) => line(label, figures(tally)))];
}

function reasonLines(verification: Verification, paint: Paint): string[] {
  const reasons = countReasons(verification).filter(([code]) => REASONS[code][0] === "differs");
  const lines = reasons.map(
    ([code, objects]) => `  ${count(objects, "object")}: ${REASONS[code][1]} ${paint.dim(`(${code})`)}`,
  );
  return lines.length === 0 ? [] : ["", paint.bold("Why values differ:"), ...lines];
}

function quarantineLines(verification: Verification, paint: Paint): string[] {
  const { quarantined } = verification;
  if (quarantined.length === 0) return [];
  const lines = quarantined
    .slice(0, MOST_QUARANTINED)
    .map((one) =>
      printable(shorten(`  ${cloudLabel(one.target)} is without ${quote(one.value)}. ${describeQuarantine(one)}`, 600)),
    );
  if (quarantined.length > MOST_QUARANTINED)
    lines.push(`  and ${formatNumber(quarantined.length - MOST_QUARANTINED)} more`);
  return ["", paint.bold(`${describeWithheld(verification)}:`), ...lines];
}
