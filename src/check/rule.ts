import type { Assumption } from "../result/assumptions.js";
import type { Model, Prediction } from "../result/prediction.js";

export const SEVERITIES = ["error", "warning", "info"] as const;
export type Severity = (typeof SEVERITIES)[number];

/** What a rule says of one object. */
export interface Observation {
  attribute: string;
  value: string | null;
  message: string;
  advice: string;
  /** Tells apart this rule's findings on one object, from run to run. Leave it out where there can be only one. */
  about?: string;
  /** Where this one is milder than its rule. */
  severity?: Severity;
  /** It rests on an undocumented step, whatever the rule's `restsOn` says. */
  assumed?: boolean;
  conflict?: Conflict;
  /** The unverified domain that is its cause. */
  domain?: string;
  /** The rule that names its cause, where this one is only an effect. */
  causedBy?: string;
}

/** Objects that share a name. All its findings point to one of these, so nothing grows with the square of its size. */
export interface Conflict {
  /** In lower case. */
  name: string;
  parties: Prediction[];
}

export interface RuleInput {
  predictions: readonly Prediction[];
  model: Model;
  /** What the rules before this one have found. */
  earlier: readonly Finding[];
}

export interface Rule<Id extends string = string> {
  id: Id;
  severity: Severity;
  title: string;
  /** These three are the rule's manual entry: what happens, what usually causes it, and what to do. */
  effect: string;
  cause: string;
  remedy: string;
  /** The remedy as a short order, for the ranked list of things to do. */
  action: string;
  source: string;
  /** A finding is assumed if its object's prediction rests on one of these. */
  restsOn?: readonly Assumption[];
  check(subject: RuleInput, raise: (prediction: Prediction, observation: Observation) => void): void;
}

export function defineRule<const Id extends string>(rule: Rule<Id>): Rule<Id> {
  return rule;
}

/** A change that clears a finding, and that a second audit has shown to raise nothing new. */
export interface Proposal {
  attribute: string;
  /** Null where the value is to be removed. */
  value: string | null;
  safe: boolean;
}

export interface Finding {
  rule: Rule;
  prediction: Prediction;
  severity: Severity;
  /** What the rule gave it, whatever the config makes of that. */
  ownSeverity: Severity;
  assumed: boolean;
  attribute: string;
  value: string | null;
  about: string;
  message: string;
  advice: string;
  conflict: Conflict | null;
  domain: string | null;
  causedBy: string | null;
  /** The config has turned its rule off, or accepts it for this reason. */
  muted: "off" | { reason: string } | null;
  proposal: Proposal | null;
  /** With a state: the date of the run that first raised it, and whether that is this one. */
  firstSeen: string | null;
  status: "new" | "open" | null;
}
