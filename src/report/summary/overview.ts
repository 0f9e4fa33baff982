import { tally } from "../../common/collections.js";
import { sameName } from "../../common/text.js";
import { addressOf } from "../../directory/address.js";
import type { Kind } from "../../directory/object.js";
import { lacksAddresses } from "../../directory/object.js";
import type { Assumption } from "../../result/assumptions.js";
import type { Discard } from "../../result/discard.js";
import type { AnnotatedFinding, Finding } from "../../result/finding.js";
import type { Prediction } from "../../result/prediction.js";
import { onPremisesPrimary } from "../../result/prediction.js";
import type { Result } from "../../result/result.js";
import type { RuleDescription, Severity } from "../../result/rule-description.js";
import type { ReportAction } from "../json/report.js";
import { rankActions } from "./actions.js";
import type { Unjudged } from "./unjudged.js";
import { countUnjudged } from "./unjudged.js";

export interface RuleCount {
  rule: RuleDescription;
  severity: Severity;
  findings: number;
  fresh: number;
  /** Where its findings start in the result's list. */
  first: number;
}

/** The figures that every summary leads with. */
export interface Overview {
  kinds: Record<Kind, number>;
  severities: Record<Severity, number>;
  renamed: number;
  resent: number;
  lostAddresses: number;
  legacyAddresses: number;
  /** These are in none of the four figures above. */
  unjudged: Unjudged;
  byRule: RuleCount[];
  actions: ReportAction[];
  assumptions: Map<Assumption, number>;
}

export function signsInDifferently({ signIn, signInUnknown, upn }: Prediction): boolean {
  return !signInUnknown && upn !== null && !sameName(signIn?.trim() ?? null, upn);
}

export function sendsDifferently(prediction: Prediction): boolean {
  if (prediction.primarySource === "on-premises" && !prediction.discarded.length) return false;
  const primary = onPremisesPrimary(prediction);
  return primary !== null && prediction.mergesWith === null && !sameName(primary, prediction.mail);
}

/** A discarded address is not lost where the cloud makes the same one, or where a contact's user has it. */
export function isLost({ address, reason }: Discard, { holdsMoera, moera, mergesWith }: Prediction): boolean {
  if (reason === "reserved-domain") return !(holdsMoera && sameName(addressOf(address), moera));
  return !(reason === "duplicate" && mergesWith !== null);
}

export function countSeverities(findings: readonly Finding[]): Record<Severity, number> {
  const severities = { error: 0, warning: 0, info: 0 };
  for (const { severity } of findings) severities[severity]++;
  return severities;
}

/** The findings are in the result's order. */
export function countByRule(findings: readonly (Finding & Partial<AnnotatedFinding>)[]): RuleCount[] {
  const counts: RuleCount[] = [];
  findings.forEach(({ rule, severity, status }, first) => {
    let last = counts.at(-1);
    if (last?.rule !== rule || last.severity !== severity) {
      last = { rule, severity, findings: 0, fresh: 0, first };
      counts.push(last);
    }
    last.findings++;
    if (status === "new") last.fresh++;
  });
  return counts;
}

export function overviewOf(result: Result): Overview {
  const { predictions, findings } = result;
  const unjudged = countUnjudged(result);
  const overview: Overview = {
    kinds: { user: 0, group: 0, contact: 0, other: 0 },
    severities: countSeverities(findings),
    renamed: 0,
    resent: 0,
    lostAddresses: 0,
    legacyAddresses: 0,
    byRule: countByRule(findings),
    unjudged,
    actions: rankActions(result, unjudged),
    assumptions: new Map(),
  };
  for (const prediction of predictions) {
    const { kind } = prediction.object;
    overview.kinds[kind]++;
    if (signsInDifferently(prediction)) overview.renamed++;
    for (const assumption of prediction.assumptions) tally(overview.assumptions, assumption);
    if (lacksAddresses(prediction.object)) continue;
    if (kind === "user" && sendsDifferently(prediction)) overview.resent++;
    for (const discard of prediction.discarded) {
      if (isLost(discard, prediction)) overview.lostAddresses++;
      if (discard.reason === "legacy-protocol") overview.legacyAddresses++;
    }
  }
  return overview;
}
