import { differOnlyInLostLetters, hasLostLetters, sameName, withLettersLost } from "../../common/text.js";
import { addressOf, hasAddress, isPrimary } from "../address.js";
import type { SingleValued } from "../attributes.js";
import type { DirectoryObject } from "../object.js";
import { commonNameOf } from "../object.js";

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

function receivesAt({ mail, proxyAddresses }: DirectoryObject, address: string | null): boolean {
  return address !== null && ((mail !== null && !differ(mail.trim(), address)) || hasAddress(proxyAddresses, address));
}

/** The main address of either is an address of the other. */
export function shareAddress(a: DirectoryObject, b: DirectoryObject): boolean {
  return receivesAt(a, mainAddressOf(b)) || receivesAt(b, mainAddressOf(a));
}

/** Both have a main address, and neither is one of the other's. */
export function addressesDiffer(a: DirectoryObject, b: DirectoryObject): boolean {
  return mainAddressOf(a) !== null && mainAddressOf(b) !== null && !shareAddress(a, b);
}

/** One's UPN is the other's main address. Beside another name in common that is a sign; alone it is a conflict. */
export function upnIsAddress(a: DirectoryObject, b: DirectoryObject): boolean {
  const is = (upn: string | null, address: string | null) => upn !== null && sameName(upn.trim(), address);
  return is(a.userPrincipalName, mainAddressOf(b)) || is(b.userPrincipalName, mainAddressOf(a));
}

/** Exchange starts an alias as the account name. */
export function aliasIsAccount(a: DirectoryObject, b: DirectoryObject): boolean {
  const is = ({ mailNickname, sAMAccountName }: DirectoryObject, other: DirectoryObject) =>
    mailNickname !== null && sAMAccountName === null && sameName(mailNickname, other.sAMAccountName);
  return is(a, b) || is(b, a);
}

function wordsOf(name: string): string[] {
  return name.toLowerCase().match(/[^\s,()]+/g) ?? [];
}

/** Whether every word of one name is in the other. Where either has lost letters, both are taken to have. */
function hasWordsIn(part: string, whole: string): boolean {
  const spell = hasLostLetters(part + whole) ? withLettersLost : (word: string) => word;
  const words = new Set(wordsOf(whole).map(spell));
  return wordsOf(part).every((word) => words.has(spell(word)));
}

/**
 * How their display names and common names compare. "Lee, Ann" is the same as "Ann Lee", and "Ann Lee (Sales)" is related.
 * A common name may be an account name, so only like names can differ.
 */
export function compareNames(a: DirectoryObject, b: DirectoryObject): "same" | "related" | "different" | "unknown" {
  // Where both have a DN, that has been compared already.
  const namesOf = (object: DirectoryObject) => [
    object.displayName,
    a.dn !== null && b.dn !== null ? null : commonNameOf(object),
  ];
  const [ours, theirs] = [namesOf(a), namesOf(b)];
  const areSame = (one: string | null, other: string | null) =>
    one !== null &&
    other !== null &&
    /\p{L}/u.test(one) &&
    /\p{L}/u.test(other) &&
    hasWordsIn(one, other) &&
    hasWordsIn(other, one);
  if (ours.some((one) => theirs.some((other) => areSame(one, other)))) return "same";
  const pairs = ours.flatMap((one, i) =>
    one && theirs[i] && differ(one, theirs[i]) ? [[one, theirs[i]] as const] : [],
  );
  if (pairs.length === 0) return "unknown";
  return pairs.some(([one, other]) => hasWordsIn(one, other) || hasWordsIn(other, one)) ? "related" : "different";
}
