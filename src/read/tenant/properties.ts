import type { CloudField } from "../../result/tenant-object.js";

/** What a property or a column can hold. Several say one thing in different ways. */
export type Property =
  | Exclude<CloudField, "licence" | "guest" | "unified">
  | "id"
  | "userType"
  | "groupTypes"
  | "recipientType"
  | "blocked"
  | "lastSync"
  | "deletedAt"
  | "plans"
  | "licences"
  | "isLicensed";

/** As headerKey spells them, best first: Graph's names, then the older modules', the admin centres' and Exchange's. */
const NAMES: Record<Property, string> = {
  id: "externaldirectoryobjectid id objectid",
  name: "displayname",
  upn: "userprincipalname upn windowsliveid",
  nickname: "mailnickname alias",
  mail: "mail primarysmtpaddress email emailaddress",
  proxyAddresses: "proxyaddresses emailaddresses aliases",
  immutableId: "onpremisesimmutableid immutableid",
  sid: "onpremisessecurityidentifier",
  objectIdentifier: "onpremisesobjectidentifier",
  onPremisesSignIn: "onpremisesuserprincipalname",
  synced: "onpremisessyncenabled dirsyncenabled directorysynced isdirsynced synced",
  lastSync: "lastdirsynctime",
  enabled: "accountenabled enabled",
  blocked: "blockcredential accountdisabled",
  userType: "usertype",
  groupTypes: "grouptypes",
  recipientType: "recipienttypedetails",
  deletedAt: "deleteddatetime deletiontimestamp softdeletiontimestamp",
  plans: "assignedplans",
  licences: "assignedlicenses licenses licences",
  isLicensed: "islicensed",
  quarantined: "onpremisesprovisioningerrors dirsyncprovisioningerrors",
};

export const PROPERTY_NAMES = Object.entries(NAMES).flatMap(([property, names]) =>
  names.split(" ").map((key) => ({ key, property: property as Property })),
);

const has = (keys: readonly string[], wanted: string) => wanted.split(" ").some((key) => keys.includes(key));

const ON_PREMISES = "dn distinguishedname samaccountname objectguid useraccountcontrol objectclass";
const IN_THE_CLOUD =
  "onpremisessyncenabled dirsyncenabled directorysynced onpremisesimmutableid lastdirsynctime blockcredential assignedplans";
const GUID = /[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}/i;

/** Whether a table with these columns, which starts with this text, can only have come from a tenant. */
export function isTenantTable(keys: readonly string[], sample: string): boolean {
  // Exchange Online gives DNs in a directory of its own.
  if (/OU=Microsoft Exchange Hosted Organizations,|DC=PROD,DC=OUTLOOK,DC=COM/i.test(sample))
    return keys.includes("externaldirectoryobjectid");
  if (has(keys, ON_PREMISES)) return false;
  return (
    has(keys, IN_THE_CLOUD) || (has(keys, "id objectid") && keys.includes("userprincipalname") && GUID.test(sample))
  );
}

export function isDirectoryTable(keys: readonly string[]): boolean {
  return has(keys, ON_PREMISES) && !has(keys, `${IN_THE_CLOUD} externaldirectoryobjectid objectid id`);
}

export type Section =
  | "domains"
  | "users"
  | "deletedUsers"
  | "groups"
  | "contacts"
  | "roles"
  | "eligibleRoles"
  | "roleGroupMembers"
  | "sync";

const SIGNS: [Section, keys: string][] = [
  ["users", "userprincipalname upn"],
  ["eligibleRoles", "roleeligibilityscheduleid"],
  ["roles", "principalid roletemplateid"],
  ["sync", "features dirsyncfeature"],
  ["domains", "isverified isinitial verifieddomains"],
  ["groups", "grouptypes mailenabled securityenabled"],
  ["users", "usertype accountenabled onpremisesimmutableid immutableid assignedplans assignedlicenses"],
  ["contacts", "phones addresses"],
];

/** What an item with these properties is, where nothing around it says so. */
export function sectionByKeys(keys: readonly string[]): Section | null {
  return SIGNS.find(([, signs]) => has(keys, signs))?.[0] ?? null;
}

const TYPES: [Section, RegExp][] = [
  ["deletedUsers", /#(?:directory\/deletedItems|directoryObjects)\/(?:microsoft\.)?graph\.user\b/i],
  ["eligibleRoles", /roleEligibilitySchedule/i],
  ["roles", /roleAssignment|#directoryRoles\b(?!.*\/members)/i],
  ["sync", /onPremisesSynchronization|OnPremisesDirectorySynchronization/i],
  ["domains", /#domains\b|#organization\b/i],
  ["users", /#users\b/i],
  ["groups", /#groups\b(?!.*\/members)/i],
  ["contacts", /#contacts\b|OrgContact/i],
];

/** From a page's @odata.context, an item's @odata.type or PowerShell's #TYPE line. */
export function sectionByType(type: string): Section | null {
  return TYPES.find(([, pattern]) => pattern.test(type))?.[0] ?? null;
}
