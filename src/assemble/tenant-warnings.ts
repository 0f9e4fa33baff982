import { count } from "../common/text.js";
import type { Section } from "../read/tenant/properties.js";
import type { TenantRecords } from "../read/tenant/tenant-records.js";
import type { InputWarning } from "../result/input-warning.js";
import type { CloudField, TenantObject } from "../result/tenant-object.js";
import { isLiveUser } from "../result/tenant-object.js";

type Concerned = (object: TenantObject) => boolean;

const isGroup: Concerned = ({ kind }) => kind === "group";

const FIELD_GAPS: [CloudField, Concerned, lacks: string, effect: string][] = [
  [
    "synced",
    isLiveUser,
    "onPremisesSyncEnabled",
    "only a user with an immutable ID is taken to synchronise, and others who already do will look like takeovers",
  ],
  [
    "immutableId",
    ({ kind }) => kind === "user",
    "onPremisesImmutableId",
    "hard matches, restores and matches that another anchor blocks are unseen, and a synchronised user whose names have all changed looks new",
  ],
  [
    "proxyAddresses",
    ({ deleted }) => !deleted,
    "proxyAddresses",
    "aliases that a takeover strips and conflicts with aliases are unseen, an onmicrosoft.com address may be wrong, and a fix may take a cloud alias",
  ],
  [
    "mail",
    (object) => isLiveUser(object) && !object.known.has("proxyAddresses"),
    "mail",
    "no match on the primary address is seen, and such users will look new",
  ],
  ["upn", isLiveUser, "userPrincipalName", "matches on the UPN, and takeovers that change it, are unseen"],
  ["name", isLiveUser, "displayName", "a match with a namesake's account is not doubted"],
  ["enabled", isLiveUser, "accountEnabled", "a takeover that blocks or allows a sign-in is unseen"],
  ["guest", isLiveUser, "userType", "guests are known only by the #EXT# in their names"],
  ["licence", isLiveUser, "assignedPlans", "--licensed alone decides who has a licence"],
  ["nickname", isLiveUser, "mailNickname", "a matched user's nickname, and a UPN made from it, may be wrong"],
  [
    "onPremisesSignIn",
    (object) => isLiveUser(object) && object.synced,
    "onPremisesUserPrincipalName",
    "a UPN that was set in the cloud looks as if it will change, and a change to an unverified one is unseen",
  ],
  [
    "objectIdentifier",
    ({ synced, deleted, immutableId }) => immutableId !== null && (deleted || !synced),
    "onPremisesObjectIdentifier",
    "a hard match that it blocks is unseen",
  ],
  ["unified", isGroup, "groupTypes", "a Microsoft 365 group may be predicted to be taken over, which it never is"],
  [
    "sid",
    (object) => isGroup(object) && object.synced,
    "onPremisesSecurityIdentifier",
    "synchronised groups are linked by address",
  ],
];

const SECTION_GAPS: [Section, lacks: string, effect: string][] = [
  ["users", "users", "every user is predicted as new"],
  ["deletedUsers", "deleted users", "a user who would be restored is predicted as new"],
  ["groups", "groups", "every group is predicted as new, and conflicts with cloud groups are unseen"],
  ["contacts", "contacts", "every contact is predicted as new, and conflicts with cloud contacts are unseen"],
  ["roles", "roles", "a match with an administrator, which the sync refuses, is predicted to succeed"],
  ["eligibleRoles", "eligible roles", "a hard match with an eligible administrator is predicted to succeed"],
  ["sync", "sync settings", "Microsoft's defaults are assumed: matching is on, and over 500 deletions stop the sync"],
];

/** What the tenant's files leave unknown, and what that does to the predictions. */
export function* warnOfTenantGaps(records: TenantRecords, objects: readonly TenantObject[]): Generator<InputWarning> {
  const gap = (lacks: string, effect: string): InputWarning => ({
    code: "tenant-incomplete",
    message: `The tenant export has no ${lacks}, so ${effect}.`,
  });
  const knownSets = [...new Set(objects.map(({ known }) => known))];
  for (const [field, concerns, lacks, effect] of FIELD_GAPS) {
    if (knownSets.every((known) => known.has(field))) continue;
    const concerned = objects.filter(concerns);
    const lacking = concerned.filter(({ known }) => !known.has(field)).length;
    if (lacking === 0) continue;
    const isEmpty = records.tables.some(({ emptyThroughout }) => emptyThroughout.has(field));
    const some = lacking < concerned.length ? ` for ${count(lacking, "object")}` : "";
    const why = isEmpty ? ". Its column is empty throughout, as PowerShell also leaves one that was not asked for" : "";
    yield gap(`${lacks}${some}`, `${effect}${why}`);
  }
  for (const [section, lacks, effect] of SECTION_GAPS) {
    const isShown = (object: TenantObject) => (object.deleted ? "deletedUsers" : `${object.kind}s`) === section;
    const isEmpty = records.sections.has(section) && !records.tables.some((table) => table.section === section);
    if (!isEmpty && !objects.some(isShown)) yield gap(lacks, effect);
  }
  const holders = new Set([...records.roles.roles, ...records.roles.eligibleRoles]);
  for (const { id } of holders.size > 0 ? objects : []) holders.delete(id);
  const lacksIds = objects.some((object) => isLiveUser(object) && object.id.includes("@"));
  // Applications hold roles too, so a holder that is not found means something only where it could be a user or a group.
  if (holders.size > 0 && (lacksIds || !records.sections.has("groups"))) {
    const effect = `${count(holders.size, "holder")} of a role cannot be found, and a match with such an administrator is predicted to succeed`;
    yield gap(lacksIds ? "ids for its users" : "groups with their members", effect);
  }
  const unopened = objects.filter((one) => isGroup(one) && one.role !== null && !records.roleGroupMembers.has(one.id));
  if (unopened.length > 0) {
    const lacks = `members for ${count(unopened.length, "group that has a role", "groups that have roles")}`;
    yield gap(lacks, "a match with such an administrator is predicted to succeed");
  }
}
