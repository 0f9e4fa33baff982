import { NONE } from "../../common/collections.js";
import { NameIndex, NOBODY } from "../../common/name-index.js";
import { sameName } from "../../common/text.js";
import { isPrimary } from "../address.js";
import type { SingleValued } from "../attributes.js";
import { dnKey } from "../dn.js";
import type { DirectoryObject } from "../object.js";
import { bothHave } from "./identifiers.js";

/** Both have the value, and it is not the same one. */
export function differ(a: string | null | undefined, b: string | null | undefined): boolean {
  return a != null && b != null && !sameName(a, b);
}

function isComputerAndNot(a: DirectoryObject, b: DirectoryObject): boolean {
  return a.objectClass === "computer" && b.objectClass !== null && b.objectClass !== "computer";
}

/** A group, contact or computer without a UPN is not the holder of one, whatever its mail is. */
function signsInAndCannot(a: DirectoryObject, b: DirectoryObject): boolean {
  return (
    a.userPrincipalName !== null &&
    b.userPrincipalName === null &&
    /^(?:group|contact|computer)$/.test(b.objectClass ?? "")
  );
}

function areOfTwoKinds({ objectClass: a }: DirectoryObject, { objectClass: b }: DirectoryObject): boolean {
  return a !== b && [a, b].every((name) => name === "user" || name === "group" || name === "contact");
}

function isSameObject(a: DirectoryObject, b: DirectoryObject): boolean {
  if (differ(a.objectGUID, b.objectGUID)) return false;
  const sameDn = a.dn !== null && b.dn !== null && dnKey(a.dn) === dnKey(b.dn);
  const otherAccount = differ(a.sAMAccountName, b.sAMAccountName);
  if (bothHave(a, b, "objectGUID")) return sameDn || !otherAccount;
  if (isComputerAndNot(a, b) || isComputerAndNot(b, a)) return false;
  // An ASCII export can turn two people's DNs into the same row of question marks.
  if (bothHave(a, b, "dn")) return sameDn && !(otherAccount && (a.source === b.source || a.dn?.includes("?")));
  if (otherAccount || differ(a.userPrincipalName, b.userPrincipalName)) return false;
  if (areOfTwoKinds(a, b) || signsInAndCannot(a, b) || signsInAndCannot(b, a)) return false;
  if (bothHave(a, b, "sAMAccountName") && a.userPrincipalName !== null) return true;
  // What is left may well be two people with one name, which is what we are here to find.
  return !(
    differ(a.displayName, b.displayName) ||
    differ(a.cn, b.cn) ||
    differ(a.mail, b.mail) ||
    differ(a.mailNickname, b.mailNickname) ||
    differ(a.proxyAddresses.find(isPrimary), b.proxyAddresses.find(isPrimary))
  );
}

/** How surely two that could be one object are: a shared UPN counts for more than one's UPN being the other's mail. */
function likeness(a: DirectoryObject, b: DirectoryObject): number {
  const agree = (name: SingleValued) => Number(a[name] !== null && sameName(a[name], b[name]));
  const isComputer = a.objectClass === "computer";
  return (
    8 * (agree("sAMAccountName") + agree("userPrincipalName")) +
    (isComputer ? 0 : 4) +
    agree("mail") +
    agree("displayName")
  );
}

/** Beside the first with a name, only this many of the latest are candidates, so a crowd on one name costs nothing. */
const MOST_NAMESAKES = 4;

/** Finds the object that a record repeats. */
export class RepeatIndex {
  readonly #byDn = new NameIndex();
  readonly #byGuid = new NameIndex();
  #byName: NameIndex | null = null;
  readonly #namesakes = new Map<string, number[]>();

  constructor(private readonly objects: readonly (DirectoryObject | undefined)[]) {}

  positionOf(dn: string): number {
    const key = dnKey(dn);
    const position = this.#byDn.get(key);
    const current = this.objects[position]?.dn;
    return current != null && dnKey(current) === key ? position : NOBODY;
  }

  /** Where the object stands already. There are several, latest first, where its names fit them equally well. */
  twinsOf(object: DirectoryObject): readonly number[] {
    const matches = (position: number) => {
      const other = this.objects[position];
      return other !== undefined && isSameObject(other, object);
    };
    const byGuid = object.objectGUID === null ? NOBODY : this.#byGuid.get(object.objectGUID);
    if (matches(byGuid)) return [byGuid];
    const byDn = object.dn === null ? NOBODY : this.#byDn.get(dnKey(object.dn));
    if (matches(byDn)) return [byDn];
    if (object.dn === null) this.#indexNames();
    const byName = this.#byName;
    if (!byName) return NONE;
    const candidates = namesOf(object).flatMap((name) => {
      const first = byName.get(name);
      return first === NOBODY ? [] : [first, ...(this.#namesakes.get(name.toLowerCase()) ?? NONE)];
    });
    return candidates.length === 0 ? NONE : this.#likeliest([...new Set(candidates)].filter(matches), object);
  }

  add(object: DirectoryObject, position: number): void {
    if (object.dn !== null) this.#byDn.set(dnKey(object.dn), position);
    if (object.objectGUID !== null) this.#byGuid.setIfAbsent(object.objectGUID, position);
    if (object.dn === null) this.#indexNames();
    if (!this.#byName) return;
    for (const name of namesOf(object)) {
      if (this.#byName.setIfAbsent(name, position) === position) continue;
      const others = this.#namesakes.get(name.toLowerCase())?.filter((other) => other !== position) ?? [];
      this.#namesakes.set(name.toLowerCase(), [...others, position].slice(-MOST_NAMESAKES));
    }
  }

  #likeliest(positions: number[], object: DirectoryObject): number[] {
    const score = (position: number) => likeness(this.objects[position] ?? object, object);
    const best = Math.max(...positions.map(score));
    return positions.filter((position) => score(position) === best).sort((a, b) => b - a);
  }

  /** Names matter only once some object has no DN. */
  #indexNames(): void {
    if (this.#byName) return;
    this.#byName = new NameIndex();
    this.objects.forEach((object, position) => {
      if (object) this.add(object, position);
    });
  }
}

function namesOf({ sAMAccountName, userPrincipalName, mail, displayName }: DirectoryObject): string[] {
  const name = userPrincipalName ?? mail;
  if (sAMAccountName === null && name === null) return [];
  const whole = [sAMAccountName, userPrincipalName, mail, displayName].join("\n");
  return [whole, sAMAccountName, name].filter((key) => key !== null);
}
