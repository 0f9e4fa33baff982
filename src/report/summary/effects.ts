import { NONE } from "../../common/collections.js";
import { domainOf } from "../../directory/address.js";
import { isDeliverable } from "../../directory/deliverable.js";
import { lacksAddresses } from "../../directory/object.js";
import type { Tenant } from "../../directory/tenant.js";
import { isTenantDomain } from "../../directory/tenant.js";
import type { Discard } from "../../result/discard.js";
import { isLinked } from "../../result/match.js";
import type { Prediction } from "../../result/prediction.js";
import { isAsLastRun } from "../../result/prediction.js";
import type { Result } from "../../result/result.js";
import { lostDiscards, sendsDifferently, signsInDifferently } from "./changes.js";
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

/** The headline figures that count objects, or their addresses. */
export type Counted = "renamed" | "resent" | "lost" | "shared";

export const total = (counts: Record<string, number>) => Object.values(counts).reduce((sum, each) => sum + each, 0);

function whyNoMail({ address, reason }: Discard, tenant: Tenant): LossKind | null {
  if (reason === "legacy-protocol") return "legacy";
  if (reason === "malformed") return "malformed";
  if (reason === "reserved-domain" || (reason !== "duplicate" && isTenantDomain(domainOf(address)))) return "reserved";
  return isDeliverable(address, tenant) ? null : "internal";
}

export function canReceive(discard: Discard, tenant: Tenant): boolean {
  return whyNoMail(discard, tenant) === null;
}

const sharedBy = (prediction: Prediction): LossKind => (standingOf(prediction) === "leaver" ? "yielded" : "shared");

function kindOfLoss(discard: Discard, prediction: Prediction, tenant: Tenant): LossKind {
  if (prediction.match === null && prediction.cloudObject !== null) return "settled";
  return whyNoMail(discard, tenant) ?? (discard.reason === "duplicate" ? sharedBy(prediction) : "live");
}

export function lossesOf(prediction: Prediction, { model: { tenant }, findingsOf }: Result): readonly LossKind[] {
  const { object, dropped, discarded } = prediction;
  if ((!object.join && dropped.length + discarded.length === 0) || lacksAddresses(object)) return NONE;
  const findings = (object.join || dropped.length > 0 ? findingsOf.get(prediction) : undefined) ?? NONE;
  const moved = new Set(findings.flatMap(({ cause, value }) => ("moved" in cause && cause.moved ? value : [])));
  const unsent = isLinked(prediction)
    ? NONE
    : findings.filter(({ rule, muted }) => rule.id === "join-drops-address" && !muted);
  return [
    ...dropped.map((proxy) =>
      !isDeliverable(proxy, tenant) ? "internal" : moved.has(proxy) ? sharedBy(prediction) : "live",
    ),
    ...lostDiscards(prediction).map((discard) => kindOfLoss(discard, prediction, tenant)),
    ...unsent.map((): LossKind => "live"),
  ];
}

/** Under which heading a user's change is counted. Null where there is none. */
function headingOf(prediction: Prediction, value: "upn" | "mail"): keyof Users | null {
  const changes =
    value === "upn"
      ? signsInDifferently(prediction)
      : !lacksAddresses(prediction.object) && sendsDifferently(prediction);
  const standing = changes && standingOf(prediction);
  if (!standing || standing === "group" || standing === "contact") return null;
  if (isAsLastRun(prediction, value)) return "settled";
  return standing === "intruder" ? "leaver" : standing;
}

/** The headline figures in which an object counts. */
export function countedIn(prediction: Prediction, result: Result): Counted[] {
  const losses = lossesOf(prediction, result);
  const figures: (Counted | false)[] = [
    headingOf(prediction, "upn") === "person" && "renamed",
    headingOf(prediction, "mail") === "person" && "resent",
    losses.includes("live") && "lost",
    losses.includes("shared") && "shared",
  ];
  return figures.filter((figure) => figure !== false);
}

export function effectsOf(result: Result): Effects {
  const users = (): Users => ({ person: 0, mailbox: 0, leaver: 0, settled: 0 });
  const lost = { live: 0, shared: 0, yielded: 0, internal: 0, legacy: 0, reserved: 0, malformed: 0, settled: 0 };
  const [renamed, resent] = [users(), users()];
  for (const prediction of result.predictions) {
    for (const kind of lossesOf(prediction, result)) lost[kind]++;
    const [signIn, sender] = [headingOf(prediction, "upn"), headingOf(prediction, "mail")];
    if (signIn) renamed[signIn]++;
    if (sender) resent[sender]++;
  }
  return { renamed, resent, lost };
}
