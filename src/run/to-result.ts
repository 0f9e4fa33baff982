import { RULE_DESCRIPTIONS } from "../check/rule-list.js";
import { groupBy } from "../common/collections.js";
import { compareRuns } from "../history/compare.js";
import { extendTrend, totalsOf } from "../history/trend.js";
import { VERSION } from "../io/version.js";
import { matchWarnings } from "../match/match-warnings.js";
import { countDeleted, deletionKeys } from "../result/deletion.js";
import type { AnnotatedFinding, Finding, Proposal } from "../result/finding.js";
import type { Result } from "../result/result.js";
import { isWorse } from "../result/rule-description.js";
import type { ResolvedSettings } from "../settings/resolve.js";
import { licenceListOf } from "../settings/resolve.js";
import type { Settings } from "../settings/settings.js";
import { unusedAcceptances, unusedDeadDomains, unusedSuffixes } from "../settings/unused.js";
import { localDate } from "./clock.js";
import type { Stages } from "./stages.js";
import { warnOfScope } from "./stages.js";
import { changedAnchors } from "./state-warnings.js";

/** Gathers what the stages gave, and what the history and the fixes say of each finding, into the one result. */
export function toResult(
  { directory, scope, lastRun, checked, deletions, binder, warnings }: Stages,
  settings: Settings,
  resolved: ResolvedSettings,
  proposals: ReadonlyMap<Finding, Proposal> = new Map(),
): Result {
  const { model, policy, predictions } = checked;
  const date = localDate(new Date());
  const rulesInUse = RULE_DESCRIPTIONS.filter(({ id }) => !policy.isOff(id));
  const comparison = settings.state === undefined ? null : compareRuns(checked, lastRun, rulesInUse);
  const findings = checked.findings.map((finding): AnnotatedFinding => {
    const { object } = finding.prediction;
    const earlier = comparison?.raisedBefore.get(finding);
    const { rule, prediction, cause, severity, ownSeverity, assumed, attribute, value, about, message, advice, muted } =
      finding;
    // A spread would give each copy a slower and larger layout.
    return {
      rule,
      prediction,
      supplier: finding.supplier,
      cause,
      severity,
      ownSeverity,
      assumed,
      attribute,
      value,
      about,
      message,
      advice,
      muted,
      proposal: proposals.get(finding) ?? null,
      firstSeen: comparison && (earlier?.firstSeen ?? date),
      status: comparison && (!earlier || isWorse(severity, earlier.severity) ? "new" : "open"),
      firstId: lastRun?.earlierOf(object)?.firstId ?? object.id,
    };
  });
  const reported = new Set(lastRun?.header.deletions);
  const wasReported = deletionKeys(deletions, model.cloud).map(
    (key) => key !== null && (reported.has(key) || reported.has(key.replace(/^error/, "stop"))),
  );
  const shown = findings.filter(({ muted }) => muted === null);
  const accepted = findings.filter(({ muted }) => muted !== null && muted !== "off");
  const figures = { date, objects: predictions.length, accepted: accepted.length, deletions: countDeleted(deletions) };
  return {
    version: VERSION,
    date,
    model,
    licenceList: licenceListOf(resolved),
    exports: directory.exports,
    warnings: [
      ...resolved.warnings,
      ...directory.warnings,
      ...binder.warnings,
      ...unusedSuffixes(resolved.wishes.suffixes, checked),
      ...unusedDeadDomains(resolved.wishes.deadDomains, checked),
      ...unusedAcceptances(checked),
      ...warnOfScope(scope, model),
      ...(model.cloud ? matchWarnings(predictions) : []),
      ...warnings,
      ...changedAnchors(settings, model.laterSync && comparison ? comparison.history.changes : [], model),
    ],
    predictions,
    skipped: scope.skipped,
    deletions: deletions.map((deletion, i) => ({
      ...deletion,
      status: comparison && (wasReported[i] ? "open" : "new"),
    })),
    groupsWithoutMail: scope.groupsWithoutMail,
    unsyncedGroups: scope.unsyncedGroups,
    otherObjects: directory.otherObjects,
    findings: shown,
    accepted,
    findingsOf: groupBy(findings, ({ prediction }) => prediction),
    rules: RULE_DESCRIPTIONS,
    history: comparison && { ...comparison.history, trend: extendTrend(lastRun?.runs ?? [], totalsOf(figures, shown)) },
  };
}
