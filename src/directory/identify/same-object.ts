import { differOnlyInLostLetters, hasLostLetters, sameName } from "../../common/text.js";
import { hasAddress, isPrimary } from "../address.js";
import type { SingleValued } from "../attributes.js";
import { dnKey } from "../dn.js";
import type { DirectoryObject } from "../object.js";
import { bothHave } from "./identifiers.js";

/** Both have the value, and it is not the same one. */
function differ(a: string | null | undefined, b: string | null | undefined): boolean {
  return a != null && b != null && !sameName(a, b) && !differOnlyInLostLetters(a, b);
}

/** Both have the same value, and it has all its letters. */
function agree(a: DirectoryObject, b: DirectoryObject, name: SingleValued): boolean {
  const value = a[name];
  return value !== null && sameName(value, b[name]) && !hasLostLetters(value);
}

/** An ASCII export can turn two people's DNs into the same row of question marks, so such a DN is only a name. */
export function hasSoundDn({ dn }: DirectoryObject): boolean {
  return dn !== null && !hasLostLetters(dn);
}

function isComputerAndNot(a: DirectoryObject, b: DirectoryObject): boolean {
  return a.objectClass === "computer" && b.objectClass !== null && b.objectClass !== "computer";
}

/** Whatever its mail is, a contact has no account, and a group, contact or computer without a UPN holds none. */
function signsInAndCannot(a: DirectoryObject, b: DirectoryObject): boolean {
  if (a.sAMAccountName !== null && b.sAMAccountName === null && b.objectClass === "contact")
    return a.objectClass !== "contact";
  return (
    a.userPrincipalName !== null &&
    b.userPrincipalName === null &&
    (b.groupType !== null || /^(?:group|contact|computer)$/.test(b.objectClass ?? ""))
  );
}

function areOfTwoKinds(a: DirectoryObject, b: DirectoryObject): boolean {
  const classes = [a.objectClass, b.objectClass];
  const known = classes.every((name) => name === "user" || name === "group" || name === "contact");
  return (known && a.objectClass !== b.objectClass) || signsInAndCannot(a, b) || signsInAndCannot(b, a);
}

/**
 * An account name is unique only in its domain, and a UPN in its forest. One odd value may be out of date, so it takes
 * two signs to tell a record from the user whose name it has. A class is one: a list that only adds attributes seldom gives it.
 */
function isSomebodyElse(record: DirectoryObject, user: DirectoryObject): boolean {
  const { mail, displayName, objectClass, proxyAddresses } = record;
  const address = mail?.trim() ?? null;
  const own = [user.mail, user.userPrincipalName].some((name) => name !== null && sameName(name.trim(), address));
  if (own || hasAddress(user.proxyAddresses, address) || hasAddress(proxyAddresses, user.mail)) return false;
  const signs = [
    differ(mail, user.mail),
    differ(wordsOf(displayName), wordsOf(user.displayName)),
    objectClass !== null,
  ];
  return signs.filter(Boolean).length >= 2;
}

/** "Lee, Ann" and "Ann Lee" give the same. */
function wordsOf(name: string | null): string | undefined {
  return name
    ?.toLowerCase()
    .match(/[^\s,]+/g)
    ?.sort()
    .join(" ");
}

function differInAnything(a: DirectoryObject, b: DirectoryObject): boolean {
  return (
    differ(a.displayName, b.displayName) ||
    differ(a.cn, b.cn) ||
    differ(a.mail, b.mail) ||
    differ(a.mailNickname, b.mailNickname) ||
    differ(a.proxyAddresses.find(isPrimary), b.proxyAddresses.find(isPrimary))
  );
}

/** Whether `b`, a later or less telling record, is of the object `a`. */
export function isSameObject(a: DirectoryObject, b: DirectoryObject): boolean {
  if (differ(a.objectGUID, b.objectGUID)) return false;
  const otherDn = a.dn !== null && b.dn !== null && differ(dnKey(a.dn), dnKey(b.dn));
  const soundDns = hasSoundDn(a) && hasSoundDn(b);
  const otherAccount = differ(a.sAMAccountName, b.sAMAccountName);
  if (bothHave(a, b, "objectGUID")) return (soundDns && !otherDn) || !otherAccount;
  if (otherDn || isComputerAndNot(a, b) || isComputerAndNot(b, a)) return false;
  if (soundDns) return !(otherAccount && a.source === b.source);
  if (otherAccount || areOfTwoKinds(a, b)) return false;
  return bothHave(a, b, "dn") ? isSameUnderDamagedDn(a, b) : isSameByName(a, b);
}

function isSameUnderDamagedDn(a: DirectoryObject, b: DirectoryObject): boolean {
  if (agree(a, b, "sAMAccountName")) return true;
  if (differ(a.userPrincipalName, b.userPrincipalName)) return false;
  if (a.source !== b.source) return agree(a, b, "userPrincipalName") || !differInAnything(a, b);
  // One export lists an object once, unless it has a row for each address.
  const goesOn =
    b.proxyAddresses.length === 1 &&
    a.proxyAddresses.length > 0 &&
    !a.proxyAddresses.includes(b.proxyAddresses[0] ?? "");
  return !differInAnything(a, b) && (goesOn || agree(a, b, "userPrincipalName") || agree(a, b, "mail"));
}

function isSameByName(a: DirectoryObject, b: DirectoryObject): boolean {
  if (differ(a.userPrincipalName, b.userPrincipalName)) return false;
  const [account, upn] = [agree(a, b, "sAMAccountName"), agree(a, b, "userPrincipalName")];
  if (account && upn) return true;
  const addsToIt = a.source !== b.source && (a.dn ?? a.objectGUID ?? (upn ? a.sAMAccountName : null)) !== null;
  if (account ? addsToIt || a.userPrincipalName !== null : upn && addsToIt) return !isSomebodyElse(b, a);
  // What is left may well be two people with one name, which is what we are here to find.
  return !differInAnything(a, b);
}

/** How surely two that could be one object are: a shared UPN counts for more than one's UPN being the other's mail. */
export function likeness(a: DirectoryObject, b: DirectoryObject): number {
  const points = (name: SingleValued) => Number(a[name] !== null && b[name] !== null && !differ(a[name], b[name]));
  const isComputer = a.objectClass === "computer";
  return (
    8 * (points("sAMAccountName") + points("userPrincipalName") + Number(bothHave(a, b, "dn"))) +
    (isComputer ? 0 : 4) +
    points("mail") +
    points("displayName")
  );
}
