import { append, NONE } from "../common/collections.js";
import type { DnKey } from "../directory/dn.js";
import { dnKey, isWithin } from "../directory/dn.js";
import { enclosingKeys } from "../directory/enclosing.js";
import { membersOf } from "../directory/identity.js";
import type { DirectoryObject } from "../directory/object.js";
import type { Finding } from "../result/finding.js";
import { domainOfFinding } from "../result/finding.js";
import type { Severity } from "../result/rule-description.js";
import type { RuleId } from "./rule-list.js";

/** Accepts the findings that match everything it gives. */
export interface Acceptance {
  rule?: RuleId;
  /** A UPN, account name, DN or GUID. */
  object?: string;
  ou?: string;
  domain?: string;
  reason: string;
}

/** With the objects and containers that its names mean. */
export interface BoundAcceptance extends Acceptance {
  ids?: readonly string[];
  containers?: readonly DnKey[];
}

export interface Policy {
  rules?: Partial<Record<RuleId, Severity | "off">>;
  accepted?: Acceptance[];
}

type Subject = Pick<Finding, "cause" | "value">;

/** The config's severities and acceptances. It hides nothing: a muted finding is still made. */
export interface CompiledPolicy {
  severityOf(rule: string): Severity | null;
  isOff(rule: string): boolean;
  muteOf(rule: string, object: DirectoryObject, subject: Subject): Finding["muted"];
  /** The acceptances that none of these findings matches. */
  unusedBy(findings: readonly Finding[]): BoundAcceptance[];
}

export function compilePolicy(accepted: readonly BoundAcceptance[], rules: Policy["rules"] = {}): CompiledPolicy {
  const severities = new Map(Object.entries(rules));
  const byObject = new Map<string, BoundAcceptance[]>();
  const general = indexGeneral(accepted.filter(({ ids }) => ids === undefined));
  for (const acceptance of accepted) for (const id of acceptance.ids ?? NONE) append(byObject, id, acceptance);
  const isOff = (rule: string) => severities.get(rule) === "off";
  const matching = (rule: string, object: DirectoryObject, subject: Subject) =>
    [...membersOf(object).flatMap(({ id }) => byObject.get(id) ?? []), ...general(object, subject)].filter((entry) =>
      matches(entry, rule, object, subject),
    );
  return {
    isOff,
    severityOf(rule) {
      const severity = severities.get(rule);
      return severity === undefined || severity === "off" ? null : severity;
    },
    muteOf(rule, object, subject) {
      if (isOff(rule)) return "off";
      return accepted.length === 0 ? null : (matching(rule, object, subject)[0] ?? null);
    },
    unusedBy(findings) {
      const unused = new Set(accepted);
      for (const finding of findings) {
        if (unused.size === 0) break;
        if (finding.muted === null) continue;
        for (const entry of matching(finding.rule.id, finding.prediction.object, finding)) unused.delete(entry);
      }
      return [...unused];
    },
  };
}

/** Gives those that a finding may match, in the config's order. Each is filed under its OUs or else its domain. */
function indexGeneral(entries: readonly BoundAcceptance[]) {
  const byContainer = new Map<DnKey, number[]>();
  const byDomain = new Map<string | undefined, number[]>();
  entries.forEach(({ containers, domain }, place) => {
    if (containers) for (const key of containers) append(byContainer, key, place);
    else append(byDomain, domain, place);
  });
  return (object: DirectoryObject, subject: Subject): BoundAcceptance[] => {
    if (entries.length === 0) return [];
    const members = byContainer.size > 0 ? membersOf(object) : NONE;
    const keys = members.flatMap(({ dn }) => (dn === null ? [] : enclosingKeys(dnKey(dn))));
    const lists = [
      byDomain.get(undefined),
      byDomain.get(domainOfFinding(subject)),
      ...keys.map((key) => byContainer.get(key)),
    ];
    return lists
      .flatMap((places) => places ?? [])
      .sort((a, b) => a - b)
      .flatMap((place) => entries[place] ?? []);
  };
}

function matches(
  { rule, containers, domain }: BoundAcceptance,
  id: string,
  object: DirectoryObject,
  subject: Subject,
): boolean {
  return (
    (rule === undefined || rule === id) &&
    (domain === undefined || domain === domainOfFinding(subject)) &&
    (containers === undefined ||
      membersOf(object).some(({ dn }) => dn !== null && containers.some((key) => isWithin(dnKey(dn), key))))
  );
}
