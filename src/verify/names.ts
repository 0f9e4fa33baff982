import { sameName } from "../common/text.js";
import { domainOf } from "../directory/address.js";
import { isValidUpn } from "../directory/upn.js";
import { ignoresNewUpn } from "../predict/paired.js";
import { hasDigits, withDigits } from "../result/prediction.js";
import type { Reason } from "../result/verification.js";
import type { Judgement, Subject } from "./subject.js";
import { fits, judge, withheld } from "./subject.js";

export function judgeNickname({ blind, target }: Subject): Judgement | null {
  if (target.nickname === null) return null;
  return judge(blind.nickname, target.nickname, () => ({
    code: blind.object.mailNickname === null ? "earlier-nickname" : "other-nickname",
  }));
}

export function judgeUpn(subject: Subject): Judgement | null {
  const { blind, target } = subject;
  const { upn } = target;
  if (blind.object.kind !== "user" || upn === null || blind.signInUnknown) return null;
  return judge(blind.upn, upn, () => upnReason(upn, subject));
}

function upnReason(actual: string, subject: Subject): Reason {
  const { blind, informed, target, model } = subject;
  const { signIn, signInFault, wantedUpn } = blind;
  if (hasDigits(blind, "upn") && sameName(wantedUpn, actual))
    return { code: "conflict-won", party: subject.rivalFor(actual) };
  if (sameName(signIn, actual)) return { code: "upn-accepted" };
  const isFallback = domainOf(actual) === model.tenant.initialDomain;
  const conflict = withheld(wantedUpn, subject);
  const isNumbered = wantedUpn !== null && fits(withDigits(wantedUpn, model.tenant), actual);
  if (conflict && (isNumbered || (isFallback && conflict.code === "quarantined"))) return conflict;
  if (isFromLastSync(actual, subject)) return conflict ?? { code: "not-synchronised-yet" };
  const staysInCloud = fits(informed.upn, actual);
  if (staysInCloud && isFallback && signInFault !== null) return { code: "earlier-upn" };
  if (staysInCloud && ignoresNewUpn(target, model.cloud)) return { code: "upn-updates-off" };
  return { code: isFallback && signInFault === null ? "upn-not-accepted" : "upn-set-in-cloud" };
}

/** The tenant records another sign-in name than the directory has, and the real UPN is one that it could have given. */
function isFromLastSync(actual: string, { blind, target, model: { tenant, signIn } }: Subject): boolean {
  // With an alternate ID, what the tenant records is not the sign-in name.
  const lastSent = signIn.field === "userPrincipalName" ? target.onPremisesSignIn : null;
  if (lastSent === null || sameName(lastSent, blind.signIn)) return false;
  const wasAccepted = isValidUpn(lastSent) && tenant.verified.has(domainOf(lastSent));
  const isItsFallback = wasAccepted
    ? fits(withDigits(lastSent, tenant), actual)
    : domainOf(actual) === tenant.initialDomain;
  return isItsFallback || sameName(lastSent, actual);
}
