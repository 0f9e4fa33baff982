import { sameName } from "../../common/text.js";
import { hasAddress, isPrimary } from "../address.js";
import type { SingleValued } from "../attributes.js";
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

/** Whatever its mail is, a contact has no account, and a group, contact or computer without a UPN holds none. */
function signsInAndCannot(a: DirectoryObject, b: DirectoryObject): boolean {
  if (a.sAMAccountName !== null && b.sAMAccountName === null && b.objectClass === "contact")
    return a.objectClass !== "contact";
  return (
    a.userPrincipalName !== null &&
    b.userPrincipalName === null &&
    /^(?:group|contact|computer)$/.test(b.objectClass ?? "")
  );
}

function areOfTwoKinds({ objectClass: a }: DirectoryObject, { objectClass: b }: DirectoryObject): boolean {
  return a !== b && [a, b].every((name) => name === "user" || name === "group" || name === "contact");
}

/**
 * An account name is unique only in its domain. One odd value may be out of date, so it takes two signs to tell a
 * record from the user whose account name it has. A class is one: a list that only adds attributes seldom gives it.
 */
function isSomebodyElse({ mail, displayName, objectClass }: DirectoryObject, user: DirectoryObject): boolean {
  const address = mail?.trim() ?? null;
  const own = [user.mail, user.userPrincipalName].some((name) => name !== null && sameName(name.trim(), address));
  if (own || hasAddress(user.proxyAddresses, address)) return false;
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

/** Whether `b`, a later or less telling record, is of the object `a`. */
export function isSameObject(a: DirectoryObject, b: DirectoryObject): boolean {
  if (differ(a.objectGUID, b.objectGUID)) return false;
  const sameDn = a.dn !== null && b.dn !== null && dnKey(a.dn) === dnKey(b.dn);
  const otherAccount = differ(a.sAMAccountName, b.sAMAccountName);
  if (bothHave(a, b, "objectGUID")) return sameDn || !otherAccount;
  if (isComputerAndNot(a, b) || isComputerAndNot(b, a)) return false;
  // An ASCII export can turn two people's DNs into the same row of question marks.
  if (bothHave(a, b, "dn")) return sameDn && !(otherAccount && (a.source === b.source || a.dn?.includes("?")));
  if (otherAccount || differ(a.userPrincipalName, b.userPrincipalName)) return false;
  if (areOfTwoKinds(a, b) || signsInAndCannot(a, b) || signsInAndCannot(b, a)) return false;
  if (bothHave(a, b, "sAMAccountName") && a.userPrincipalName !== null)
    return b.userPrincipalName !== null || !isSomebodyElse(b, a);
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
export function likeness(a: DirectoryObject, b: DirectoryObject): number {
  const agree = (name: SingleValued) => Number(a[name] !== null && sameName(a[name], b[name]));
  const isComputer = a.objectClass === "computer";
  return (
    8 * (agree("sAMAccountName") + agree("userPrincipalName")) +
    (isComputer ? 0 : 4) +
    agree("mail") +
    agree("displayName")
  );
}
