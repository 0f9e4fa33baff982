import { append, groupBy } from "../common/collections.js";
import { forestOf } from "./forest.js";
import type { DirectoryObject } from "./object.js";

interface Party {
  readonly object: DirectoryObject;
}

/**
 * Connect joins a contact to a user on `mail`, but never two objects of one forest. Gives each contact that merges with
 * its user, and those that share a `mail` with a contact and stay apart.
 */
export function findMergingContacts<Item extends Party>(items: readonly Item[]) {
  const [merged, apart] = [new Map<Item, Item>(), new Set<Item>()];
  const contacts = items.filter(({ object }) => object.kind === "contact" && object.mail?.includes("@"));
  const byMail = groupBy(contacts, mailOf);
  for (const user of contacts.length > 0 ? items : []) {
    if (user.object.kind === "user" && byMail.has(mailOf(user))) append(byMail, mailOf(user), user);
  }
  for (const parties of byMail.values()) {
    if (parties.length === 1) continue;
    const user = parties.find(({ object }) => object.kind === "user");
    const forests = groupBy(parties, ({ object }) => forestOf(object));
    // Without a DN, nothing says that there is a second forest.
    for (const neighbours of forests.has(null) ? [parties] : forests.values()) {
      const [first] = neighbours;
      if (first?.object.kind !== "contact") continue;
      if (neighbours.length > 1) for (const party of neighbours) apart.add(party);
      else if (user) merged.set(first, user);
    }
  }
  return { merged, apart };
}

function mailOf({ object }: Party): string | undefined {
  return object.mail?.trim().toLowerCase();
}
