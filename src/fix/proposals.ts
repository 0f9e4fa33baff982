import type { Finding, Proposal } from "../check/rule.js";
import { isPrimary } from "../directory/address.js";
import { findingName } from "../report/json/keys.js";
import { differences } from "./fixer.js";
import type { FixLimits, Step } from "./planner.js";
import { Planner } from "./planner.js";
import type { CheckedDirectory } from "./proof/working-copy.js";

/** Gives each finding that a proven fix clears the value that the fix would set. */
export function attachProposals(checked: CheckedDirectory, limits: FixLimits): void {
  for (const [position, steps] of new Planner(checked, limits).run(true).run(false).steps) {
    const prediction = checked.predictions[position];
    const findings = new Map(
      ((prediction && checked.findingsOf.get(prediction)) ?? []).map((f) => [findingName(f), f]),
    );
    for (const step of steps) {
      const last = steps.findLast(({ safe }) => safe === step.safe) ?? step;
      for (const cleared of step.cleared) {
        const finding = findings.get(findingName(cleared));
        if (finding) finding.proposal ??= proposalFor(finding, step, last);
      }
    }
  }
}

/** `last` is the object's last step of the same safety, which may have changed a single value again. */
function proposalFor(finding: Finding, { before, after, safe }: Step, last: Step): Proposal | null {
  const changes = differences(before, after);
  const change = changes.find(({ attribute }) => attribute === finding.attribute) ?? changes[0];
  if (!change) return null;
  const { attribute, deleted, added } = change;
  if (attribute !== "proxyAddresses") return { attribute, value: last.after[attribute], safe };
  const at = deleted.findIndex((proxy) => proxy.trim() === finding.value);
  const bare = added.find((proxy) => proxy.slice(5) === finding.value);
  const aboutPrimary = finding.rule.id === "primary-smtp-missing" || finding.rule.id === "primary-smtp-replaced";
  const value = (aboutPrimary ? added.find(isPrimary) : undefined) ?? bare ?? added[Math.max(at, 0)] ?? null;
  return { attribute, value, safe };
}
