import { NONE } from "../../common/collections.js";
import { itemAt, NOBODY } from "../../common/fingerprint-index.js";
import { NameIndex } from "../../common/name-index.js";
import { count, listOf, printable, sameName } from "../../common/text.js";
import { addressOf, isSmtp, isWellFormed } from "../../directory/address.js";
import { domainOfObject } from "../../directory/forest.js";
import { named } from "../../directory/object.js";
import type { Predicted } from "../../predict/predict.js";
import type { Conflict } from "../../result/cause.js";
import { relatedParties } from "../../result/cause.js";
import type { Prediction } from "../../result/prediction.js";

const MOST_NAMED = 2;
const MOST_COMPARED = 8;

type NamesOf = (prediction: Prediction, visit: (name: string | null) => void) => void;

/** Who has which name. Parties and holders come in the order of the input. */
export interface NameUse {
  conflicts: readonly Conflict[];
  holdersOf(name: string): readonly Prediction[];
}

/** The names that several objects share. */
export function findConflicts(predictions: readonly Prediction[], namesOf: NamesOf): readonly Conflict[] {
  return indexNames(predictions, namesOf, 1).conflicts;
}

export function indexAddresses(sharers: readonly Prediction[], { predictions, census }: Predicted): NameUse {
  const { conflicts, holdersOf } = indexNames(sharers, visitAddresses, 3);
  return {
    conflicts,
    holdersOf(name) {
      const position = census.firstWith(name);
      const loner = position !== NOBODY && census.isLoner(position) && predictions[position];
      return loner ? holderIf(loner, name.toLowerCase()) : holdersOf(name);
    },
  };
}

function holderIf(prediction: Prediction, name: string): readonly Prediction[] {
  let holders: readonly Prediction[] = NONE;
  visitAddresses(prediction, (address) => {
    if (address.toLowerCase() === name) holders = [prediction];
  });
  return holders;
}

function indexNames(predictions: readonly Prediction[], namesOf: NamesOf, namesEach: number): NameUse {
  const first = new NameIndex(predictions.length * namesEach);
  const conflicts = new Map<string, Conflict & { parties: Prediction[] }>();
  let position = 0;
  const visit = (name: string | null) => {
    if (name === null) return;
    const holder = first.setIfAbsent(name, position);
    if (holder === position) return;
    const [earlier, prediction] = [predictions[holder], predictions[position]];
    if (!earlier || !prediction) return;
    const key = name.toLowerCase();
    const conflict = conflicts.get(key);
    if (!conflict) conflicts.set(key, { type: "conflict", name: key, parties: [earlier, prediction] });
    else if (conflict.parties.at(-1) !== prediction) conflict.parties.push(prediction);
  };
  for (const prediction of predictions) {
    namesOf(prediction, visit);
    position++;
  }
  return {
    conflicts: [...conflicts.values()],
    holdersOf(name) {
      const holder = itemAt(predictions, first.get(name));
      return holder ? (conflicts.get(name.toLowerCase())?.parties ?? [holder]) : NONE;
    },
  };
}

/** Every SMTP address that the object has on-premises, whatever becomes of it. May visit one twice. */
export function visitAddresses({ onPremisesAddresses, object }: Prediction, visit: (address: string) => void): void {
  let mail = object.mail?.trim();
  for (const proxy of onPremisesAddresses) {
    if (!isSmtp(proxy)) continue;
    const address = addressOf(proxy);
    visit(address);
    if (address === mail) mail = undefined;
  }
  if (mail !== undefined) visit(mail);
}

/** Where the object has this address on-premises. */
export function locateAddress({ onPremisesAddresses, mailStandsIn, object }: Prediction, address: string) {
  const wanted = `smtp:${address}`;
  const proxy = mailStandsIn ? undefined : onPremisesAddresses.find((value) => sameName(value, wanted));
  return proxy === undefined
    ? { attribute: "mail", value: object.mail }
    : { attribute: "proxyAddresses", value: proxy };
}

/** A placeholder such as "none" in many objects' mail is no shared address. */
export function isAddressConflict({ name }: Conflict): boolean {
  return isWellFormed(name);
}

export function who({ object }: Prediction): string {
  return named(object);
}

/** A migrated copy has its original's name and account name, so there the domain must tell them apart. */
export function whoAmong(party: Prediction, parties: readonly Prediction[]): string {
  const [{ object }, name] = [party, who(party)];
  const isNamesake = (other: Prediction) =>
    other !== party &&
    other.object.sAMAccountName === object.sAMAccountName &&
    domainOfObject(other.object) !== domainOfObject(object) &&
    who(other) === name;
  const domain = parties.slice(0, MOST_COMPARED).some(isNamesake) ? domainOfObject(object) : null;
  return domain === null ? name : `${name} in ${printable(domain)}`;
}

export function others(conflict: Conflict, prediction: Prediction): string {
  const names = relatedParties(conflict, prediction)
    .slice(0, MOST_NAMED)
    .map((party) => whoAmong(party, conflict.parties));
  const rest = conflict.parties.length - 1 - names.length;
  return listOf(rest > 0 ? [...names, count(rest, "other")] : names);
}
