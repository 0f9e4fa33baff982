import type { Finding } from "../check/rule.js";
import type { DirectoryObject } from "../directory/object.js";
import type { News } from "../history/compare.js";
import type { OuScope, Skipped } from "../scope/scope.js";
import type { ExportSummary } from "./export-summary.js";
import type { InputWarning } from "./input-warning.js";
import type { Model, Prediction } from "./prediction.js";

/** One audit. Every report renders this, and nothing else. */
export interface Result {
  /** The local date, as 2026-12-20. */
  date: string;
  model: Model;
  /** The licence list's name, where there is one. */
  licenceList: string | null;
  ous: OuScope;
  exports: ExportSummary[];
  warnings: InputWarning[];
  predictions: readonly Prediction[];
  skipped: readonly Skipped[];
  groupsWithoutMail: number;
  otherObjects: number;
  /** Worst first, and within a severity rule by rule. */
  findings: readonly Finding[];
  accepted: readonly Finding[];
  /** Muted ones too. */
  findingsOf: ReadonlyMap<Prediction, readonly Finding[]>;
  history: History | null;
}

export interface History extends News {
  /** The date of the remembered run. Null where this is the first. */
  since: string | null;
  firstIdOf(object: DirectoryObject): string;
}
