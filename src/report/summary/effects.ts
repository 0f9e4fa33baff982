import { domainOf } from "../../directory/address.js";
import { isDeliverable } from "../../directory/deliverable.js";
import { lacksAddresses } from "../../directory/object.js";
import type { Tenant } from "../../directory/tenant.js";
import { isTenantDomain } from "../../directory/tenant.js";
import type { Discard } from "../../result/discard.js";
import { isLinked } from "../../result/match.js";
import type { Prediction } from "../../result/prediction.js";
import type { Result } from "../../result/result.js";
import { isSettled, lostDiscards, sendsDifferently, signsInDifferently } from "./changes.js";
import { standingOf } from "./standing.js";

/** Users whose value changes. `settled` ones have had it since the last run. */
export type Users = Record<"person" | "mailbox" | "leaver" | "settled", number>;

/** `live` can receive mail. `shared` goes to another object, and `yielded` does so from a leaver. */
export type LossKind = "live" | "shared" | "yielded" | "internal" | "legacy" | "reserved" | "malformed" | "settled";

/** What the sync changes, split by how much it matters. */
export interface Effects {
  renamed: Users;
  resent: Users;
  lost: Record<LossKind, number>;
}

export const total = (counts: Record<string, number>) => Object.values(counts).reduce((sum, each) => sum + each, 0);

function kindOfLoss({ address, reason }: Discard, prediction: Prediction, tenant: Tenant): LossKind {
  if (prediction.match === null && prediction.cloudObject !== null) return "settled";
  if (reason === "legacy-protocol") return "legacy";
  if (reason === "malformed") return "malformed";
  if (reason === "reserved-domain" || (reason !== "duplicate" && isTenantDomain(domainOf(address)))) return "reserved";
  if (!isDeliverable(address, tenant)) return "internal";
  if (reason === "unverified-domain") return "live";
  return standingOf(prediction) === "leaver" ? "yielded" : "shared";
}

export function lossesOf(prediction: Prediction, tenant: Tenant): LossKind[] {
  if (lacksAddresses(prediction.object)) return [];
  return [
    ...prediction.dropped.map((proxy): LossKind => (isDeliverable(proxy, tenant) ? "live" : "internal")),
    ...lostDiscards(prediction).map((discard) => kindOfLoss(discard, prediction, tenant)),
  ];
}

export function effectsOf({ predictions, findings, model: { tenant } }: Result): Effects {
  const users = (): Users => ({ person: 0, mailbox: 0, leaver: 0, settled: 0 });
  const lost = { live: 0, shared: 0, yielded: 0, internal: 0, legacy: 0, reserved: 0, malformed: 0, settled: 0 };
  const [renamed, resent] = [users(), users()];
  for (const prediction of predictions) {
    for (const kind of lossesOf(prediction, tenant)) lost[kind]++;
    const own = standingOf(prediction);
    if (own === "group" || own === "contact") continue;
    const standing = own === "intruder" ? "leaver" : own;
    if (signsInDifferently(prediction)) renamed[isSettled(prediction, "upn") ? "settled" : standing]++;
    if (!lacksAddresses(prediction.object) && sendsDifferently(prediction))
      resent[isSettled(prediction, "mail") ? "settled" : standing]++;
  }
  lost.live += findings.filter(
    ({ rule, prediction }) => rule.id === "join-drops-address" && !isLinked(prediction),
  ).length;
  return { renamed, resent, lost };
}
