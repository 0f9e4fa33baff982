import { sameName } from "../../common/text.js";
import { addressOf, domainOf, hasAddress, isPrimary, isWellFormed, localPartOf } from "../../directory/address.js";
import { isPresentable } from "../../directory/deliverable.js";
import { forwardsTo } from "../../directory/object.js";
import { mostAlike, resemblesName } from "../../directory/resemblance.js";
import type { Tenant } from "../../directory/tenant.js";
import { isOwnDomain } from "../../directory/tenant.js";
import { pairedObject } from "../../result/match.js";
import type { Prediction } from "../../result/prediction.js";
import { onPremisesPrimary } from "../../result/prediction.js";
import { doubtAboutTakeover } from "./doubt.js";

/** Where `mail` and the primary address differ: what speaks against the primary address, if anything does. */
export function doubtAboutPrimary(prediction: Prediction, tenant: Tenant): "mail-is-upn" | "unfit" | "disputed" | null {
  const mail = prediction.object.mail?.trim() ?? "";
  const primary = onPremisesPrimary(prediction) ?? "";
  if (!isPresentable(mail, tenant)) return null;
  const upn = prediction.object.userPrincipalName?.trim() ?? "";
  const sharesPrefix = (address: string) => sameName(localPartOf(address), localPartOf(upn));
  const isOwn = (address: string) => isOwnDomain(domainOf(address), tenant);
  const agrees = sameName(mail, upn) || (isOwn(mail) && sharesPrefix(mail) && !sharesPrefix(primary));
  // A malformed one may hold several addresses, which demoting it would not save.
  if (!isWellFormed(primary)) return "disputed";
  if (!isPresentable(primary, tenant)) return agrees ? "mail-is-upn" : "unfit";
  if (!agrees) return null;
  const { object } = prediction;
  const isBacked = forwardsTo(object, primary) || (resemblesName(primary, object) && !resemblesName(mail, object));
  return isBacked ? "disputed" : "mail-is-upn";
}

/** The one that the object's other values single out: by `mail`, the UPN or its name. */
export function singleOut(addresses: readonly string[], { object }: Prediction): string | null {
  const upn = object.userPrincipalName?.trim() ?? "";
  const named = [object.mail?.trim() ?? null, upn].flatMap((name) => addresses.filter((one) => sameName(one, name)));
  const alike = mostAlike(addresses, object);
  const [best, rival] = alike.length > 1 ? alike.filter((address) => domainOf(address) === domainOf(upn)) : alike;
  return named[0] ?? (rival === undefined ? (best ?? null) : null);
}

/** Of several primary addresses, those that are fit to stay so: the verified ones, if there are any. */
export function fitPrimaries({ onPremisesAddresses }: Prediction, tenant: Tenant): string[] {
  const primaries = onPremisesAddresses.filter(isPrimary).map(addressOf);
  const fit = primaries.filter((address) => isPresentable(address, tenant));
  const verified = fit.filter((address) => isOwnDomain(domainOf(address), tenant));
  return verified.length > 0 ? verified : fit;
}

/** The address that its cloud object sends from, where that is surely its own and the directory has it too. */
export function livePrimary(prediction: Prediction, tenant: Tenant): string | null {
  const mail = pairedObject(prediction)?.mail;
  if (!mail || !isOwnDomain(domainOf(mail), tenant) || !hasAddress(prediction.onPremisesAddresses, mail)) return null;
  return doubtAboutTakeover(prediction) === null ? mail : null;
}

export function meantPrimary(prediction: Prediction, tenant: Tenant): string | null {
  const fit = fitPrimaries(prediction, tenant);
  const live = livePrimary(prediction, tenant);
  const inUse = fit.find((address) => sameName(address, live));
  if (inUse) return inUse;
  const [only] = fit;
  if (only === undefined || fit.length > 1) return singleOut(fit, prediction);
  // That reception@ is verified does not make it the address of somebody whose own is not.
  const all = prediction.onPremisesAddresses.filter(isPrimary).map(addressOf);
  const rival = singleOut(all, prediction);
  return rival === null || sameName(localPartOf(rival), localPartOf(only)) || singleOut(fit, prediction) ? only : null;
}
