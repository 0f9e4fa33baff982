import { sameName } from "../common/text.js";
import { addressOf, isPrimary, isSmtp } from "../directory/address.js";
import type { Prediction, PrimarySource } from "../result/prediction.js";
import { assume, hasAddress, isRecipient } from "../result/prediction.js";

/** Step 8, and whether the object comes to hold its MOERA. `upnIsTaken`: the UPN is another object's address. */
export function choosePrimarySource(prediction: Prediction, upnIsTaken: boolean): void {
  const source = primarySource(prediction, upnIsTaken);
  prediction.primarySource = source;
  const needsMoera = source !== "on-premises" && source !== "none";
  prediction.holdsMoera ||= prediction.moera !== null && (needsMoera || isRecipient(prediction));
  if (source === "moera-for-discarded") assume(prediction, "moera-replaces-primary");
  if (prediction.kept.findLastIndex(isPrimary) !== prediction.kept.findIndex(isPrimary))
    assume(prediction, "first-primary-wins");
}

function primarySource(prediction: Prediction, upnIsTaken: boolean): PrimarySource {
  const { onPremisesAddresses, kept, moera, upn } = prediction;
  if (kept.some(isPrimary)) return "on-premises";
  if (moera === null) return "none";
  if (onPremisesAddresses.some(isSmtp))
    return onPremisesAddresses.some(isPrimary) ? "moera-for-discarded" : "moera-for-secondaries";
  if (isRecipient(prediction) && upn !== null) return upnIsTaken ? "moera-for-upn" : "upn";
  return prediction.holdsMoera ? "held-moera" : "none";
}

/** Step 9's test for adding the UPN as an address. */
export function gainsUpn(prediction: Prediction): boolean {
  if (prediction.object.kind !== "user") return false;
  return (
    isRecipient(prediction) ||
    (prediction.holdsMoera && !prediction.mailStandsIn && prediction.onPremisesAddresses.some(isSmtp))
  );
}

/** Steps 8 and 9, once the UPN and the MOERA are settled. */
export function settleAddresses(prediction: Prediction, upnIsTaken: boolean): void {
  const { object, remembered, primarySource: source, kept, upn } = prediction;
  if (source === "on-premises") {
    const address = addressOf(kept.find(isPrimary) ?? "");
    prediction.mail = address === object.mail ? object.mail : address;
  } else if (source !== "none") prediction.mail = source === "upn" ? upn : prediction.moera;

  const gains = upn !== null && gainsUpn(prediction);
  prediction.holdsUpn = gains && !upnIsTaken;
  if (upnIsTaken) assume(prediction, "upn-not-added");
  else if (gains && !isRecipient(prediction) && !sameName(upn, prediction.moera) && !hasAddress(kept, upn)) {
    const documented = remembered?.holdsMoera && !remembered.assumptions.includes("upn-added-unlicensed");
    if (!documented) assume(prediction, "upn-added-unlicensed");
  }
  if (remembered && dropsEarlierAddress(prediction)) assume(prediction, "earlier-address-dropped");
}

/** Microsoft shows a primary address going when the on-premises one is replaced, but says nothing of an old UPN. */
function dropsEarlierAddress({ remembered, upn, moera, kept }: Prediction): boolean {
  if (!remembered || remembered.assumptions.includes("earlier-address-dropped")) return !!remembered;
  const earlier = remembered.upn;
  return (
    !sameName(earlier, upn) &&
    !sameName(earlier, moera) &&
    hasAddress(remembered.proxyAddresses, earlier) &&
    !hasAddress(kept, earlier)
  );
}
