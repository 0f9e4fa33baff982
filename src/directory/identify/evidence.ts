import { differOnlyInLostLetters, hasLostLetters, sameName } from "../../common/text.js";
import { addressOf, hasAddress, isPrimary } from "../address.js";
import type { SingleValued } from "../attributes.js";
import type { DirectoryObject } from "../object.js";

/** Both have the value, and it is not the same one. */
export function differ(a: string | null | undefined, b: string | null | undefined): boolean {
  return a != null && b != null && !sameName(a, b) && !differOnlyInLostLetters(a, b);
}

/** Both have the same value, and it has all its letters. */
export function agree(a: DirectoryObject, b: DirectoryObject, name: SingleValued): boolean {
  const value = a[name];
  return value !== null && sameName(value, b[name]) && !hasLostLetters(value);
}

/** An ASCII export can turn two people's DNs into the same row of question marks, so such a DN is only a name. */
export function hasSoundDn({ dn }: DirectoryObject): boolean {
  return dn !== null && !hasLostLetters(dn);
}

export function primaryOf({ proxyAddresses }: DirectoryObject): string | null {
  const primary = proxyAddresses.find(isPrimary);
  return primary === undefined ? null : addressOf(primary).trim();
}

function mainAddressOf(object: DirectoryObject): string | null {
  return object.mail?.trim() || primaryOf(object);
}

/** The main address of either is one of the other's names. */
export function shareAddress(a: DirectoryObject, b: DirectoryObject): boolean {
  const holds = ({ mail, userPrincipalName, proxyAddresses }: DirectoryObject, address: string | null) =>
    address !== null &&
    ([mail, userPrincipalName].some((name) => name !== null && !differ(name.trim(), address)) ||
      hasAddress(proxyAddresses, address));
  return holds(a, mainAddressOf(b)) || holds(b, mainAddressOf(a));
}

export function addressesDiffer(a: DirectoryObject, b: DirectoryObject): boolean {
  return mainAddressOf(a) !== null && mainAddressOf(b) !== null && !shareAddress(a, b);
}

function wordsOf({ displayName }: DirectoryObject): string[] | undefined {
  return displayName
    ?.toLowerCase()
    .match(/[^\s,()]+/g)
    ?.sort();
}

/** "Lee, Ann" and "Ann Lee" do not. */
export function displayNamesDiffer(a: DirectoryObject, b: DirectoryObject): boolean {
  return differ(wordsOf(a)?.join(" "), wordsOf(b)?.join(" ")) && differ(a.displayName, b.displayName);
}

/** "Bob Roe" and "Sales" are; "Bob Roe" and "Bob Roe (Sales)" are not. */
export function displayNamesAreUnrelated(a: DirectoryObject, b: DirectoryObject): boolean {
  return displayNamesDiffer(a, b) && !wordsOf(a)?.some((word) => wordsOf(b)?.includes(word));
}
