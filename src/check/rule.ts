import type { Assumption } from "../result/assumptions.js";
import type { Cause } from "../result/cause.js";
import type { Finding } from "../result/finding.js";
import type { Model } from "../result/model.js";
import type { Prediction } from "../result/prediction.js";
import type { RuleDescription, Severity } from "../result/rule-description.js";
import type { TenantObject } from "../result/tenant-object.js";
import type { NameUse } from "./shared/conflicts.js";

/** What a rule says of one object. */
export interface Observation {
  cause: Cause;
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
}

interface RuleInput {
  predictions: readonly Prediction[];
  /** Those that may share a UPN or an address with another, in order. The rest surely do not. */
  sharers: readonly Prediction[];
  model: Model;
  /** Who has which SMTP address on-premises. */
  addresses: NameUse;
  /** Who has each of the tenant's objects that is paired. */
  paired: ReadonlyMap<TenantObject, Prediction>;
  /** The other object that sends its mail on to an address, where there is one. */
  forwarderOf(prediction: Prediction, proxy: string): Prediction | undefined;
  /** What the rules before this one have found. */
  foundSoFar: readonly Finding[];
}

interface RuleLogic {
  /** A finding is assumed if its object's prediction rests on one of these. */
  restsOn?: readonly Assumption[];
  /** It judges each of `predictions` by itself and does not read `foundSoFar`, so it can be given a few at a time. */
  piecewise?: true;
  check(input: RuleInput, raise: (prediction: Prediction, observation: Observation) => void): void;
}

/** Its description stands apart from its code, so that findings are plain data. */
export interface Rule<Id extends string = string> extends RuleLogic {
  description: RuleDescription<Id>;
}

export function defineRule<const Id extends string>(definition: RuleDescription<Id> & RuleLogic): Rule<Id> {
  const { restsOn, piecewise, check, ...description } = definition;
  return { description, restsOn, piecewise, check };
}
