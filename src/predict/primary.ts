import { sameName } from "../common/text.js";
import { addressOf, hasAddress, isPrimary, isSmtp } from "../directory/address.js";
import { isLinked } from "../result/match.js";
import type { PrimarySource } from "../result/prediction.js";
import { isRecipient } from "../result/prediction.js";
import type { PredictionDraft } from "./draft.js";
import { assume } from "./draft.js";

/** Step 8, and whether the object comes to hold its MOERA. `upnIsTaken`: the UPN is another object's address. */
export function choosePrimarySource(prediction: PredictionDraft, upnIsTaken: boolean): void {
  const source = primarySource(prediction, upnIsTaken);
  prediction.primarySource = source;
  const needsMoera = source !== "on-premises" && source !== "none";
  prediction.holdsMoera ||= prediction.moera !== null && (needsMoera || isRecipient(prediction));
  if (source === "moera-for-discarded") assume(prediction, "moera-replaces-primary");
  if (prediction.kept.findLastIndex(isPrimary) !== prediction.kept.findIndex(isPrimary))
    assume(prediction, "first-primary-wins");
}

function primarySource(prediction: PredictionDraft, upnIsTaken: boolean): PrimarySource {
  const { onPremisesAddresses, kept, moera, upn } = prediction;
  if (kept.some(isPrimary)) return "on-premises";
  if (moera === null) return "none";
  if (onPremisesAddresses.some(isSmtp))
    return onPremisesAddresses.some(isPrimary) ? "moera-for-discarded" : "moera-for-secondaries";
  if (isRecipient(prediction) && upn !== null) return upnIsTaken ? "moera-for-upn" : "upn";
  return prediction.holdsMoera ? "held-moera" : "none";
}

/** Step 9's test for adding the UPN as an address. */
export function gainsUpn(prediction: PredictionDraft): boolean {
  if (prediction.object.kind !== "user") return false;
  return (
    isRecipient(prediction) ||
    (prediction.holdsMoera && !prediction.mailStandsIn && prediction.onPremisesAddresses.some(isSmtp))
  );
}

/** Steps 8 and 9, once the UPN and the MOERA are settled. */
export function settleAddresses(prediction: PredictionDraft, upnIsTaken: boolean): void {
  const { object, cloudObject, primarySource: source, kept, upn } = prediction;
  if (source === "on-premises") {
    const address = addressOf(chosenPrimary(prediction) ?? kept.find(isPrimary) ?? "");
    prediction.mail = address === object.mail ? object.mail : address;
  } else if (source !== "none") prediction.mail = source === "upn" ? upn : prediction.moera;

  const gains = upn !== null && gainsUpn(prediction);
  prediction.holdsUpn = gains && !upnIsTaken;
  if (upnIsTaken) assume(prediction, "upn-not-added");
  else if (gains && !isRecipient(prediction) && !sameName(upn, prediction.moera) && !hasAddress(kept, upn)) {
    const documented = cloudObject?.holdsMoera && !cloudObject.assumptions.includes("upn-added-unlicensed");
    if (!documented) assume(prediction, "upn-added-unlicensed");
  }
  if (cloudObject && dropsEarlierAddress(prediction)) assume(prediction, "earlier-address-dropped");
}

/** Of several primary addresses, a linked object's cloud object shows which one won. */
function chosenPrimary(prediction: PredictionDraft): string | undefined {
  const { kept, cloudObject } = prediction;
  if (!isLinked(prediction) || !prediction.assumptions.includes("first-primary-wins")) return undefined;
  return kept.find((proxy) => isPrimary(proxy) && sameName(addressOf(proxy), cloudObject?.mail ?? null));
}

/** Microsoft shows a primary address going when the on-premises one is replaced, but says nothing of an old UPN. */
function dropsEarlierAddress({ cloudObject, upn, moera, kept }: PredictionDraft): boolean {
  if (!cloudObject || cloudObject.assumptions.includes("earlier-address-dropped")) return !!cloudObject;
  const earlier = cloudObject.upn;
  return (
    !sameName(earlier, upn) &&
    !sameName(earlier, moera) &&
    hasAddress(cloudObject.proxyAddresses, earlier) &&
    !hasAddress(kept, earlier)
  );
}
