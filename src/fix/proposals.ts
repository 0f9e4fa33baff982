import type { CheckedDirectory } from "../check/checked-directory.js";
import { sameName } from "../common/text.js";
import { isPrimary } from "../directory/address.js";
import type { Finding, Proposal } from "../result/finding.js";
import { findingName } from "../result/finding.js";
import type { FixWishes } from "../result/fix-plan.js";
import type { NetChange } from "./net-changes.js";
import { netChanges } from "./net-changes.js";
import type { Steps } from "./planner.js";
import { Planner } from "./planner.js";

const ABOUT_PRIMARY = new Set([
  "primary-smtp-missing",
  "primary-smtp-replaced",
  "mail-primary-mismatch",
  "match-changes-primary",
]);

/** For each finding that a proven fix clears, the value that `fix` writes: by default if safe, else with --unsafe-fixes. */
export function proposeFixes(checked: CheckedDirectory, wishes: FixWishes): Map<Finding, Proposal> {
  const proposals = new Map<Finding, Proposal>();
  const planner = new Planner(checked, wishes);
  for (const [position, steps] of planner.steps) {
    const prediction = checked.predictions[position];
    const own = (prediction && checked.findingsOf.get(prediction)) ?? [];
    const unanswered = new Map(own.map((finding) => [findingName(finding), finding]));
    const all = netChanges(steps);
    for (const step of steps) {
      const safe = step.tier === "safe";
      const made = safe ? steps.filter(({ tier }) => tier === "safe") : steps;
      const written = made.length === steps.length ? all : netChanges(made);
      const changes = written.filter(({ causes }) => causes.some((cause) => cause.step === step));
      for (const name of step.findings.map(findingName)) {
        const finding = unanswered.get(name);
        const change = finding && changeFor(finding, changes);
        if (!change) continue;
        proposals.set(finding, { attribute: change.attribute, value: change.to, safe });
        unanswered.delete(name);
      }
    }
  }
  if (checked.model.laterSync) proposeChoices(checked, planner.choices(), proposals);
  return proposals;
}

function proposeChoices(
  { predictions, findingsOf }: CheckedDirectory,
  choices: Steps,
  proposals: Map<Finding, Proposal>,
): void {
  for (const [position, steps] of choices) {
    const prediction = predictions[position];
    const removals = steps.flatMap(({ edits }) => edits.flatMap((edit) => (edit.followsCloud ? edit.operations : [])));
    for (const finding of (prediction && findingsOf.get(prediction)) ?? []) {
      if (
        finding.rule.id !== "address-duplicate" ||
        finding.muted ||
        !removals.some(({ from }) => from === finding.value)
      )
        continue;
      proposals.set(finding, { attribute: "proxyAddresses", value: null, safe: false, choice: true });
    }
  }
}

/** The change to the finding's own value. Failing that, never one to another address: following it would lose one. */
function changeFor({ rule, attribute, value }: Finding, changes: readonly NetChange[]): NetChange | undefined {
  if (rule.id === "cloud-address-lost") return changes.find(({ to }) => sameName(to, value));
  const own = changes.find(
    (change) =>
      change.attribute === attribute &&
      (attribute !== "proxyAddresses" || sameName(change.from?.trim() ?? null, value)),
  );
  const primary = changes.find(({ attribute, to }) => attribute === "proxyAddresses" && to !== null && isPrimary(to));
  if (ABOUT_PRIMARY.has(rule.id) && primary && (!own || attribute === "proxyAddresses")) return primary;
  return own ?? changes.find((change) => change.attribute !== "proxyAddresses" && change.to !== null);
}
