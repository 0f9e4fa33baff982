import type { DirectoryObject } from "../directory/object.js";
import type { AnnotatedDeletion } from "./deletion.js";
import type { ExportSummary } from "./export-summary.js";
import type { AnnotatedFinding } from "./finding.js";
import type { History } from "./history.js";
import type { InputWarning } from "./input-warning.js";
import type { Model } from "./model.js";
import type { Prediction } from "./prediction.js";
import type { RuleDescription } from "./rule-description.js";
import type { SkipCode, Skipped } from "./skipped.js";

/** One audit, as plain data. Every report renders this, and nothing else. */
export interface Result {
  version: string;
  /** The local date, as 2026-12-20. */
  date: string;
  model: Model;
  /** The licence list's name, where there is one. */
  licenceList: string | null;
  exports: ExportSummary[];
  warnings: InputWarning[];
  predictions: readonly Prediction[];
  skipped: readonly Skipped[];
  /** Errors first. */
  deletions: readonly AnnotatedDeletion[];
  groupsWithoutMail: readonly DirectoryObject[];
  /** Those of them that do not synchronise. */
  unsyncedGroups: ReadonlyMap<DirectoryObject, SkipCode>;
  otherObjects: number;
  /** Worst first, and within a severity rule by rule. */
  findings: readonly AnnotatedFinding[];
  accepted: readonly AnnotatedFinding[];
  /** Muted ones too. */
  findingsOf: ReadonlyMap<Prediction, readonly AnnotatedFinding[]>;
  rules: readonly RuleDescription[];
  history: History | null;
}
