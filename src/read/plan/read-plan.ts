import { PreflightError } from "../../common/error.js";
import { LIMITS } from "../../common/limits.js";
import { formatNumber, listOf, quote, sameName } from "../../common/text.js";
import { parseGuid } from "../../directory/guid.js";
import { FIXABLE } from "../../directory/operation.js";
import type { ApprovedRow, ReviewedPlan, RowFault } from "../../result/reviewed-plan.js";
import { planRefusal } from "../../result/reviewed-plan.js";
import type { Input } from "../input/input.js";
import { inputName } from "../input/input.js";
import { readFlag } from "../records/values.js";
import { headerKey } from "../table/columns.js";
import type { SheetRow } from "../table/xlsx-rows.js";
import { missingPlanColumns, REQUIRED_COLUMNS } from "./columns.js";
import { readPlanTable } from "./plan-table.js";

const UNCALCULATED = "is a formula without a result. Type the value, or open the workbook and save it again";
const CORRECT = "Correct the plan, and run again.";
const MOST_FAULTS = 10_000;

/** Rows and columns may be in any order. Of a row that is not set to yes, nothing else is read. */
export async function readPlan(input: Input): Promise<ReviewedPlan> {
  const file = inputName(input);
  const plan: ReviewedPlan = { file, approved: [], declined: 0 };
  const faults: RowFault[] = [];
  await readPlanTable(input, (header) => {
    const keys = header.map(headerKey);
    checkHeader(keys, file);
    return (row) => {
      if (row.cells.every((cell) => cell.trim() === "")) return;
      const outcome = readRow(row, keys);
      if (outcome === null) plan.declined++;
      else if (typeof outcome !== "string") plan.approved.push(outcome);
      else if (faults.push({ number: row.line, message: outcome }) === MOST_FAULTS)
        throw planRefusal(file, faults, `The rows after row ${row.line} were not read. ${CORRECT}`);
    };
  });
  if (faults.length > 0) throw planRefusal(file, faults, CORRECT);
  return plan;
}

function checkHeader(keys: readonly string[], file: string): void {
  const missing = missingPlanColumns(keys);
  if (missing.length > 2) {
    throw new PreflightError("it is not a plan. Make one with fix --out plan.xlsx, and give that to --plan.", { file });
  }
  if (missing.length > 0) {
    throw new PreflightError(`the plan has no column ${listOf(missing)}. Put it back, or make the plan again.`, {
      file,
    });
  }
  const twice = REQUIRED_COLUMNS.find(
    (name) => keys.indexOf(name.toLowerCase()) !== keys.lastIndexOf(name.toLowerCase()),
  );
  if (twice) throw new PreflightError(`two columns are headed ${twice}. Rename the one that is not meant.`, { file });
}

/** Null where it is turned down; or what is wrong with it. */
function readRow(
  { cells, line, hidden, uncalculated }: SheetRow,
  keys: readonly string[],
): ApprovedRow | string | null {
  const cell = (name: string) => cells[keys.indexOf(name.toLowerCase())] ?? "";
  const isUncalculated = (name: string) => uncalculated?.includes(keys.indexOf(name.toLowerCase()));
  if (isUncalculated("apply")) return `apply ${UNCALCULATED}`;
  const apply = cell("apply").trim() === "" ? "FALSE" : readFlag(cell("apply"));
  if (apply === undefined) return `apply is ${quote(cell("apply"))}, where it must be yes or no`;
  if (apply === "FALSE") return null;
  const empty = REQUIRED_COLUMNS.find(isUncalculated);
  if (empty) return `${empty} ${UNCALCULATED}`;
  const attribute = FIXABLE.find((name) => sameName(name, cell("attribute").trim()));
  if (!attribute) return `attribute is ${quote(cell("attribute"))}, and a plan can change only ${listOf(FIXABLE)}`;
  if (cell("dn").trim() === "") return "dn is empty, so the row names no object";
  if (cell("rule").length > LIMITS.valueLength)
    return `rule is over the limit of ${formatNumber(LIMITS.valueLength)} characters`;
  const enabled = readFlag(cell("enabled"));
  return {
    number: line,
    hidden,
    dn: cell("dn"),
    objectGUID: parseGuid(cell("objectGUID").replace(/^'/, "")) ?? null,
    account: cell("account").trim(),
    seal: cell("seal").trim(),
    enabled: enabled === undefined ? null : enabled === "TRUE",
    attribute,
    oldValue: cell("oldValue"),
    newValue: cell("newValue"),
    safe: readFlag(cell("safe")) === "TRUE",
    choice: readFlag(cell("choice")) === "TRUE",
    why: cell("why").trim(),
    rules: cell("rule")
      .split(/[\s,;]+/)
      .filter(Boolean),
  };
}
