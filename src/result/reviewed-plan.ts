import { describePlace, PreflightError } from "../common/error.js";
import { count } from "../common/text.js";
import type { Fixable } from "../directory/operation.js";

/** A row of a plan that somebody has set to yes. Its cells are as the file has them. */
export interface ApprovedRow {
  /** As a spreadsheet numbers it. */
  number: number;
  hidden: boolean;
  dn: string;
  objectGUID: string | null;
  account: string;
  enabled: boolean | null;
  attribute: Fixable;
  oldValue: string;
  newValue: string;
  safe: boolean;
  choice: boolean;
  why: string;
  rules: string[];
  seal: string;
}

export interface ReviewedPlan {
  file: string;
  approved: ApprovedRow[];
  declined: number;
}

/** Why a row cannot be applied. */
export interface RowFault {
  number: number;
  message: string;
}

const MOST_FAULTS = 20;

/** All the faults at once, so that a long plan does not take a run for each. */
export function planRefusal(file: string, faults: readonly RowFault[], advice: string): PreflightError {
  const sorted = [...new Map(faults.toReversed().map((fault) => [fault.number, fault])).values()].sort(
    (a, b) => a.number - b.number,
  );
  const [first, ...rest] = sorted.slice(0, MOST_FAULTS);
  const more = sorted.length > MOST_FAULTS ? [`and ${count(sorted.length - MOST_FAULTS, "more row")}.`] : [];
  return new PreflightError(`${first?.message}.`, { file, line: first?.number, unit: "row" }, [
    ...rest.map(({ number, message }) => `${describePlace({ file, line: number, unit: "row" })}: ${message}.`),
    ...more,
    `Nothing was written. ${advice}`,
  ]);
}
