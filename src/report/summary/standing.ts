import { byRank } from "../../common/collections.js";
import { count, listOf } from "../../common/text.js";
import { isLinkedMailbox } from "../../directory/identity.js";
import type { DirectoryObject } from "../../directory/object.js";
import { isEnabled } from "../../directory/object.js";
import { isLeaver } from "../../directory/standing.js";
import { takenOver } from "../../result/match.js";
import type { Prediction } from "../../result/prediction.js";

/** In the order in which reports list them. An account is taken to be enabled unless the export says that it is not. */
const STANDINGS = {
  person: ["person", "people"],
  intruder: ["disabled account whose cloud account is in use", "disabled accounts whose cloud accounts are in use"],
  mailbox: ["shared or resource mailbox", "shared or resource mailboxes"],
  group: ["group", "groups"],
  contact: ["contact", "contacts"],
  leaver: ["disabled account", "disabled accounts"],
} as const;

export type Standing = keyof typeof STANDINGS;

const ORDER = Object.keys(STANDINGS) as Standing[];

/** A linked mailbox is always disabled, but an identity is so only if its master account is too. */
function hasLeft(disabled: DirectoryObject): boolean {
  return isLeaver(disabled) || (disabled.join !== null && isLinkedMailbox(disabled));
}

/** An `intruder` is a leaver's account that takes over one in use, so that what it does is felt. */
export function standingOf(prediction: Prediction): Standing {
  const { object } = prediction;
  if (object.kind === "group" || object.kind === "contact") return object.kind;
  if (isEnabled(object) !== false) return "person";
  if (!hasLeft(object)) return "mailbox";
  return takenOver(prediction)?.enabled ? "intruder" : "leaver";
}

/** What to call one object. A shared mailbox must not read as a leaver. */
export function describeStanding(object: DirectoryObject): string {
  if (object.kind !== "user" || isEnabled(object) !== false) return object.kind === "other" ? "object" : object.kind;
  if (isLinkedMailbox(object) && !object.join) return "linked mailbox";
  return hasLeft(object) ? "disabled user" : STANDINGS.mailbox[0];
}

/** Lower comes first. */
export function rankOf(standing: Standing): number {
  return standing === "intruder" ? 0 : ORDER.indexOf(standing);
}

/** As "90 people and 2 groups". */
export function describeStandings(counts: Partial<Record<Standing, number>>): string {
  return listOf(
    ORDER.flatMap((standing) => {
      const [one, several] = STANDINGS[standing];
      const number = counts[standing] ?? 0;
      return number > 0 ? count(number, one, several) : [];
    }),
  );
}

/** Otherwise in the order that they have. */
export function workingFirst<Item>(items: readonly Item[], predictionOf: (item: Item) => Prediction): Item[] {
  return byRank(items, (item) => rankOf(standingOf(predictionOf(item))));
}
