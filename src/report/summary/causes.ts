import { byRank, groupBy } from "../../common/collections.js";
import type { AnnotatedFinding, Finding } from "../../result/finding.js";
import type { Prediction } from "../../result/prediction.js";
import type { Result } from "../../result/result.js";
import type { Severity } from "../../result/rule-description.js";
import type { Standing } from "./standing.js";
import { rankOf, standingOf } from "./standing.js";

/** The cause of the action that asks for another export. */
export const EXPORT_CAUSE = "export";
/** Addresses at gmail.com and its like are one job, however many services there are. */
const PROVIDERS_CAUSE = "mail-providers";

/** One object, with all that one cause raises on it. */
export interface Party {
  prediction: Prediction;
  standing: Standing;
  /** Of its worst finding, which comes first. */
  severity: Severity;
  findings: readonly AnnotatedFinding[];
}

/** A domain, or the id of the rule that names the cause. Findings with the same one make one action. */
export function causeId({ cause, rule, prediction }: Finding): string {
  switch (cause.type) {
    case "unverified-domain":
      return cause.status === "provider" ? PROVIDERS_CAUSE : cause.domain;
    case "cloud-object":
      return cause.rule;
    case "conflict":
      return cause.twins ? "join-missed" : (cause.follows?.get(prediction) ?? rule.id);
    case "not-exported":
      return EXPORT_CAUSE;
    case "foreign-target":
      return "target-address-foreign";
    case "discarded-address":
      return `address-${cause.reason}`;
    default:
      return rule.id;
  }
}

export const isNew = ({ status }: Pick<AnnotatedFinding, "status">) => status === "new";

/** On a first run everything is new, which is no news. */
export function isFresh(item: Pick<AnnotatedFinding, "status">, { history }: Pick<Result, "history">): boolean {
  return !!history?.since && isNew(item);
}

/** Enabled users first, and among equals the news. The findings come worst first, and that order settles the rest. */
export function partiesTo(findings: readonly AnnotatedFinding[]): Party[] {
  const parties = Array.from(
    groupBy(findings, ({ prediction }) => prediction),
    ([prediction, own]): Party => ({
      prediction,
      standing: standingOf(prediction),
      severity: own[0]?.severity ?? "info",
      findings: own,
    }),
  );
  return byRank(parties, (party) => 2 * rankOf(party.standing) + Number(!party.findings.some(isNew)));
}
