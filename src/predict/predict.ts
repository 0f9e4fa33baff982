import { sameName } from "../common/text.js";
import { addressOf, domainOf, hasAddress, isSmtp } from "../directory/address.js";
import type { Pairing } from "../result/cloud-object.js";
import { livePartner } from "../result/match.js";
import type { Model } from "../result/model.js";
import type { Prediction } from "../result/prediction.js";
import { hasDigits, withDigits } from "../result/prediction.js";
import { Census } from "./census.js";
import { noteContactsApart } from "./contacts-apart.js";
import type { PredictionDraft } from "./draft.js";
import { assume } from "./draft.js";
import { NameHolders } from "./name-holders.js";
import { findDropped, quarantinedUpn } from "./paired.js";
import { predictAlone } from "./predict-alone.js";
import { choosePrimarySource, gainsUpn, settleAddresses } from "./primary.js";
import { discardWhere } from "./screening.js";
import { heldByUnpaired } from "./unpaired.js";

/** UPNs and MOERAs share one namespace, since both can be in the initial domain. */
interface Holders {
  names: NameHolders;
  addresses: NameHolders;
}

export interface Predicted {
  predictions: readonly Prediction[];
  census: Census;
}

/** The cloud values of objects in scope, in the order in which they are taken to synchronise. */
export function predict(pairings: Iterable<Pairing>, model: Model): Predicted {
  const drafts = Array.from(pairings, (pairing) => predictAlone(pairing, model));
  return predictTogether(drafts, model);
}

/** Completes what was predicted of each object alone. */
export function predictTogether(predictions: PredictionDraft[], model: Model): Predicted {
  const census = new Census(predictions, model.tenant);
  const held = heldByUnpaired(predictions, model);
  const cloud = {
    names: new NameHolders(predictions, census, held.names),
    addresses: new NameHolders(predictions, census, held.addresses),
  };
  noteContactsApart(predictions, model.topology);
  const holdsAll = predictions.map((prediction, position) => keepHeldValues(prediction, position, cloud));
  // Every on-premises address is placed before any UPN is added as one, so that outcome does not depend on the order.
  predictions.forEach((prediction, position) => {
    if (holdsAll[position] || (model.cloud === null && census.isLoner(position))) return;
    discardWhere(prediction, (proxy) =>
      isSmtp(proxy) && !cloud.addresses.take(addressOf(proxy), position) ? "duplicate" : null,
    );
  });
  predictions.forEach((prediction, position) => {
    settleUpn(prediction, position, cloud, model);
    const { upn } = prediction;
    const upnIsTaken = upn !== null && !hasDigits(prediction, "upn") && cloud.addresses.isAnothers(upn, position);
    choosePrimarySource(prediction, upnIsTaken);
    settleMoera(prediction, position, cloud, model);
    settleAddresses(prediction, upnIsTaken);
    prediction.dropped = findDropped(prediction, model);
  });
  return { predictions, census };
}

/** Whoever holds a value keeps it against a newcomer, whatever the order of the input. True if that leaves no address to place. */
function keepHeldValues(prediction: PredictionDraft, position: number, { names, addresses }: Holders): boolean {
  const { cloudObject, wantedUpn, moera, kept } = prediction;
  if (!cloudObject) return false;
  for (const address of prediction.retained) names.take(address, position);
  if (cloudObject.holdsMoera && moera !== null && !hasDigits(prediction, "moera")) names.take(moera, position);
  if (wantedUpn !== null && sameName(wantedUpn, cloudObject.upn)) {
    names.take(wantedUpn, position);
    if (gainsUpn(prediction) && hasAddress(cloudObject.proxyAddresses, wantedUpn)) addresses.take(wantedUpn, position);
  }
  const isHeld = membershipOf(cloudObject.proxyAddresses);
  const claim = livePartner(prediction) ? "keep" : "take";
  let holdsAll = true;
  for (const proxy of kept) {
    if (isSmtp(proxy) && !(isHeld(proxy) && addresses[claim](addressOf(proxy), position))) holdsAll = false;
  }
  return holdsAll;
}

/** Without regard to case. Most lists are too short to be worth a set. */
function membershipOf(proxies: readonly string[]): (proxy: string) => boolean {
  if (proxies.length < 12) return (proxy) => proxies.includes(proxy) || proxies.some((other) => sameName(other, proxy));
  const set = new Set(proxies.map((proxy) => proxy.toLowerCase()));
  return (proxy) => set.has(proxy.toLowerCase());
}

function settleUpn(prediction: PredictionDraft, position: number, { names }: Holders, { tenant }: Model): void {
  const { wantedUpn } = prediction;
  if (wantedUpn === null) return;
  const won = names.take(wantedUpn, position);
  const earlier = won ? null : quarantinedUpn(prediction, tenant);
  if (earlier !== null && names.take(earlier, position)) {
    Object.assign(prediction, { upn: earlier, wantedUpn: earlier, upnSource: "earlier-sync" });
    return;
  }
  prediction.upn = won ? wantedUpn : withDigits(wantedUpn, tenant);
  if (!won && domainOf(wantedUpn) === tenant.initialDomain) assume(prediction, "fallback-upn-digits");
}

/** An object takes its MOERA only once it uses it. Until then the digits are a forecast. */
function settleMoera(prediction: PredictionDraft, position: number, { names }: Holders, { tenant }: Model): void {
  const { moera, cloudObject } = prediction;
  if (moera === null || hasDigits(prediction, "moera")) return;
  let lost: boolean;
  if (prediction.holdsMoera || sameName(moera, prediction.wantedUpn)) lost = !names.take(moera, position);
  else {
    // Holders go first on a later sync, which must not change the forecast for an export that has not changed.
    lost = !sameName(moera, cloudObject?.moera ?? null) && names.isAnothers(moera, position);
    if (lost) assume(prediction, "sync-order");
  }
  if (lost) prediction.moera = withDigits(moera, tenant);
}
