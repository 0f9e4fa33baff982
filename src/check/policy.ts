import { append } from "../common/collections.js";
import type { DnKey } from "../directory/dn.js";
import { dnKey, isWithin } from "../directory/dn.js";
import { typedNameKey, typedNamesOf } from "../directory/identify/typed-name.js";
import type { DirectoryObject } from "../directory/object.js";
import type { Finding } from "../result/finding.js";
import { domainOfFinding } from "../result/finding.js";
import type { Severity } from "../result/rule-description.js";
import type { Observation } from "./rule.js";
import type { RuleId } from "./rule-list.js";

/** Accepts the findings that match everything it gives. */
interface Acceptance {
  rule?: RuleId;
  /** A UPN, account name, DN or GUID. */
  object?: string;
  ou?: string;
  domain?: string;
  reason: string;
}

type KeyedAcceptance = Omit<Acceptance, "ou"> & { ou: DnKey | undefined };

export interface Policy {
  rules?: Partial<Record<RuleId, Severity | "off">>;
  accepted?: Acceptance[];
}

/** The config's severities and acceptances. It hides nothing: a muted finding is still made. */
export interface CompiledPolicy {
  severityOf(rule: string): Severity | null;
  isOff(rule: string): boolean;
  muteOf(rule: string, object: DirectoryObject, observation: Observation): Finding["muted"];
}

export function compilePolicy({ rules = {}, accepted = [] }: Policy): CompiledPolicy {
  const severities = new Map(Object.entries(rules));
  const byObject = new Map<string, KeyedAcceptance[]>();
  const general: KeyedAcceptance[] = [];
  for (const { ou, domain, ...rest } of accepted) {
    const acceptance = {
      ...rest,
      ou: ou === undefined ? ou : dnKey(ou),
      domain: domain?.trim().replace(/^@/, "").toLowerCase(),
    };
    if (rest.object === undefined) general.push(acceptance);
    else append(byObject, typedNameKey(rest.object), acceptance);
  }
  const isOff = (rule: string) => severities.get(rule) === "off";
  return {
    isOff,
    severityOf(rule) {
      const severity = severities.get(rule);
      return severity === undefined || severity === "off" ? null : severity;
    },
    muteOf(rule, object, observation) {
      if (isOff(rule)) return "off";
      if (accepted.length === 0) return null;
      const own = byObject.size === 0 ? [] : typedNamesOf(object).flatMap((name) => byObject.get(name) ?? []);
      return [...own, ...general].find((entry) => matches(entry, rule, object, observation)) ?? null;
    },
  };
}

function matches(
  { rule, ou, domain }: KeyedAcceptance,
  id: string,
  { dn }: DirectoryObject,
  observation: Observation,
): boolean {
  return (
    (rule === undefined || rule === id) &&
    (domain === undefined || domain === domainOfFinding(observation)) &&
    (ou === undefined || (dn !== null && isWithin(dnKey(dn), ou)))
  );
}
