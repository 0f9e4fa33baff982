import { NONE } from "../common/collections.js";
import { sameName } from "../common/text.js";
import { addressOf, domainOf, isSmtp, isSmtpAt, localPartOf } from "../directory/address.js";
import type { Tenant } from "../directory/tenant.js";
import type { Cloud } from "../result/cloud.js";
import { isLinked } from "../result/match.js";
import type { Model } from "../result/model.js";
import { showsSentAddresses } from "../result/model.js";
import type { Prediction } from "../result/prediction.js";
import { cloudAddresses } from "../result/prediction.js";
import type { TenantObject } from "../result/tenant-object.js";
import type { PredictionDraft } from "./draft.js";
import { assume } from "./draft.js";

/** The cloud object keeps its addresses in the initial domain, and one of them is the MOERA. */
export function keepInitialAddresses(prediction: PredictionDraft, target: TenantObject, tenant: Tenant): void {
  const { nickname, nicknameSource, object } = prediction;
  const held = target.proxyAddresses.filter((proxy) => isSmtpAt(proxy, tenant.initialDomain)).map(addressOf);
  if (target.holdsMoera) prediction.moera = held.find((name) => sameName(localPartOf(name), nickname)) ?? target.moera;
  if (target.holdsMoera && sameName(prediction.moera, target.moera)) prediction.moera = target.moera;
  const others = held.filter((name) => !sameName(name, prediction.moera));
  prediction.retained = others.length > 0 ? others : NONE;
  if (others.length > 0) assume(prediction, "initial-addresses-kept");
  if (!isLinked(prediction) && (target.holdsMoera || nicknameSource === "earlier-sync"))
    assume(prediction, "takeover-keeps-names");
  const lacksNickname = object.mailNickname === null && !target.known.has("nickname");
  if (lacksNickname || !target.known.has("proxyAddresses")) assume(prediction, "cloud-value-not-exported");
}

/** Whether a linked user's UPN stays what the cloud has, whatever step 5 would make of the sign-in name. */
export function keepsCloudUpn(prediction: PredictionDraft, target: TenantObject, model: Model): boolean {
  const { signIn, signInFault, signInUnknown } = prediction;
  if (target.upn === null || (signInFault === null && sameName(target.upn, signIn))) return false;
  if (signInUnknown) return true;
  const { cloud, tenant } = model;
  if (cloud && ignoresNewUpn(target, cloud)) return true;
  // With an alternate ID, what the tenant records is not the sign-in name.
  const lastSent = model.signIn.field === "userPrincipalName" ? target.onPremisesSignIn : null;
  if (lastSent === null) assume(prediction, "cloud-value-not-exported");
  if (signInFault !== null) return lastSent === null || sameName(lastSent, signIn);
  return sameName(lastSent, signIn) && domainOf(target.upn) !== tenant.initialDomain;
}

export function ignoresNewUpn({ upn, licence }: TenantObject, { features, federatedDomains }: Cloud): boolean {
  return (
    !features.synchronizeUpn && licence !== null && licence !== "none" && !federatedDomains.has(domainOf(upn ?? ""))
  );
}

/** The UPN with digits that a linked user was given for this name, and keeps for as long as the conflict lasts. */
export function quarantinedUpn(prediction: Prediction, tenant: Tenant): string | null {
  const upn = isLinked(prediction) ? prediction.cloudObject?.upn : null;
  if (!upn || domainOf(upn) !== tenant.initialDomain) return null;
  return sameName(localPartOf(upn).replace(/\d{4}$/, ""), localPartOf(prediction.wantedUpn ?? "")) ? upn : null;
}

/** Once all its addresses are settled. */
export function findDropped(prediction: PredictionDraft, { tenant, laterSync }: Model): readonly string[] {
  const { object, cloudObject, match, mail, moera, kept } = prediction;
  const isPlainlyKept = (proxy: string) =>
    kept.includes(proxy) || addressOf(proxy) === moera || addressOf(proxy) === mail;
  // In the initial domain the state has only a fallback UPN to lose, and upn-changing tells of that.
  const counts = (proxy: string) => match !== null || !isSmtpAt(proxy, tenant.initialDomain);
  const doubtful = cloudObject?.proxyAddresses.filter(
    (proxy) => isSmtp(proxy) && !isPlainlyKept(proxy) && counts(proxy),
  );
  if (!doubtful?.length || (match === null && !showsSentAddresses(object, laterSync))) return NONE;
  const after = new Set(cloudAddresses(prediction).map((proxy) => proxy.toLowerCase()));
  const dropped = doubtful.filter((proxy) => !after.has(proxy.toLowerCase()));
  return dropped.length > 0 ? dropped : NONE;
}
