import type { Policy } from "../check/policy.js";
import type { Finding, Rule } from "../check/rule.js";
import { RULES } from "../check/rule-list.js";
import { NONE } from "../common/collections.js";
import { sameName } from "../common/text.js";
import { isPrimary } from "../directory/address.js";
import type { Kind } from "../directory/object.js";
import { nameOf } from "../directory/object.js";
import { findingName } from "../report/json/keys.js";
import type { Prediction } from "../result/prediction.js";
import { cloudAddresses, immutableId } from "../result/prediction.js";
import type { LastRun } from "./last-run.js";
import type { Earlier, StoredFinding } from "./state-record.js";

/** Enough to show an object, even one that has gone. */
export interface ObjectLabel {
  id: string;
  kind: Kind;
  name: string;
  sAMAccountName: string | null;
  dn: string | null;
}

export interface RunDifference {
  type: "added" | "removed" | "changed";
  subject: ObjectLabel;
  attribute: string | null;
  before: string | null;
  after: string | null;
}

export interface Resolved extends Omit<StoredFinding, "rule"> {
  rule: Rule;
  subject: ObjectLabel;
  firstId: string;
}

export interface News {
  changes: RunDifference[];
  resolved: Resolved[];
}

export const ADDRESS_SEPARATOR = " | ";

const RULES_BY_ID = new Map<string, Rule>(RULES.map((rule) => [rule.id, rule]));

/** Marks each finding new or open, and lists what else differs from the last run. A first run has no changes. */
export function compareRuns(
  predictions: readonly Prediction[],
  findingsOf: ReadonlyMap<Prediction, Finding[]>,
  lastRun: LastRun | null,
  today: string,
  policy: Policy,
): News {
  const news: News = { changes: [], resolved: [] };
  const off = new Set(Object.entries(policy.rules ?? {}).flatMap(([id, level]) => (level === "off" ? id : [])));
  const resolve = (stored: Iterable<StoredFinding>, subject: ObjectLabel, { firstId }: Earlier) => {
    for (const finding of stored) {
      const rule = RULES_BY_ID.get(finding.rule);
      if (rule && !finding.muted && !off.has(rule.id)) news.resolved.push({ ...finding, rule, subject, firstId });
    }
  };
  for (const prediction of predictions) {
    const earlier = lastRun?.earlierOf(prediction.object);
    const unseen = markFindings(findingsOf.get(prediction) ?? NONE, earlier?.findings ?? NONE, today);
    if (earlier) {
      if (unseen.length > 0) resolve(unseen, subjectOf(prediction), earlier);
      listChanges(earlier, prediction, news.changes);
    } else if (lastRun) {
      const after = prediction.upn ?? prediction.mail;
      news.changes.push({ type: "added", subject: subjectOf(prediction), attribute: null, before: null, after });
    }
  }
  for (const { earlier, ...subject } of lastRun?.gone ?? []) {
    resolve(earlier.findings, subject, earlier);
    news.changes.push({ type: "removed", subject, attribute: null, before: earlier.upn ?? earlier.mail, after: null });
  }
  return news;
}

/** Returns the stored findings that are not raised any more. */
function markFindings(findings: readonly Finding[], stored: readonly StoredFinding[], today: string) {
  if (findings.length === 0) return stored;
  const unseen = new Map(stored.map((old) => [findingName({ rule: { id: old.rule }, about: old.about }), old]));
  for (const finding of findings) {
    const earlier = unseen.get(findingName(finding));
    unseen.delete(findingName(finding));
    finding.status = earlier ? "open" : "new";
    finding.firstSeen = earlier?.firstSeen ?? today;
  }
  return [...unseen.values()];
}

function listChanges(earlier: Earlier, prediction: Prediction, changes: RunDifference[]): void {
  const note = (attribute: string, before: string | null, after: string | null) =>
    changes.push({ type: "changed", subject: subjectOf(prediction), attribute, before, after });
  if (!sameName(earlier.upn, prediction.upn)) note("userPrincipalName", earlier.upn, prediction.upn);
  if (!sameName(earlier.nickname, prediction.nickname)) note("mailNickname", earlier.nickname, prediction.nickname);
  if (!sameName(earlier.moera, prediction.moera)) note("moera", earlier.moera, prediction.moera);
  if (!sameName(earlier.mail, prediction.mail)) note("mail", earlier.mail, prediction.mail);
  const addresses = cloudAddresses(prediction);
  if (!sameAddresses(earlier.proxyAddresses, addresses)) {
    note("proxyAddresses", earlier.proxyAddresses.join(ADDRESS_SEPARATOR), addresses.join(ADDRESS_SEPARATOR));
  }
  // An export that leaves the GUIDs out has not changed them.
  const anchor = immutableId(prediction.object);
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

function subjectOf({ object }: Prediction): ObjectLabel {
  return {
    id: object.id,
    kind: object.kind,
    name: nameOf(object),
    sAMAccountName: object.sAMAccountName,
    dn: object.dn,
  };
}
