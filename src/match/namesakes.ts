import { isSmtp } from "../directory/address.js";
import { isAdminAccount } from "../directory/admin-account.js";
import type { DirectoryObject } from "../directory/object.js";
import { spokenName } from "../directory/person-name.js";
import { isLeaver } from "../directory/standing.js";
import type { Match } from "../result/match.js";

interface Slot {
  readonly object: DirectoryObject;
  match: Match;
}

/** A second account has its owner's name and `mail`, so where the owner has no `mail` it gets the owner's mailbox. */
export function noteNamesakes(slots: readonly Slot[]): void {
  const byMail = slots.filter(({ object, match }) => match.type === "smtp" && !object.proxyAddresses.some(isSmtp));
  if (byMail.length === 0) return;
  const unmatched = new Map<string | undefined, DirectoryObject>();
  for (const { object, match } of slots) {
    const name = match.target === null && object.kind === "user" ? spokenName(object) : null;
    if (name !== null && !isLeaver(object) && !isAdminAccount(object)) unmatched.set(name.toLowerCase(), object);
  }
  for (const slot of byMail) {
    const namesake = unmatched.get(slot.match.target?.displayName?.toLowerCase());
    if (namesake) slot.match = { ...slot.match, namesake };
  }
}
