import { isPrimary } from "../address.js";
import type { SingleValued } from "../attributes.js";
import { commonName, dnKey, domainOfDn } from "../dn.js";
import type { DirectoryObject } from "../object.js";
import {
  addressesDiffer,
  agree,
  aliasIsAccount,
  compareNames,
  differ,
  hasSoundDn,
  primaryOf,
  shareAddress,
  upnIsAddress,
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
 * two signs to tell a record from the user whose name it has. That both give a class is one: a list that only adds
 * attributes seldom does.
 */
function isSomebodyElse(record: DirectoryObject, user: DirectoryObject): boolean {
  if (shareAddress(record, user) || upnIsAddress(record, user)) return false;
  const signs = [
    addressesDiffer(record, user),
    compareNames(record, user) === "different",
    record.objectClass !== null && user.objectClass !== null,
  ];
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
  if (otherDn) return hasMoved(a, b);
  if (isComputerAndNot(a, b) || isComputerAndNot(b, a)) return false;
  if (soundDns) return !(otherAccount && a.source === b.source);
  if (otherAccount || areOfTwoKinds(a, b)) return false;
  return bothHave(a, b, "dn") ? isSameUnderDamagedDn(a, b) : isSameByName(a, b);
}

/** An account name is unique in its domain. Many forests are called corp.local, though, so the rest must fit too. */
function hasMoved(a: DirectoryObject, b: DirectoryObject): boolean {
  if (
    a.source === b.source ||
    !agree(a, b, "sAMAccountName") ||
    differ(domainOfDn(a.dn), domainOfDn(b.dn)) ||
    areOfTwoKinds(a, b)
  )
    return false;
  return (
    shareAddress(a, b) || (agree(a, b, "userPrincipalName") && compareNames(a, b) === "same" && !addressesDiffer(a, b))
  );
}

function isSameUnderDamagedDn(a: DirectoryObject, b: DirectoryObject): boolean {
  if (agree(a, b, "sAMAccountName")) return true;
  if (differ(a.userPrincipalName, b.userPrincipalName)) return false;
  if (a.source !== b.source) {
    const stillTells = /[a-z].*[a-z].*[a-z]/i.test(commonName(b.dn ?? "")?.slice(0, 64) ?? "");
    return (
      agree(a, b, "userPrincipalName") ||
      (!differInAnything(a, b) && (stillTells || !addressesDiffer(a, b) || upnIsAddress(a, b)))
    );
  }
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
  if (account && upn) return !(differ(a.mail, b.mail) && addressesDiffer(a, b) && compareNames(a, b) === "different");
  const addsToIt = a.source !== b.source && (a.dn ?? a.objectGUID ?? (upn ? a.sAMAccountName : null)) !== null;
  if (account ? addsToIt || a.userPrincipalName !== null : upn && addsToIt) return !isSomebodyElse(b, a);
  // What is left may well be two objects with one name, which is what we are here to find.
  if (a.source === b.source || account || upn) return !differInAnything(a, b);
  if (addressesDiffer(a, b) || differ(a.mail, b.mail) || compareNames(a, b) === "different") return false;
  return (
    !differInAnything(a, b) ||
    (addsToIt && shareAddress(a, b) && (b.sAMAccountName ?? b.userPrincipalName ?? b.objectClass) === null)
  );
}

/** How surely two that could be one object are. An address counts least, since admin accounts often carry their owner's. */
export function likeness(a: DirectoryObject, b: DirectoryObject): number {
  const fits = (name: SingleValued) => a[name] !== null && b[name] !== null && !differ(a[name], b[name]);
  const signs = [
    [16, fits("sAMAccountName")],
    [16, fits("userPrincipalName")],
    [16, bothHave(a, b, "dn")],
    [8, a.objectClass !== "computer"],
    [2, compareNames(a, b) === "same"],
    [2, fits("mailNickname") || aliasIsAccount(a, b)],
    [2, shareAddress(a, b)],
    [1, fits("mail")],
  ] as const;
  return signs.reduce((sum, [points, holds]) => sum + (holds ? points : 0), 0);
}

const KEYS: SingleValued[] = [
  "sAMAccountName",
  "userPrincipalName",
  "mailNickname",
  "alternateId",
  "mS-DS-ConsistencyGuid",
];

/** Two records of different exports are taken for one object, but on too little for a fix to rest on. */
export function isDoubtfulMatch(a: DirectoryObject, b: DirectoryObject): boolean {
  if (bothHave(a, b, "objectGUID") || (hasSoundDn(a) && hasSoundDn(b))) return false;
  const keys = KEYS.filter((name) => agree(a, b, name)).length + Number(shareAddress(a, b) || upnIsAddress(a, b));
  if (keys > 1) return false;
  const names = compareNames(a, b);
  if (keys + Number(names === "same") + Number(aliasIsAccount(a, b)) > 1) return false;
  return keys === 0 || (addressesDiffer(a, b) && !upnIsAddress(a, b)) || names === "related" || names === "different";
}
