import { sameName } from "../common/text.js";
import { addressOf, domainOf, hasAddress, isSmtp } from "../directory/address.js";
import { lacksAddresses } from "../directory/object.js";
import { cloudAddresses } from "../result/prediction.js";
import type { Reason } from "../result/verification.js";
import { judgeUpn } from "./names.js";
import type { Judgement, Subject } from "./subject.js";
import { fits, judge, licenceIsGuessed, outcomeOf, smtpAddresses, withheld } from "./subject.js";

const isInitial = (address: string | null, { model }: Subject) =>
  domainOf(address ?? "") === model.tenant.initialDomain;

/** `mail` stands in among the addresses for matching, but it is not one that the tenant lists. */
function realProxies({ target }: Subject): string[] {
  return target.mailOnly ? [] : target.proxyAddresses.filter(isSmtp);
}

function realMoeras(subject: Subject): string[] {
  return smtpAddresses(realProxies(subject)).filter((address) => isInitial(address, subject));
}

export function judgeMoera(subject: Subject): Judgement | null {
  const { blind, informed, target } = subject;
  if (blind.object.kind === "contact" || !target.known.has("proxyAddresses")) return null;
  const predicted = blind.holdsMoera ? blind.moera : null;
  const held = realMoeras(subject);
  const actual = held.find((one) => fits(predicted, one)) ?? held.find((one) => fits(informed.moera, one)) ?? null;
  if (predicted === null && actual === null) return null;
  return judge(predicted, actual, () =>
    predicted === null ? extraReason(actual ?? "", subject) : missingReason(predicted, subject),
  );
}

export function judgeMail(subject: Subject): Judgement | null {
  const { blind, target } = subject;
  if (lacksAddresses(blind.object) || !(target.known.has("mail") || target.known.has("proxyAddresses"))) return null;
  return judge(blind.mail, target.strayMail ?? target.mail, () =>
    target.strayMail === null ? primaryReason(subject) : { code: "mail-not-primary" },
  );
}

export function judgeAddresses(subject: Subject): Judgement | null {
  const { blind, target } = subject;
  if (lacksAddresses(blind.object) || !target.known.has("proxyAddresses")) return null;
  const [predicted, actual] = [cloudAddresses(blind).filter(isSmtp), realProxies(subject)];
  const [missing, extra] = unmatched(smtpAddresses(predicted), smtpAddresses(actual));
  const reasons: Reason[] = [
    ...missing.map((value) => ({ ...missingReason(value, subject), address: { value, side: "missing" as const } })),
    ...extra.map((value) => ({ ...extraReason(value, subject), address: { value, side: "extra" as const } })),
  ];
  if (target.mail !== null && !fits(blind.mail, target.mail))
    reasons.push({ ...primaryReason(subject), address: { value: target.mail, side: "primary" } });
  return { predicted, actual, reasons };
}

/** Those of each list that the other lacks. */
function unmatched(predicted: readonly string[], actual: readonly string[]): [string[], string[]] {
  const without = (list: readonly string[], others: readonly string[]) => {
    const keys = new Set(others.map((other) => other.toLowerCase()));
    return list.filter((one) => !keys.has(one.toLowerCase()));
  };
  const [missing, extra] = [without(predicted, actual), without(actual, predicted)];
  const numbered = missing.filter((one) => one.includes("####@"));
  return [
    missing.filter((one) => !numbered.includes(one) || !actual.some((other) => fits(one, other))),
    extra.filter((one) => !numbered.some((other) => fits(other, one))),
  ];
}

/** An address that stands or falls with the UPN is as well explained as the UPN is. */
function followingUpn(subject: Subject): Reason | null {
  const reasons = judgeUpn(subject)?.reasons ?? [];
  if (reasons.length === 0) return null;
  if (reasons[0]?.party !== undefined) return reasons[0];
  return { code: outcomeOf(reasons) === "explained" ? "follows-earlier-upn" : "follows-other-upn" };
}

/** For an address that is predicted, and that the cloud lacks. */
function missingReason(address: string, subject: Subject): Reason {
  const { blind, informed, target } = subject;
  const conflict = withheld(address, subject);
  if (conflict) return conflict;
  const isAdded = !hasAddress(blind.kept, address);
  const isUpn = isAdded && sameName(address, blind.upn);
  const followsUpn = isUpn && hasAddress(target.proxyAddresses, target.upn) ? followingUpn(subject) : null;
  if (followsUpn && !sameName(address, blind.moera)) return followsUpn;
  if (isInitial(address, subject) && realMoeras(subject).length > 0) return { code: "earlier-address" };
  if (isAdded && licenceIsGuessed(subject)) return { code: "licence-unknown" };
  if (isInitial(address, subject)) return { code: "moera-missing" };
  const isStripped = informed.recipientType === "cloud-mailbox" && !hasAddress(cloudAddresses(informed), address);
  return { code: isStripped ? "cloud-mailbox" : "address-missing" };
}

/** For an address that the cloud has, and that is not predicted. */
function extraReason(address: string, subject: Subject): Reason {
  const { blind, informed, target } = subject;
  const discard = blind.discarded.find((one) => isSmtp(one.address) && sameName(addressOf(one.address), address));
  if (discard?.reason === "duplicate") return { code: "conflict-won", party: subject.rivalFor(address) };
  const isUpn = sameName(address, target.upn);
  const followsUpn = isUpn && blind.holdsUpn ? followingUpn(subject) : null;
  if (isInitial(address, subject)) {
    const wasContested = fits(blind.moera?.replace("####@", "@") ?? null, address) && !fits(blind.moera, address);
    if (wasContested) return { code: "conflict-won", party: subject.rivalFor(address) };
    return followsUpn?.party === undefined ? { code: "earlier-address" } : followsUpn;
  }
  if (followsUpn) return followsUpn;
  if (isUpn && hasAddress(cloudAddresses(informed), address))
    return { code: informed.recipientType === "cloud-mailbox" ? "cloud-mailbox" : "earlier-address" };
  if (!discard) return { code: "address-only-in-cloud" };
  const isUnlicensed = discard.reason === "unverified-domain" && licenceIsGuessed(subject);
  return { code: isUnlicensed ? "licence-unknown" : "address-not-discarded" };
}

function primaryReason(subject: Subject): Reason {
  const { blind, informed, target } = subject;
  const [predicted, actual] = [blind.mail, target.mail];
  const isExpected = actual === null || smtpAddresses(cloudAddresses(blind)).some((one) => fits(one, actual));
  const arrived = isExpected ? null : extraReason(actual, subject);
  if (arrived && (outcomeOf([arrived]) === "differs" || arrived.code === "conflict-won")) return arrived;
  const isGone = predicted !== null && !smtpAddresses(target.proxyAddresses).some((one) => fits(predicted, one));
  // Without the cloud's aliases, one that seems to be gone may only have become an alias.
  const left = isGone ? missingReason(predicted, subject) : null;
  if (left && (target.known.has("proxyAddresses") || left.party !== undefined)) {
    const isStandIn = blind.primarySource !== "on-premises" && left.code === "earlier-address";
    if (!isStandIn || isInitial(actual, subject)) return left;
  }
  if (informed.primarySource !== "on-premises" && fits(informed.mail, actual))
    return arrived ?? { code: informed.recipientType === "cloud-mailbox" ? "cloud-mailbox" : "earlier-address" };
  if (!target.known.has("proxyAddresses") && blind.primarySource !== "on-premises") {
    if (arrived) return arrived;
    if (actual === null && licenceIsGuessed(subject)) return { code: "licence-unknown" };
  }
  return { code: actual === null ? "address-missing" : "other-primary" };
}
