import { isPrimary, isSmtp } from "../directory/address.js";
import { dnKey, firstRdn, isWithin } from "../directory/dn.js";
import type { DirectoryObject } from "../directory/object.js";

/** Why an object will not synchronise, by the code that reports use. */
export const SKIP_REASONS = {
  "critical-system-object": "isCriticalSystemObject is set, which marks a built-in object.",
  "built-in-account": "It has the name of a built-in account (assumed: the export has no isCriticalSystemObject).",
  "no-account-name": "It has no sAMAccountName.",
  "service-account": "Its name marks it as an account or group of the sync service, or of Windows support.",
  "exchange-system-object": "It is one of Exchange's own system objects.",
  "linked-mailbox": "It is a linked mailbox, which synchronises only through its master account.",
  "replication-conflict": "It is a replication conflict (CNF).",
  deleted: "It has been deleted.",
  "admin-description": "Its adminDescription starts with User_ or Group_, which keeps it out of the sync.",
  "not-mail-enabled": "A contact or distribution group synchronises only if it is mail-enabled.",
  "dynamic-group": "Dynamic distribution groups do not synchronise.",
  "too-many-members": "It has 250,000 members or more.",
  "outside-ou": "The OU options leave it out.",
} as const;

export type SkipCode = keyof typeof SKIP_REASONS;

export interface Skipped {
  object: DirectoryObject;
  code: SkipCode;
}

export interface OuScope {
  include: readonly string[];
  exclude: readonly string[];
}

export interface Scope {
  objects: DirectoryObject[];
  skipped: Skipped[];
  groupsWithoutMail: number;
}

const SYSTEM_RECIPIENT_TYPES = 0x21c07000;
const ROLE_GROUP = 0x40000000;
const SECURITY_GROUP = 0x80000000;
const LINKED_MAILBOX = "2";
const MOST_MEMBERS = 250_000;

/** Step 1: what Entra Connect's default rules and the OU options let through. */
export function selectScope(all: readonly DirectoryObject[], ous: OuScope): Scope {
  const inOus = ouFilter(ous);
  const scope: Scope = { objects: [], skipped: [], groupsWithoutMail: 0 };
  for (const object of all) {
    if (object.kind === "other") continue;
    const addressless = object.kind === "group" && !object.mail?.trim() && !object.proxyAddresses.some(isSmtpValue);
    if (addressless && !isKnownToLackMail(object)) {
      scope.groupsWithoutMail++;
      continue;
    }
    const code = addressless ? "not-mail-enabled" : (defaultExclusion(object) ?? (inOus(object) ? null : "outside-ou"));
    if (code === null) scope.objects.push(object);
    else scope.skipped.push({ object, code });
  }
  return scope;
}

/** The most specific match wins. An object without a DN is in no OU that could leave it out. */
export function ouFilter({ include, exclude }: OuScope): (object: DirectoryObject) => boolean {
  const rules = [
    ...exclude.map((dn) => ({ key: dnKey(dn), included: false })),
    ...include.map((dn) => ({ key: dnKey(dn), included: true })),
  ];
  if (rules.length === 0) return () => true;
  rules.sort((a, b) => b.key.length - a.key.length);
  return ({ dn }) => {
    if (dn === null) return true;
    const key = dnKey(dn);
    return rules.find((rule) => isWithin(key, rule.key))?.included ?? include.length === 0;
  };
}

function isSmtpValue(proxy: string): boolean {
  return isSmtp(proxy.trimStart());
}

function isKnownToLackMail({ groupType, source }: DirectoryObject): boolean {
  const distribution = groupType !== null && (Number(groupType) & SECURITY_GROUP) === 0;
  return distribution && source.has.has("mail") && source.has.has("proxyAddresses");
}

function defaultExclusion(object: DirectoryObject): SkipCode | null {
  // The default rules test for presence, so FALSE excludes too.
  if (object.isCriticalSystemObject !== null) return "critical-system-object";
  const mangled = object.dn?.includes(":") && /(?:\\0A|\n)(CNF|DEL):/i.exec(firstRdn(object.dn))?.[1];
  if (mangled) return mangled.toUpperCase() === "CNF" ? "replication-conflict" : "deleted";
  if (object.kind === "user") return userExclusion(object);
  return object.kind === "group" ? groupExclusion(object) : contactExclusion(object);
}

function isClientAccessAccount(name: string | null): boolean {
  return name !== null && /^CAS_/i.test(name) && name.includes("}");
}

function userExclusion(user: DirectoryObject): SkipCode | null {
  const { sAMAccountName: account, mailNickname, source } = user;
  if (account === null && source.has.has("sAMAccountName") && !user.lost.includes("sAMAccountName"))
    return "no-account-name";
  if (/^(?:Administrator|Guest|krbtgt)$/i.test(account ?? "") && !source.has.has("isCriticalSystemObject")) {
    return "built-in-account";
  }
  if (/^(?:AAD_|MSOL_|SUPPORT_388945a0$)/i.test(account ?? "")) return "service-account";
  if (
    /^SystemMailbox\{/i.test(mailNickname ?? "") ||
    isClientAccessAccount(mailNickname) ||
    isClientAccessAccount(account) ||
    Number(user.msExchRecipientTypeDetails) & SYSTEM_RECIPIENT_TYPES
  ) {
    return "exchange-system-object";
  }
  if (user.msExchRecipientTypeDetails === LINKED_MAILBOX) return "linked-mailbox";
  return /^User_/i.test(user.adminDescription ?? "") && user.objectClass !== "inetorgperson"
    ? "admin-description"
    : null;
}

function groupExclusion(group: DirectoryObject): SkipCode | null {
  if (group.objectClass === "msexchdynamicdistributionlist") return "dynamic-group";
  if (/^MSOL_AD_Sync_RichCoexistence$/i.test(group.sAMAccountName ?? "")) return "service-account";
  if (Number(group.msExchRecipientTypeDetails) & ROLE_GROUP) return "exchange-system-object";
  if ((group.sizes?.member ?? 0) >= MOST_MEMBERS) return "too-many-members";
  return /^Group_/i.test(group.adminDescription ?? "") ? "admin-description" : null;
}

function contactExclusion(contact: DirectoryObject): SkipCode | null {
  const { mail, source } = contact;
  if (contact.displayName?.includes("(MSOL)") && contact.msExchHideFromAddressLists === "TRUE")
    return "service-account";
  if (isClientAccessAccount(contact.mailNickname)) return "exchange-system-object";
  if (!source.has.has("mail") || contact.lost.includes("mail") || mail?.includes("@")) return null;
  const hasPrimary = contact.proxyAddresses.some((proxy) => isPrimary(proxy.trimStart()) && proxy.includes("@"));
  return mail?.trim() && (hasPrimary || !source.has.has("proxyAddresses")) ? null : "not-mail-enabled";
}
