import { sameName } from "../common/text.js";
import { addressOf, domainOf, hasAddress, isSmtp } from "../directory/address.js";
import type { Prediction } from "../result/prediction.js";
import { cloudAddresses, hasDigits, wantedMoera, withDigits } from "../result/prediction.js";
import type { Reason } from "../result/verification.js";
import { judgeUpn } from "./names.js";
import type { Subject } from "./subject.js";
import { fits, licenceIsGuessed, outcomeOf, smtpAddresses, withheld } from "./subject.js";

/** `mail` stands in among the addresses for matching, but it is not one that the tenant lists. */
export function realProxies({ target }: Subject): string[] {
  return target.mailOnly ? [] : target.proxyAddresses.filter(isSmtp);
}

export function realMoeras(subject: Subject): string[] {
  return smtpAddresses(realProxies(subject)).filter((address) => isInitial(address, subject));
}

/** For an address that is predicted, and that the cloud lacks. */
export function missingReason(address: string, subject: Subject): Reason {
  const { blind, informed, target } = subject;
  const conflict = withheld(address, subject);
  if (conflict) return conflict;
  const isAdded = !hasAddress(blind.kept, address);
  const isUpn = isAdded && sameName(address, blind.upn) && !sameName(address, blind.moera);
  const followsUpn = isUpn && hasAddress(target.proxyAddresses, target.upn) && followingUpn(subject);
  if (followsUpn) return followsUpn;
  const lostByOrder = address.includes("####@") && blind.assumptions.includes("sync-order");
  if (isInitial(address, subject) && realMoeras(subject).length > 0)
    return { code: lostByOrder ? "follows-conflict" : "earlier-address" };
  const history = !expects(informed, address) && knockOnEffect(subject);
  if (history) return history;
  if (isAdded && licenceIsGuessed(subject)) return { code: "licence-unknown" };
  return { code: isInitial(address, subject) ? "moera-missing" : "address-missing" };
}

/** For an address that the cloud has, and that is not predicted. */
export function extraReason(address: string, subject: Subject): Reason {
  const { blind, informed, target } = subject;
  const discard = blind.discarded.find((one) => isSmtp(one.address) && sameName(addressOf(one.address), address));
  const wasContested = hasDigits(blind, "moera") && sameName(wantedMoera(blind), address);
  if (wasContested || discard?.reason === "duplicate")
    return { code: "conflict-won", party: subject.rivalFor(address) };
  const isUpn = sameName(address, target.upn);
  const followsUpn = isUpn && (blind.holdsUpn || informed.holdsUpn) && followingUpn(subject);
  if (isInitial(address, subject))
    return followsUpn && isConflict(followsUpn) ? followsUpn : initialReason(address, subject);
  if (followsUpn) return followsUpn;
  if (isUpn && expects(informed, address)) return knockOnEffect(subject) ?? { code: "earlier-licence" };
  if (!discard) return { code: "address-only-in-cloud", party: subject.rivalFor(address) };
  const isUnlicensed = discard.reason === "unverified-domain" && licenceIsGuessed(subject);
  return { code: isUnlicensed ? "licence-unknown" : "address-not-discarded" };
}

function initialReason(address: string, subject: Subject): Reason {
  const { blind, informed, model } = subject;
  if (blind.object.kind === "contact") return { code: "contact-has-moera" };
  const isNumbered = blind.moera !== null && fits(withDigits(blind.moera, model.tenant), address);
  const conflict = isNumbered ? withheld(blind.moera, subject) : null;
  const isShared = !blind.holdsMoera && informed.recipientType === "cloud-mailbox" && fits(blind.moera, address);
  return conflict ?? { code: isShared ? "cloud-mailbox" : "earlier-address" };
}

/** For a primary address that is not the predicted one. */
export function primaryReason(subject: Subject): Reason {
  const { blind, informed, target } = subject;
  const [predicted, actual] = [blind.mail, target.mail];
  const arrival = actual === null || expects(blind, actual) ? null : extraReason(actual, subject);
  if (arrival && outcomeOf([arrival]) === "differs") return arrival;
  const isUpn = blind.primarySource === "upn";
  const cause = withheld(predicted, subject) ?? (isUpn && sameName(actual, target.upn) ? followingUpn(subject) : null);
  if (cause) return cause;
  // Among several primary addresses the informed prediction takes the cloud's, and that is no history.
  const isCopied = blind.primarySource === "on-premises" && hasAddress(informed.kept, predicted);
  if (fits(informed.mail, actual) && !(isCopied && expects(blind, actual ?? "")))
    return arrival ?? knockOnEffect(subject) ?? { code: "earlier-address" };
  if (actual === null && !hasAddress(target.proxyAddresses, predicted))
    return { code: isUpn && licenceIsGuessed(subject) ? "licence-unknown" : "address-missing" };
  const isGone = blind.primarySource === "on-premises" && !hasAddress(target.proxyAddresses, predicted);
  return { code: isGone && target.known.has("proxyAddresses") ? "address-missing" : "other-primary" };
}

function isInitial(address: string, { model }: Subject): boolean {
  return domainOf(address) === model.tenant.initialDomain;
}

function expects(prediction: Prediction, address: string): boolean {
  return smtpAddresses(cloudAddresses(prediction)).some((one) => fits(one, address));
}

function isConflict({ party }: Reason): boolean {
  return party !== undefined;
}

/** An address that stands or falls with the UPN is as well explained as the UPN is. */
function followingUpn(subject: Subject): Reason | null {
  const [reason] = judgeUpn(subject)?.reasons ?? [];
  if (!reason || isConflict(reason)) return reason ?? null;
  return { code: outcomeOf([reason]) === "explained" ? "follows-earlier-upn" : "follows-other-upn" };
}

/** Why the informed prediction can have other addresses than the blind one, where the address itself does not tell. */
function knockOnEffect({ blind, informed }: Subject): Reason | null {
  if (informed.recipientType === "cloud-mailbox") return { code: "cloud-mailbox" };
  const hasConflict = blind.assumptions.some((id) => id === "sync-order" || id === "upn-not-added");
  return hasConflict || informed.assumptions.includes("upn-not-added") ? { code: "follows-conflict" } : null;
}
