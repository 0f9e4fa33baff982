import { isEnabled, nameOf } from "../../directory/object.js";
import type { AnnotatedFinding } from "../../result/finding.js";
import type { Result } from "../../result/result.js";
import { actionLabel } from "../summary/actions.js";
import type { Party } from "../summary/causes.js";
import { isNew } from "../summary/causes.js";
import { mergeAdvice } from "../summary/merge-advice.js";
import type { Overview } from "../summary/overview.js";
import { describeProposal, describeRisk, ouOf } from "../summary/wording.js";
import { yesOrNo } from "./finding-sheets.js";
import type { Sheet } from "./sheet.js";
import { column } from "./sheet.js";

const MOST_SENTENCES = 5;

interface ToDo {
  label: string;
  party: Party;
}

function some(sentences: readonly string[]): string | string[] {
  if (sentences.length === 1) return sentences[0] ?? "";
  const all = [...new Set(sentences)];
  return all.length > MOST_SENTENCES
    ? [...all.slice(0, MOST_SENTENCES), `The Findings sheet has ${all.length - MOST_SENTENCES} more.`]
    : all;
}

function proposed(finding: AnnotatedFinding): string[] {
  const { proposal } = finding;
  return proposal ? [`${proposal.attribute} (${describeRisk(proposal)}): ${describeProposal(finding)}`] : [];
}

/** The findings as a person reads them: cause by cause, and each object once. */
export function toDoSheet({ history }: Result, { actions }: Overview): Sheet<ToDo> {
  const supplier = ({ party }: ToDo) => party.findings[0]?.supplier ?? party.prediction.object;
  const status = column<ToDo>("Status", 9, ({ party }) => (party.findings.some(isNew) ? "new" : "open"));
  return {
    name: "To do",
    rows: actions.flatMap((action, rank) => {
      const label = actionLabel(action, rank);
      return action.parties.map((party) => ({ label, party }));
    }),
    frozen: 2,
    empty: "No findings.",
    columns: [
      column("Action", 24, ({ label }) => label),
      column("Name", 21, ({ party }) => nameOf(party.prediction.object)),
      column("Account", 14, (row) => supplier(row).sAMAccountName),
      column("Enabled", 11, ({ party }) => yesOrNo(isEnabled(party.prediction.object))),
      column(
        "Severity",
        11,
        ({ party }) => party.severity,
        ({ party }) => party.severity,
      ),
      column("What will happen", 62, ({ party }) => some(party.findings.map(({ message }) => message))),
      column("What to do", 44, ({ party }) => some(mergeAdvice(party.findings.map(({ advice }) => advice)))),
      column("OU", 30, (row) => ouOf(supplier(row).dn)),
      column("Proposed", 48, ({ party }) => some(party.findings.flatMap(proposed))),
      ...(history ? [status] : []),
    ],
  };
}
