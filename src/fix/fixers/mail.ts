import { doubtAboutPrimary } from "../../check/shared/primary-choice.js";
import { sameName } from "../../common/text.js";
import { domainOf, hasAddress } from "../../directory/address.js";
import { deliverableIn, isPresentable } from "../../directory/deliverable.js";
import { forwardsTo } from "../../directory/object.js";
import { resemblance, withSpokenName } from "../../directory/resemblance.js";
import { isOwnDomain } from "../../directory/tenant.js";
import { isOwnMail, solePrimary } from "../evidence.js";
import type { Edit, Fixer, Situation } from "../fixer.js";
import { edit } from "../fixer.js";
import { makePrimary, setTo } from "../operations.js";

const STAYS = "The present primary address stays as an alias";

export const primaryFromMail: Fixer = {
  rules: ["mail-primary-mismatch"],
  suggest(situation) {
    const { prediction, original, model } = situation;
    const doubt = doubtAboutPrimary(prediction, model.tenant);
    if (doubt === "mail-is-upn") return toMail(situation, "as it agrees with the UPN");
    const isOwn = isOwnMail(prediction.object.mail?.trim() ?? "", original);
    return doubt === "unfit" && isOwn ? toMail(situation, "in place of one that is not fit to give out") : [];
  },
  offer(situation) {
    const { prediction, original } = situation;
    const mail = prediction.object.mail?.trim() ?? "";
    const isOwn = isOwnMail(mail, withSpokenName(original)) || hasAddress(prediction.onPremisesAddresses, mail);
    return isOwn ? toMail(situation, "if that is the one in use") : [];
  },
};

function toMail({ prediction: { object }, model }: Situation, reason: string): Edit[] {
  const mail = object.mail?.trim() ?? "";
  if (!isPresentable(mail, model.tenant)) return [];
  return edit(`makes mail the primary address, ${reason}. ${STAYS}`, makePrimary(object.proxyAddresses, mail));
}

export const mailFromPrimary: Fixer = {
  rules: ["mail-primary-mismatch"],
  tier: "safe",
  suggest(situation) {
    const { prediction, original, model, isFree } = situation;
    const { object, onPremisesAddresses } = prediction;
    const primary = solePrimary(prediction);
    const isOwn = (address: string) => isOwnDomain(domainOf(address), model.tenant);
    const old = deliverableIn(object.mail, model.tenant);
    if (primary === null || doubtAboutPrimary(prediction, model.tenant) || (old.some(isOwn) && !isOwn(primary)))
      return [];
    if (old.length === 0) return toPrimary(situation, "as nothing can be delivered to the old value");
    // After a marriage, `mail` may be the first to have the new name.
    const likeness = (address: string) => resemblance(address, withSpokenName(original));
    const isBetter = (address: string) => likeness(address) > likeness(primary) || forwardsTo(object, address);
    if (!old.every(isFree) || old.some(isBetter)) return [];
    if (old.every((address) => hasAddress(onPremisesAddresses, address))) {
      return toPrimary(situation, "and the object keeps the old address");
    }
    const isStale = (address: string) => isOwn(address) && likeness(address) < likeness(primary);
    return old.every(isStale) && sameName(primary, original.userPrincipalName?.trim() ?? null)
      ? toPrimary(situation, "which is the UPN too. The old value is none of its aliases, and is dropped")
      : [];
  },
  offer: (situation) => toPrimary(situation, "if the old value is no longer in use"),
};

/** A primary address that the cloud discards, or one of several, is no value to copy over what may be the right one. */
function toPrimary({ prediction, model }: Situation, reason: string): Edit[] {
  const primary = solePrimary(prediction);
  if (primary === null || prediction.primarySource !== "on-premises" || !isPresentable(primary, model.tenant))
    return [];
  return edit(`sets mail to the primary address, ${reason}`, setTo(prediction.object, "mail", primary));
}
