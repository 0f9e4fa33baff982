import { isPrimary } from "../address.js";
import type { SingleValued } from "../attributes.js";
import { dnKey } from "../dn.js";
import type { DirectoryObject } from "../object.js";
import {
  addressesDiffer,
  agree,
  differ,
  displayNamesAreUnrelated,
  displayNamesDiffer,
  hasSoundDn,
  primaryOf,
  shareAddress,
} from "./evidence.js";
import { bothHave } from "./identifiers.js";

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
  if (shareAddress(record, user)) return false;
  const signs = [addressesDiffer(record, user), displayNamesDiffer(record, user), record.objectClass !== null];
  return signs.filter(Boolean).length >= 2;
}

function differInAnything(a: DirectoryObject, b: DirectoryObject): boolean {
  return (
    differ(a.displayName, b.displayName) ||
    differ(a.cn, b.cn) ||
    differ(a.mail, b.mail) ||
    differ(a.mailNickname, b.mailNickname) ||
    differ(primaryOf(a), primaryOf(b))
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
  if (a.source !== b.source)
    return agree(a, b, "userPrincipalName") || !(differInAnything(a, b) || addressesDiffer(a, b));
  // One export lists an object once, unless it has a row for each address: then one of them is primary.
  const [address = "", ...more] = b.proxyAddresses;
  const goesOn =
    address !== "" &&
    more.length === 0 &&
    a.proxyAddresses.length > 0 &&
    (primaryOf(a) === null) === isPrimary(address);
  return !differInAnything(a, b) && (goesOn || agree(a, b, "userPrincipalName") || agree(a, b, "mail"));
}

function isSameByName(a: DirectoryObject, b: DirectoryObject): boolean {
  if (differ(a.userPrincipalName, b.userPrincipalName)) return false;
  const [account, upn] = [agree(a, b, "sAMAccountName"), agree(a, b, "userPrincipalName")];
  if (account && upn) return true;
  const addsToIt = a.source !== b.source && (a.dn ?? a.objectGUID ?? (upn ? a.sAMAccountName : null)) !== null;
  if (account ? addsToIt || a.userPrincipalName !== null : upn && addsToIt) return !isSomebodyElse(b, a);
  const onlyAnAddress = (b.sAMAccountName ?? b.userPrincipalName ?? b.objectClass) === null;
  if (addsToIt && onlyAnAddress && shareAddress(a, b) && !differ(a.mail, b.mail))
    return !displayNamesAreUnrelated(a, b);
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
    Number(shareAddress(a, b)) +
    points("displayName")
  );
}

const NAMES: SingleValued[] = [
  "sAMAccountName",
  "userPrincipalName",
  "mailNickname",
  "alternateId",
  "mS-DS-ConsistencyGuid",
];

/** Two records of different exports are taken for one object, but on too little for a fix to rest on. */
export function isDoubtfulMatch(a: DirectoryObject, b: DirectoryObject): boolean {
  if (bothHave(a, b, "objectGUID") || (hasSoundDn(a) && hasSoundDn(b))) return false;
  const names = NAMES.filter((name) => agree(a, b, name)).length + Number(shareAddress(a, b));
  return names < 1 || (names === 1 && (addressesDiffer(a, b) || displayNamesDiffer(a, b)));
}
