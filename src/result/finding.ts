import { byRank } from "../common/collections.js";
import { domainOf } from "../directory/address.js";
import type { DirectoryObject } from "../directory/object.js";
import type { Cause } from "./cause.js";
import { unverifiedDomainOf } from "./cause.js";
import type { Prediction } from "./prediction.js";
import type { RuleDescription, Severity } from "./rule-description.js";
import { SEVERITIES } from "./rule-description.js";

/** What one rule has found on one object. It is never changed once it is made. */
export interface Finding {
  readonly rule: RuleDescription;
  readonly prediction: Prediction;
  /** The object in the export that has the value. On an identity it may be a partner. */
  readonly supplier: DirectoryObject;
  readonly cause: Cause;
  readonly severity: Severity;
  /** What the rule gave it, whatever the config makes of that. */
  readonly ownSeverity: Severity;
  readonly assumed: boolean;
  readonly attribute: string;
  readonly value: string | null;
  /** Tells it from the same rule's other findings on the object, from run to run. */
  readonly about: string;
  readonly message: string;
  readonly advice: string;
  /** The config has turned its rule off, or accepts it for this reason. */
  readonly muted: "off" | { readonly reason: string } | null;
}

/** A change that clears a finding, and that a second audit has shown to raise nothing new. */
export interface Proposal {
  readonly attribute: string;
  /** Null where the value is to be removed. */
  readonly value: string | null;
  readonly safe: boolean;
  /** It stands in the plan as a choice, and is written only if a person says yes. */
  readonly choice?: true;
}

/** A copy of a finding, with what the fixes and the history say of it. */
export interface AnnotatedFinding extends Finding {
  readonly proposal: Proposal | null;
  /** With a state: the date of the run that first raised it, and whether it is new or has got worse. */
  readonly firstSeen: string | null;
  readonly status: "new" | "open" | null;
  /** The id under which its object was first seen. */
  readonly firstId: string;
}

export type NamedFinding = { rule: { id: string }; about: string };

/** Tells a finding from the others on the same object. */
export function findingName({ rule, about }: NamedFinding): string {
  return about ? `${rule.id} ${about}` : rule.id;
}

export function countSeverities(findings: readonly { severity: Severity }[]): Record<Severity, number> {
  const severities = { error: 0, warning: 0, info: 0 };
  for (const { severity } of findings) severities[severity]++;
  return severities;
}

export function worstFirst<Item extends { severity: Severity }>(findings: readonly Item[]): Item[] {
  return byRank(findings, ({ severity }) => SEVERITIES.indexOf(severity));
}

/** The domain that a finding is about, if it is about one. */
export function domainOfFinding(finding: Pick<Finding, "cause" | "value">): string {
  return unverifiedDomainOf(finding) ?? domainOf(finding.value?.trim() ?? "");
}

export function reasonOf({ muted }: Finding): string {
  return typeof muted === "object" ? (muted?.reason ?? "") : "";
}

export function confidenceOf({ assumed }: { assumed: boolean }): "assumed" | "documented" {
  return assumed ? "assumed" : "documented";
}
