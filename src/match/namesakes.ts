import { isSmtp } from "../directory/address.js";
import { isAdminAccount } from "../directory/admin-account.js";
import type { DirectoryObject } from "../directory/object.js";
import { nameKeys, ownNameKeys } from "../directory/person-name.js";
import { isLeaver } from "../directory/standing.js";
import type { Pairing } from "../result/cloud-object.js";
import type { Slot } from "./slot.js";

export function takesOverByMail({ object, match }: Pick<Pairing, "object" | "match">): boolean {
  return object.kind === "user" && match?.type === "smtp" && !object.proxyAddresses.some(isSmtp);
}

/** A second account has its owner's name and `mail`, so where the owner has no `mail` it gets the owner's mailbox. */
export function noteNamesakes(slots: readonly Slot[]): void {
  const byMail = slots.filter(takesOverByMail);
  if (byMail.length === 0) return;
  const unmatched = new Map<string, DirectoryObject>();
  for (const { object, match } of slots) {
    if (match.target !== null || object.kind !== "user" || isLeaver(object) || isAdminAccount(object)) continue;
    for (const key of ownNameKeys(object)) unmatched.set(key, object);
  }
  for (const slot of unmatched.size > 0 ? byMail : []) {
    const [namesake] = nameKeys(slot.match.target?.displayName ?? null).flatMap((key) => unmatched.get(key) ?? []);
    if (namesake) slot.match = { ...slot.match, namesake };
  }
}
