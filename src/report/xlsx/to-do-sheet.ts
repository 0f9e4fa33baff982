import type { DirectoryObject } from "../../directory/object.js";
import { isEnabled, nameOf } from "../../directory/object.js";
import type { AnnotatedDeletion } from "../../result/deletion.js";
import type { AnnotatedFinding } from "../../result/finding.js";
import type { Result } from "../../result/result.js";
import type { Severity } from "../../result/rule-description.js";
import type { Action } from "../summary/actions.js";
import { actionLabel } from "../summary/actions.js";
import { isNew } from "../summary/causes.js";
import { DELETIONS_CAUSE, deletionAdvice, describeDeletion } from "../summary/deletions.js";
import { mergeAdvice } from "../summary/merge-advice.js";
import type { Overview } from "../summary/overview.js";
import { describeStanding } from "../summary/standing.js";
import { ouOf, suggestChange } from "../summary/wording.js";
import { severity, yesOrNo } from "./finding-sheets.js";
import type { Sheet } from "./sheet.js";
import { column } from "./sheet.js";

const MOST_SENTENCES = 5;

interface ToDo {
  label: string;
  object: DirectoryObject;
  severity: Severity;
  findings: readonly AnnotatedFinding[];
  deletion?: AnnotatedDeletion;
}

function some(sentences: readonly string[]): string | readonly string[] {
  const all = sentences.length > 1 ? [...new Set(sentences)] : sentences;
  if (all.length <= 1) return all[0] ?? "";
  return all.length > MOST_SENTENCES
    ? [...all.slice(0, MOST_SENTENCES), `The Findings sheet has ${all.length - MOST_SENTENCES} more.`]
    : all;
}

function rowsOf(action: Action, rank: number, { deletions }: Result): ToDo[] {
  const label = actionLabel(action, rank);
  if (action.cause !== DELETIONS_CAUSE)
    return action.parties.map(({ prediction, severity, findings }) => ({
      label,
      object: prediction.object,
      severity,
      findings,
    }));
  return deletions.flatMap((deletion) => {
    const { object, severity } = deletion;
    return object ? { label, object, severity, findings: [], deletion } : [];
  });
}

/** How many rows an action has. */
export function countToDo({ cause, objects, parties }: Action): number {
  return cause === DELETIONS_CAUSE ? objects : parties.length;
}

/** The findings as a person reads them: cause by cause, and each object once. */
export function toDoSheet(result: Result, { actions }: Overview): Sheet<ToDo> {
  const supplier = ({ findings, object }: ToDo) => findings[0]?.supplier ?? object;
  const status = column<ToDo>(
    "Status",
    9,
    ({ findings, deletion }) => deletion?.status ?? (findings.some(isNew) ? "new" : "open"),
  );
  return {
    name: "To do",
    rows: actions.flatMap((action, rank) => rowsOf(action, rank, result)),
    frozen: 2,
    empty: "No findings.",
    columns: [
      column("Action", 24, ({ label }) => label),
      column("Name", 21, ({ object }) => nameOf(object)),
      column("Account", 14, (row) => supplier(row).sAMAccountName),
      column("Kind", 14, ({ object }) => describeStanding(object)),
      severity,
      column("What will happen", 60, ({ findings, deletion }) =>
        deletion ? describeDeletion(deletion) : some(findings.map(({ message }) => message)),
      ),
      column("What to do", 44, ({ findings, deletion }) =>
        deletion ? deletionAdvice(deletion) : some(mergeAdvice(findings.map(({ advice }) => advice))),
      ),
      column("OU", 30, (row) => ouOf(supplier(row).dn)),
      column("Enabled", 11, ({ object }) => yesOrNo(isEnabled(object))),
      column("Proposed change (unsafe: somebody may notice it)", 56, ({ findings }) =>
        some(findings.map(suggestChange).filter((change) => change !== null)),
      ),
      ...(result.history ? [status] : []),
    ],
  };
}
