import { sameName } from "../../common/text.js";
import { isSmtp, localPartOf } from "../../directory/address.js";
import { hasAdminWord, isAdminAccount, isServiceAccount } from "../../directory/admin-account.js";
import { commonNameOf, isEnabled } from "../../directory/object.js";
import {
  areNamesakes,
  areStrangers,
  bestName,
  differInRank,
  hasRemark,
  haveSameEnds,
} from "../../directory/person-name.js";
import { abbreviates, isAffixed, resemblesAccount, withSpokenName } from "../../directory/resemblance.js";
import { sentPrimaries } from "../../directory/sent-names.js";
import { isLeaver } from "../../directory/standing.js";
import type { Pairing } from "../../result/cloud-object.js";
import { takenOver } from "../../result/match.js";
import type { TenantObject } from "../../result/tenant-object.js";
import { cloudWho } from "./cloud-wording.js";

/** A soft match between users whose names differ. */
export function isDoubtful(pairing: Pairing): boolean {
  const { object, match } = pairing;
  const target = takenOver(pairing);
  return (
    object.kind === "user" && match?.by !== "anchor" && !!target && areStrangers(bestName(object), target.displayName)
  );
}

/** A user whose one tie to the cloud account is a `mail` that is not its account name. That is often where notices go. */
function restsOnMail({ object, match }: Pairing, { mail, upn }: TenantObject): boolean {
  if (object.kind !== "user" || match?.by !== "address" || object.proxyAddresses.some(isSmtp)) return false;
  return !sameName(object.userPrincipalName, upn) && !resemblesAccount(mail ?? "", object);
}

/** As adm-alee, with Ann Lee's address. */
export function isSecondAccount(pairing: Pairing): boolean {
  const { object, match } = pairing;
  const target = takenOver(pairing);
  if (!target || object.kind !== "user" || match?.by !== "address") return false;
  if (restsOnMail(pairing, target) && (match.namesake || isAffixed(withSpokenName(object)))) return true;
  if (sameName(object.userPrincipalName, target.upn)) return false;
  if (match.namesake && resemblesAccount(target.mail ?? "", match.namesake)) return true;
  if (!isAdminAccount(object)) return false;
  const isItsOwn = (name: string | null) =>
    hasAdminWord(name) || sameName(localPartOf(name ?? ""), object.sAMAccountName);
  return !isItsOwn(target.upn) && !isItsOwn(target.mail);
}

export function blocksSignIn(pairing: Pairing): boolean {
  const target = takenOver(pairing);
  return target?.enabled === true && !target.deleted && isEnabled(pairing.object) === false;
}

export function liftsBlock(pairing: Pairing): boolean {
  return takenOver(pairing)?.enabled === false && isEnabled(pairing.object) === true;
}

function namesDisagree({ object, match }: Pairing, { displayName, upn, mail }: TenantObject): boolean {
  if (displayName === null) return false;
  const name = bestName(object);
  if (name === null) {
    const word = commonNameOf(object);
    return (
      word !== null && match?.by !== "anchor" && areStrangers(word, displayName) && !abbreviates(word, displayName)
    );
  }
  if (name === displayName || areNamesakes(name, displayName)) return false;
  if (areStrangers(name, displayName) || differInRank(name, displayName) || !haveSameEnds(name, displayName))
    return true;
  const primary = sentPrimaries(object)[0] ?? upn;
  const sendsOtherwise = match?.by === "upn" && mail !== null && !sameName(primary, mail);
  if (sendsOtherwise && (hasRemark(name) || hasRemark(displayName))) return true;
  // John Smith (T0) is John's second account, unless more than an address says otherwise.
  return hasRemark(name) && match?.by === "address" && !sameName(object.userPrincipalName, upn);
}

/**
 * Why the cloud object may be somebody else's, so that only a person may copy its names. To follow "as". It is wider than
 * the rule match-doubtful: a needless choice costs a minute, and a stranger's aliases cost their mail.
 */
export function doubtAboutTakeover(pairing: Pairing): string | null {
  const { object, match } = pairing;
  const target = takenOver(pairing);
  if (!target) return null;
  const name = bestName(object);
  if (namesDisagree(pairing, target)) return "the two have different names";
  if (blocksSignIn(pairing)) return "this one is disabled and that one can sign in";
  if (target.enabled === null && isLeaver(object)) return "this one is disabled and that one may be in use";
  if (liftsBlock(pairing) && match?.by !== "anchor")
    return "that one is blocked, as a leaver's is, and this one is not";
  if (match?.rival) return "another object fits it too";
  if (match?.assumptions.includes("match-order")) return "its other primary address is another cloud object's";
  if (match?.runnerUp && !areStrangers(name, match.runnerUp.displayName))
    return `this one has the sign-in name of ${cloudWho(match.runnerUp)}, which may be the right one`;
  if (isSecondAccount(pairing)) return "this one looks like a second account, with its owner's address";
  const isBorrowed =
    restsOnMail(pairing, target) && (!areNamesakes(name, target.displayName) || isServiceAccount(object));
  return isBorrowed ? "only mail ties them together, and that may be where this account's notices go" : null;
}

/** Advice about a takeover's values, which must not lead anybody to copy a stranger's. */
export function unlessInDoubt(pairing: Pairing, advice: string): string {
  const doubt = doubtAboutTakeover(pairing);
  return doubt === null
    ? advice
    : `First find out whether the cloud object is this one's, as ${doubt}. If not, stop the match and copy nothing. If it is: ${advice}`;
}

const KEEP_OUT = "keep this account out of the sync (--exclude-ou shows the effect)";
export const STOP_MATCH = `${KEEP_OUT}, or give it a UPN, a mail and a primary address that the cloud account does not have`;
export const STOP_HARD_MATCH = `${KEEP_OUT}, or clear the cloud user's onPremisesImmutableId, by which they match, and audit again`;
