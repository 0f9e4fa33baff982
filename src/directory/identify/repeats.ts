import { NameIndex, NOBODY } from "../../common/name-index.js";
import { sameName } from "../../common/text.js";
import { isPrimary } from "../address.js";
import { dnKey } from "../dn.js";
import type { DirectoryObject } from "../object.js";
import { bothHave } from "./identifiers.js";

/** Both have the value, and it is not the same one. */
function differ(a: string | null | undefined, b: string | null | undefined): boolean {
  return a != null && b != null && !sameName(a, b);
}

function isComputerAndNot(a: DirectoryObject, b: DirectoryObject): boolean {
  return a.objectClass === "computer" && b.objectClass !== null && b.objectClass !== "computer";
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

/** Finds the object that a record repeats. Each index gives one candidate, so a crowd on one name costs nothing. */
export class RepeatIndex {
  readonly #byDn = new NameIndex();
  readonly #byGuid = new NameIndex();
  #byName: NameIndex | null = null;

  constructor(private readonly objects: readonly (DirectoryObject | undefined)[]) {}

  positionOf(dn: string): number {
    const key = dnKey(dn);
    const position = this.#byDn.get(key);
    const current = this.objects[position]?.dn;
    return current != null && dnKey(current) === key ? position : NOBODY;
  }

  twinOf(object: DirectoryObject): number {
    const matches = (position: number) => {
      const other = this.objects[position];
      return other !== undefined && isSameObject(other, object);
    };
    const byGuid = object.objectGUID === null ? NOBODY : this.#byGuid.get(object.objectGUID);
    if (matches(byGuid)) return byGuid;
    const byDn = object.dn === null ? NOBODY : this.#byDn.get(dnKey(object.dn));
    if (matches(byDn)) return byDn;
    if (object.dn === null) this.#indexNames();
    const byName = this.#byName;
    return (
      (byName &&
        namesOf(object)
          .map((name) => byName.get(name))
          .find(matches)) ??
      NOBODY
    );
  }

  add(object: DirectoryObject, position: number): void {
    if (object.dn !== null) this.#byDn.set(dnKey(object.dn), position);
    if (object.objectGUID !== null) this.#byGuid.setIfAbsent(object.objectGUID, position);
    if (this.#byName) for (const name of namesOf(object)) this.#byName.set(name, position);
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
