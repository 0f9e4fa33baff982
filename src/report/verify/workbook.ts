import type { Writable } from "node:stream";
import { ASSUMPTIONS } from "../../result/assumptions.js";
import { REASONS } from "../../result/reasons.js";
import type { Difference, Quarantine, Tally, Verification } from "../../result/verification.js";
import { OUTCOMES } from "../../result/verification.js";
import { whoColumns } from "../xlsx/finding-sheets.js";
import { WorkbookPackage } from "../xlsx/package.js";
import type { Sheet } from "../xlsx/sheet.js";
import { column, paginate } from "../xlsx/sheet.js";
import { font, HEADER } from "../xlsx/styles.js";
import { SummaryPage, writeWarnings } from "../xlsx/summary-page.js";
import { warningsSheet } from "../xlsx/workbook.js";
import { writeSheet } from "../xlsx/write-sheet.js";
import {
  aboutTheRun,
  codesOf,
  countReasons,
  describeQuarantine,
  describeWhy,
  GLOSSARY,
  headline,
  MEANINGS,
  remarks,
} from "./wording.js";

const WIDTHS = [32, 12, 12, 12, 85];

export async function writeVerifyWorkbook(verification: Verification, out: Writable): Promise<void> {
  const workbook = new WorkbookPackage(out);
  writeSummary(workbook, verification);
  const sheets: Sheet[] = [
    differencesSheet(verification),
    ...(verification.quarantined.length > 0 ? [quarantinedSheet(verification)] : []),
    ...(verification.warnings.length > 0 ? [warningsSheet(verification)] : []),
  ];
  for (const sheet of sheets.flatMap(paginate)) await writeSheet(workbook, sheet);
  await workbook.finish();
}

function writeSummary(workbook: WorkbookPackage, verification: Verification): void {
  const { model, compared, fields, assumptions, quarantined } = verification;
  const page = new SummaryPage(workbook, `Predictions against the tenant: ${model.tenant.initialDomain}`, WIDTHS);
  page.line([headline(verification)], { font: font({ size: 13, bold: true }) });
  for (const remark of remarks(verification)) page.line([remark]);
  if (quarantined.length > 0)
    page.link(page.line(["The quarantined values, each with the other party"]), 1, "'Quarantined'!A1");
  writeWarnings(page, verification.warnings);
  if (compared > 0)
    writeTallies(
      page,
      "Field",
      Object.entries(fields).map(([name, tally]) => [name, tally, ""]),
    );
  writeTallies(
    page,
    "Assumption",
    [...assumptions].map(([id, tally]) => [id, tally, ASSUMPTIONS[id]]),
  );
  const reasons = countReasons(verification);
  if (reasons.length > 0) {
    page.section("Likely reasons");
    page.line(["Reason", "Outcome", "Objects", "What it means"], HEADER);
    for (const [code, objects] of reasons) page.line([code, REASONS[code][0], objects, REASONS[code][1]]);
  }
  page.section("How to read this");
  for (const meaning of MEANINGS) page.line(meaning);
  page.line([GLOSSARY]);
  page.section("About this run");
  for (const fact of aboutTheRun(verification)) page.line(fact);
  page.sheet.commit();
}

function writeTallies(page: SummaryPage, title: string, rows: [name: string, tally: Tally, note: string][]): void {
  if (rows.length === 0) return;
  page.section(`By ${title.toLowerCase()}`);
  page.line([title, ...MEANINGS.map(([outcome]) => outcome), ""], HEADER);
  for (const [name, tally, note] of rows) page.line([name, ...OUTCOMES.map((outcome) => tally[outcome]), note]);
}

function differencesSheet({ differences, compared }: Verification): Sheet<Difference> {
  const [name, ...whereabouts] = whoColumns<Difference>(({ prediction }) => prediction.object);
  return {
    name: "Differences",
    rows: differences,
    frozen: 2,
    empty: compared === 0 ? "Nothing is linked, so nothing was compared." : "None.",
    columns: [
      column(
        "Outcome",
        12,
        ({ outcome }) => outcome,
        ({ outcome }) => (outcome === "differs" ? "error" : "info"),
      ),
      ...(name ? [name] : []),
      column("Field", 19, ({ field }) => field),
      column("Predicted", 40, ({ predicted }) => (predicted.length > 0 ? predicted : "(none)")),
      column("In the tenant", 40, ({ actual }) => (actual.length > 0 ? actual : "(none)")),
      column("Likely reason", 58, describeWhy),
      column("Reason codes", 23, codesOf),
      ...whereabouts,
      column("Cloud id", 38, ({ target }) => target.id),
    ],
  };
}

function quarantinedSheet({ quarantined }: Verification): Sheet<Quarantine> {
  return {
    name: "Quarantined",
    rows: quarantined,
    frozen: 1,
    empty: "",
    columns: [
      column("Name", 24, ({ target }) => target.name),
      column("Attribute", 19, ({ attribute }) => attribute),
      column("Value", 38, ({ value }) => value),
      column("Since", 12, ({ since }) => since),
      column("Other party, and what to do", 70, describeQuarantine),
      column("UPN or address today", 42, ({ target }) => target.upn ?? target.mail),
      column("Distinguished name", 60, ({ object }) => object?.dn ?? null),
      column("Cloud id", 38, ({ target }) => target.id),
    ],
  };
}
