import { NONE } from "../../common/collections.js";
import { sameName } from "../../common/text.js";
import { addressOf } from "../../directory/address.js";
import type { Discard } from "../../result/discard.js";
import { hasFailed, isLinked, pairedObject } from "../../result/match.js";
import type { Prediction } from "../../result/prediction.js";
import { onPremisesPrimary } from "../../result/prediction.js";

/** Than today: in the cloud, for a user who has an account there, and otherwise on-premises. */
export function signsInDifferently(prediction: Prediction): boolean {
  const { signIn, signInUnknown, upn, cloudObject, match } = prediction;
  if (match === null && cloudObject?.upn && !sameName(cloudObject.upn, upn)) return true;
  return !signInUnknown && upn !== null && !sameName(pairedObject(prediction)?.upn ?? signIn?.trim() ?? null, upn);
}

export function sendsDifferently(prediction: Prediction): boolean {
  const today = pairedObject(prediction)?.mail;
  if (today) return !sameName(today, prediction.mail);
  const last = prediction.match === null ? prediction.cloudObject?.mail : null;
  if (last && !sameName(last, prediction.mail)) return true;
  if (hasFailed(prediction) || isLinked(prediction)) return false;
  if (prediction.primarySource === "on-premises" && !prediction.discarded.length) return false;
  const primary = onPremisesPrimary(prediction);
  return primary !== null && !sameName(primary, prediction.mail);
}

/** A discarded address is not lost where the cloud makes the same one. */
export function isLost({ address, reason }: Discard, { holdsMoera, moera, retained }: Prediction): boolean {
  if (reason !== "reserved-domain") return true;
  return ![holdsMoera ? moera : null, ...retained].some((name) => sameName(addressOf(address), name));
}

/** Beyond what its cloud object drops. A linked object's discards are in effect already, and so are no loss. */
export function lostDiscards(prediction: Prediction): readonly Discard[] {
  const { dropped, discarded } = prediction;
  if (isLinked(prediction) || discarded.length === 0) return NONE;
  return discarded.filter(
    (discard) => isLost(discard, prediction) && !dropped.some((proxy) => sameName(proxy, discard.address)),
  );
}

export function countLost(prediction: Prediction): number {
  return prediction.dropped.length + lostDiscards(prediction).length;
}
