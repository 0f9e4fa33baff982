import type { Writable } from "node:stream";
import { PreflightError } from "../../common/error.js";
import { formatNumber } from "../../common/text.js";
import type { FixPlan } from "../../result/fix-plan.js";
import type { PlanItem } from "../json/fix-report.js";
import { WorkbookPackage } from "../xlsx/package.js";
import type { Column, Look, Sheet } from "../xlsx/sheet.js";
import { column, ROWS_PER_SHEET } from "../xlsx/sheet.js";
import { writeSheet } from "../xlsx/write-sheet.js";
import { PLAN_COLUMNS, PLAN_WIDTHS, planCell, toPlanItem } from "./items.js";

const GUIDE: [topic: string, text: string][] = [
  [
    "What to do",
    "On the sheet Plan, set apply to yes or no in each row, and save. Then run the same command with --plan and this file, and with --out fixes.ldif. Nothing changes in the directory until you import that.",
  ],
  ["apply", "Only this decides. A row that a filter hides still counts; one that is deleted or left blank is a no."],
  [
    "newValue",
    "You may type another. Each row that is yes is proved again, and one that is stale or would do harm stops the run. An empty newValue removes the old value; an empty oldValue adds the new one.",
  ],
  [
    "safe",
    "Yes: no sign-in name changes, and no address that can receive mail leaves the object. No: somebody will notice, so tell them first.",
  ],
  [
    "choice",
    "Yes: the directory does not show what is right, so a person must say. Several such rows may be answers to one question, of which you need only one.",
  ],
  ["change", "Rows with the same number belong together. Set them all to yes, or all to no."],
  [
    "dn, objectGUID, seal",
    "These find the object, and show whether a row has been edited. Leave them. To add a row, give apply, dn, attribute, oldValue and newValue, and leave the rest empty.",
  ],
  ["otherParty", "Who else has the value, and would keep it."],
];

const LOOKS: Partial<Record<keyof PlanItem, (item: PlanItem) => Look>> = {
  apply: () => "input",
  newValue: () => "input",
  safe: ({ safe }) => (safe ? "plain" : "warning"),
  choice: ({ choice }) => (choice ? "info" : "plain"),
};

export async function writePlanWorkbook({ rows }: FixPlan, notes: readonly string[], out: Writable): Promise<void> {
  if (rows.length > ROWS_PER_SHEET) {
    throw new PreflightError(
      `The plan has ${formatNumber(rows.length)} rows, more than a sheet holds. Split it with --fix-ou.`,
    );
  }
  const columns = PLAN_COLUMNS.map(
    (name): Column<PlanItem> => ({
      ...column<PlanItem>(name, PLAN_WIDTHS[name], (item) => planCell(item[name]), LOOKS[name]),
      options: name === "apply" ? ["yes", "no"] : undefined,
    }),
  );
  const plan: Sheet<PlanItem> = { name: "Plan", rows: rows.map(toPlanItem), columns, frozen: 2, empty: "" };
  const guide: Sheet<[string, string]> = {
    name: "How to review",
    rows: [...GUIDE, ...notes.map((note): [string, string] => ["Note", note])],
    columns: [column("Topic", 20, ([topic]) => topic), column("What to know", 120, ([, text]) => text)],
    empty: "",
  };
  const workbook = new WorkbookPackage(out);
  await writeSheet(workbook, plan);
  await writeSheet(workbook, guide);
  await workbook.finish();
}
