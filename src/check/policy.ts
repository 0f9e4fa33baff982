import { append } from "../common/collections.js";
import { domainOf } from "../directory/address.js";
import type { DnKey } from "../directory/dn.js";
import { dnKey, isWithin } from "../directory/dn.js";
import { typedNameKey, typedNamesOf } from "../directory/identify/typed-name.js";
import type { Finding, Severity } from "./rule.js";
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

type KeyedAcceptance = Omit<Acceptance, "ou"> & { ou: DnKey | undefined };

export interface Policy {
  rules?: Partial<Record<RuleId, Severity | "off">>;
  accepted?: Acceptance[];
}

/** Makes the function that applies the config's severities and acceptances. It hides nothing: it only marks. */
export function compilePolicy({ rules = {}, accepted = [] }: Policy): (findings: Finding[]) => Finding[] {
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
  return (findings) => {
    if (severities.size + accepted.length === 0) return findings;
    for (const finding of findings) {
      const severity = severities.get(finding.rule.id);
      const own =
        byObject.size === 0 ? [] : typedNamesOf(finding.prediction.object).flatMap((name) => byObject.get(name) ?? []);
      finding.muted =
        severity === "off" ? severity : ([...own, ...general].find((entry) => matches(entry, finding)) ?? null);
      if (severity !== undefined && severity !== "off") finding.severity = severity;
    }
    return findings;
  };
}

function matches({ rule, ou, domain }: KeyedAcceptance, finding: Finding): boolean {
  const { dn } = finding.prediction.object;
  return (
    (rule === undefined || rule === finding.rule.id) &&
    (domain === undefined || domain === (finding.domain ?? domainOf(finding.value?.trim() ?? ""))) &&
    (ou === undefined || (dn !== null && isWithin(dnKey(dn), ou)))
  );
}
