import { append, groupBy } from "../common/collections.js";
import { forestOf } from "../directory/forest.js";
import type { PredictionDraft } from "./draft.js";
import { assume } from "./draft.js";

/** Connect joins a contact to a user on `mail`, but never two objects of one forest. */
export function findMergingContacts(predictions: readonly PredictionDraft[]): void {
  const contacts = predictions.filter(({ object }) => object.kind === "contact" && object.mail?.includes("@"));
  if (contacts.length === 0) return;
  const byMail = groupBy(contacts, mailOf);
  for (const user of predictions) {
    if (user.object.kind === "user" && byMail.has(mailOf(user))) append(byMail, mailOf(user), user);
  }
  for (const parties of byMail.values()) if (parties.length > 1) mergeAcrossForests(parties);
}

function mailOf({ object }: PredictionDraft): string | undefined {
  return object.mail?.trim().toLowerCase();
}

function mergeAcrossForests(parties: PredictionDraft[]): void {
  const user = parties.find(({ object }) => object.kind === "user");
  const forests = groupBy(parties, ({ object }) => forestOf(object));
  // Without a DN, nothing says that there is a second forest.
  for (const neighbours of forests.has(null) ? [parties] : forests.values()) {
    const [first] = neighbours;
    if (first?.object.kind !== "contact") continue;
    if (neighbours.length > 1) for (const party of neighbours) assume(party, "contact-not-merged");
    else if (user) {
      first.mergesWith = user;
      assume(first, "contact-merged");
      assume(user, "contact-merged");
    }
  }
}
