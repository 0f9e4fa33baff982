import { guardNumber } from "../../common/cell-guards.js";
import { mapLazily } from "../../common/collections.js";
import type { FixPlan } from "../../result/fix-plan.js";
import { csvText } from "../csv-text.js";
import type { PlanItem } from "../json/fix-report.js";
import { PLAN_COLUMNS, planCell, toPlanItem } from "./items.js";

export function planCsv({ rows }: FixPlan): Iterable<string> {
  const cellOf = (name: keyof PlanItem) => (item: PlanItem) => {
    const value = item[name];
    return typeof value === "string" && ["account", "oldValue", "newValue"].includes(name)
      ? guardNumber(value)
      : planCell(value);
  };
  return csvText(Object.fromEntries(PLAN_COLUMNS.map((name) => [name, cellOf(name)])), mapLazily(rows, toPlanItem));
}
