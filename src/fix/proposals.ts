import type { CheckedDirectory } from "../check/checked-directory.js";
import { isPrimary } from "../directory/address.js";
import type { Operation } from "../directory/operation.js";
import type { Finding, Proposal } from "../result/finding.js";
import { findingName } from "../result/finding.js";
import type { FixLimits } from "./planner.js";
import { Planner } from "./planner.js";

const ABOUT_PRIMARY = new Set(["primary-smtp-missing", "primary-smtp-replaced"]);

/** For each finding that a proven fix clears, the value that the fix would set. */
export function proposeFixes(checked: CheckedDirectory, suffixes: FixLimits["suffixes"]): Map<Finding, Proposal> {
  const proposals = new Map<Finding, Proposal>();
  for (const [position, steps] of new Planner(checked, { suffixes }).run(true).run(false).steps) {
    const prediction = checked.predictions[position];
    const own = (prediction && checked.findingsOf.get(prediction)) ?? [];
    const unanswered = new Map(own.map((finding) => [findingName(finding), finding]));
    for (const step of steps) {
      const last = steps.findLast(({ safe }) => safe === step.safe) ?? step;
      for (const name of step.cleared.map(findingName)) {
        const finding = unanswered.get(name);
        const operation = finding && operationFor(finding, step.operations);
        if (!operation) continue;
        const { attribute, to } = operation;
        // A later step of the same safety may have changed a single value again.
        const value = attribute === "proxyAddresses" ? to : last.after[attribute];
        proposals.set(finding, { attribute, value, safe: step.safe });
        unanswered.delete(name);
      }
    }
  }
  return proposals;
}

/** The operation that answers the finding: the one on its own value, where there is one. */
function operationFor({ rule, attribute, value }: Finding, operations: readonly Operation[]): Operation | undefined {
  const wanted = operations.some((operation) => operation.attribute === attribute)
    ? attribute
    : operations[0]?.attribute;
  const candidates = operations.filter((operation) => operation.attribute === wanted);
  const primary = candidates.find(({ to }) => to !== null && isPrimary(to));
  return (
    (ABOUT_PRIMARY.has(rule.id) ? primary : undefined) ??
    candidates.find(({ from }) => from?.trim() === value) ??
    primary ??
    candidates.find(({ to }) => to !== null) ??
    candidates[0]
  );
}
