import { NONE } from "../common/collections.js";
import { sameName } from "../common/text.js";
import { isPrimary } from "../directory/address.js";
import type { Finding } from "../result/finding.js";
import { findingName } from "../result/finding.js";
import type { History, ObjectLabel, RunDifference } from "../result/history.js";
import { ADDRESS_SEPARATOR, objectLabelOf } from "../result/history.js";
import type { Model } from "../result/model.js";
import type { Prediction } from "../result/prediction.js";
import { cloudAddresses } from "../result/prediction.js";
import type { RuleDescription } from "../result/rule-description.js";
import type { Earlier } from "./earlier.js";
import { anchorNow, hidesHeldAddresses } from "./earlier.js";
import type { LastRun } from "./last-run.js";
import type { StoredFinding } from "./state-record.js";

interface Comparison {
  history: Omit<History, "trend">;
  /** The findings that the last run raised too, each as that run had it. */
  raisedBefore: Map<Finding, StoredFinding>;
}

interface Run {
  predictions: readonly Prediction[];
  findingsOf: ReadonlyMap<Prediction, readonly Finding[]>;
  model: Model;
}

/** Lists what differs from the last run. A first run has no changes. Only findings of `rules` can be resolved. */
export function compareRuns(
  { predictions, findingsOf, model }: Run,
  lastRun: LastRun | null,
  rules: readonly RuleDescription[],
): Comparison {
  const history: Comparison["history"] = { since: lastRun?.header.date ?? null, changes: [], resolved: [] };
  const raisedBefore = new Map<Finding, StoredFinding>();
  if (!lastRun) return { history, raisedBefore };
  const rulesById = new Map(rules.map((rule) => [rule.id, rule]));
  const resolve = (stored: Iterable<StoredFinding>, subject: ObjectLabel, { firstId }: Earlier) => {
    for (const { muted, ...finding } of stored) {
      const rule = rulesById.get(finding.rule);
      if (rule && !muted) history.resolved.push({ ...finding, rule, subject, firstId });
    }
  };
  for (const prediction of predictions) {
    const { object } = prediction;
    const earlier = lastRun.earlierOf(object);
    if (earlier) {
      const unseen = pairFindings(findingsOf.get(prediction) ?? NONE, earlier.findings, raisedBefore);
      if (unseen.length > 0) resolve(unseen, objectLabelOf(object), earlier);
      listChanges(earlier, prediction, model, history.changes);
    } else {
      const after = prediction.upn ?? prediction.mail;
      history.changes.push({ type: "added", subject: objectLabelOf(object), attribute: null, before: null, after });
    }
  }
  for (const { earlier, id, sAMAccountName, dn } of lastRun.gone) {
    const { kind, name, upn, mail } = earlier.cloudObject;
    const subject = { id, kind, name, sAMAccountName, dn };
    resolve(earlier.findings, subject, earlier);
    history.changes.push({ type: "removed", subject, attribute: null, before: upn ?? mail, after: null });
  }
  return { history, raisedBefore };
}

/** Notes the findings that are still open, and returns the stored ones that are not raised any more. */
function pairFindings(
  findings: readonly Finding[],
  stored: readonly StoredFinding[],
  raisedBefore: Map<Finding, StoredFinding>,
) {
  if (findings.length === 0) return stored;
  const unseen = new Map(stored.map((old) => [findingName({ rule: { id: old.rule }, about: old.about }), old]));
  for (const finding of findings) {
    const earlier = unseen.get(findingName(finding));
    unseen.delete(findingName(finding));
    if (earlier) raisedBefore.set(finding, earlier);
  }
  return [...unseen.values()];
}

function listChanges(lastRun: Earlier, prediction: Prediction, model: Model, changes: RunDifference[]): void {
  const earlier = lastRun.cloudObject;
  const note = (attribute: string, before: string | null, after: string | null) =>
    changes.push({ type: "changed", subject: objectLabelOf(prediction.object), attribute, before, after });
  if (!sameName(earlier.upn, prediction.upn)) note("userPrincipalName", earlier.upn, prediction.upn);
  if (!sameName(earlier.nickname, prediction.nickname)) note("mailNickname", earlier.nickname, prediction.nickname);
  if (!sameName(earlier.moera, prediction.moera)) note("moera", earlier.moera, prediction.moera);
  const areSeen = !hidesHeldAddresses(prediction.object, lastRun, model);
  if (areSeen && !sameName(earlier.mail, prediction.mail)) note("mail", earlier.mail, prediction.mail);
  const addresses = cloudAddresses(prediction);
  if (areSeen && !sameAddresses(earlier.proxyAddresses, addresses)) {
    note("proxyAddresses", earlier.proxyAddresses.join(ADDRESS_SEPARATOR), addresses.join(ADDRESS_SEPARATOR));
  }
  const anchor = anchorNow(prediction.object, lastRun);
  if (anchor && earlier.immutableId && anchor !== earlier.immutableId) note("immutableId", earlier.immutableId, anchor);
}

/** A directory returns an attribute's values in no fixed order. */
function sameAddresses(a: readonly string[], b: readonly string[]): boolean {
  if (a.length !== b.length) return false;
  if (a.every((proxy, i) => proxy === b[i])) return true;
  const spell = (proxies: readonly string[]) =>
    proxies
      .map((proxy) => `${isPrimary(proxy)}${proxy.toLowerCase()}`)
      .sort()
      .join("\n");
  return spell(a) === spell(b);
}
