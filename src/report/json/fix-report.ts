import type { InputWarning } from "../../result/input-warning.js";
import type { Report, ReportFinding, ReportObject, ReportSkipped } from "./report.js";

/** One row of a plan. */
export interface PlanItem {
  apply: boolean;
  name: string;
  account: string | null;
  ou: string | null;
  enabled: boolean | null;
  attribute: string;
  /** Null where a value is added. */
  oldValue: string | null;
  /** Null where a value is removed. */
  newValue: string | null;
  safe: boolean;
  why: string;
  otherParty: string | null;
  /** Only a person can set it to apply. */
  choice: boolean;
  /** Rows with one number belong together. */
  change: number;
  rule: string | null;
  dn: string;
  objectGUID: string | null;
  /** Opaque. It lets `plan` tell an edited row, and one whose evidence has changed. */
  seal: string;
}

export interface FixReport {
  rows: PlanItem[];
  /** The findings now, and with the rows that apply. */
  before: { errors: number; warnings: number; infos: number };
  after: { errors: number; warnings: number; infos: number };
  /** What to know before applying, and what is left. */
  notes: string[];
  inputWarnings: InputWarning[];
  /** Those that were written. */
  files: string[];
}

/** One object that has the name that was asked about. */
interface Explanation {
  dn: string | null;
  /** Null where it gets no prediction. */
  object: ReportObject | null;
  skipped: ReportSkipped | null;
  /** Only where it is a cloud object that nothing is paired with. */
  cloudOnly?: Report["cloudOnly"][number];
  findings: ReportFinding[];
  /** As the command prints it. */
  text: string;
}

export interface ExplainReport {
  matches: Explanation[];
  inputWarnings: InputWarning[];
}
