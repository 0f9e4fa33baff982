import { sameName } from "../../common/text.js";
import { isSmtp } from "../../directory/address.js";
import { isEnabled } from "../../directory/object.js";
import {
  areNamesakes,
  areStrangers,
  differInRank,
  hasRemark,
  haveSameEnds,
  spokenName,
} from "../../directory/person-name.js";
import { isAffixed, resemblesAccount, withSpokenName } from "../../directory/resemblance.js";
import { isLeaver } from "../../directory/standing.js";
import type { Pairing } from "../../result/cloud-object.js";
import { takenOver } from "../../result/match.js";
import type { TenantObject } from "../../result/tenant-object.js";

/** A soft match between users whose names differ. */
export function isDoubtful(pairing: Pairing): boolean {
  const { object, match } = pairing;
  const target = takenOver(pairing);
  return (
    object.kind === "user" && match?.by !== "anchor" && !!target && areStrangers(spokenName(object), target.displayName)
  );
}

/** A user whose one tie to the cloud account is a `mail` that is not its account name. That is often where notices go. */
function restsOnMail({ object, match }: Pairing, { mail, upn }: TenantObject): boolean {
  if (object.kind !== "user" || match?.by !== "address" || object.proxyAddresses.some(isSmtp)) return false;
  return !sameName(object.userPrincipalName, upn) && !resemblesAccount(mail ?? "", object);
}

/** As adm-alee, with Ann Lee's `mail`. */
export function isSecondAccount(pairing: Pairing): boolean {
  const target = takenOver(pairing);
  return !!target && restsOnMail(pairing, target) && isAffixed(withSpokenName(pairing.object));
}

export function blocksSignIn(pairing: Pairing): boolean {
  const target = takenOver(pairing);
  return target?.enabled === true && !target.deleted && isEnabled(pairing.object) === false;
}

export function liftsBlock(pairing: Pairing): boolean {
  return takenOver(pairing)?.enabled === false && isEnabled(pairing.object) === true;
}

function namesDisagree({ object, match }: Pairing, { displayName, upn }: TenantObject): boolean {
  const name = spokenName(object);
  if (name === null || displayName === null || name === displayName || areNamesakes(name, displayName)) return false;
  if (areStrangers(name, displayName) || differInRank(name, displayName) || !haveSameEnds(name, displayName))
    return true;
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
  const names = [spokenName(object), target.displayName] as const;
  if (namesDisagree(pairing, target)) return "the two have different names";
  if (blocksSignIn(pairing)) return "this one is disabled and that one can sign in";
  if (target.enabled === null && isLeaver(object)) return "this one is disabled and that one may be in use";
  if (liftsBlock(pairing) && match?.by !== "anchor")
    return "that one is blocked, as a leaver's is, and this one is not";
  if (match?.rival) return "another object fits it too";
  const isBorrowed = restsOnMail(pairing, target) && (isSecondAccount(pairing) || !areNamesakes(...names));
  return isBorrowed ? "only mail ties them together, and that may be where this account's notices go" : null;
}

/** Advice about a takeover's values, which must not lead anybody to copy a stranger's. */
export function unlessInDoubt(pairing: Pairing, advice: string): string {
  const doubt = doubtAboutTakeover(pairing);
  return doubt === null
    ? advice
    : `First find out whether the cloud object is this one's, as ${doubt}. If not, stop the match and copy nothing. If it is: ${advice}`;
}

export const STOP_MATCH =
  "keep this account out of the sync (--exclude-ou shows the effect), or give it a UPN, a mail and a primary address that the cloud account does not have";
