import { isEnabled } from "../../directory/object.js";
import { areStrangers, spokenName } from "../../directory/person-name.js";
import type { Pairing } from "../../result/cloud-object.js";
import { takenOver } from "../../result/match.js";

/** A soft match between users whose names differ. */
export function isDoubtful(pairing: Pairing): boolean {
  const { object, match } = pairing;
  const target = takenOver(pairing);
  return (
    object.kind === "user" && match?.by !== "anchor" && !!target && areStrangers(spokenName(object), target.displayName)
  );
}

export function blocksSignIn(pairing: Pairing): boolean {
  const target = takenOver(pairing);
  return target?.enabled === true && !target.deleted && isEnabled(pairing.object) === false;
}

/** Why the cloud object may be somebody else's, so that only a person may copy its names. To follow "as". */
export function doubtAboutTakeover(pairing: Pairing): string | null {
  if (isDoubtful(pairing)) return "the two have different names";
  if (blocksSignIn(pairing)) return "this one is disabled and that one can sign in";
  return takenOver(pairing) && pairing.match?.assumptions.includes("match-order") ? "another object fits it too" : null;
}

/** Advice about a takeover's values, which must not lead anybody to copy a stranger's. */
export function unlessInDoubt(pairing: Pairing, advice: string): string {
  const doubt = doubtAboutTakeover(pairing);
  return doubt === null
    ? advice
    : `First find out whether the cloud object is this one's, as ${doubt}. If not, stop the match and copy nothing. If it is: ${advice}`;
}

export const STOP_MATCH =
  "keep this account out of the sync (--exclude-ou shows the effect), or give it a UPN and a primary address that the cloud account does not have";
