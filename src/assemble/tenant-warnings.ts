import { PreflightError } from "../common/error.js";
import { count, listOf } from "../common/text.js";
import { addressOf, domainOf, isSmtp } from "../directory/address.js";
import type { Tenant } from "../directory/tenant.js";
import { canBeInitialDomain } from "../directory/tenant.js";
import type { Section } from "../read/tenant/properties.js";
import type { TenantRecords } from "../read/tenant/tenant-records.js";
import type { InputWarning } from "../result/input-warning.js";
import type { CloudField, TenantObject } from "../result/tenant-object.js";

type Concerned = (object: TenantObject) => boolean;

const isUser: Concerned = ({ kind, deleted }) => kind === "user" && !deleted;
const isGroup: Concerned = ({ kind }) => kind === "group";

const FIELD_GAPS: [CloudField, Concerned, lacks: string, effect: string][] = [
  [
    "synced",
    isUser,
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
    "aliases that a takeover strips and conflicts with aliases are unseen, a MOERA may be wrong, and a fix may take a cloud alias",
  ],
  [
    "mail",
    (object) => isUser(object) && !object.known.has("proxyAddresses"),
    "mail",
    "no match on the primary address is seen, and such users will look new",
  ],
  ["name", isUser, "displayName", "a match with a namesake's account is not doubted"],
  ["enabled", isUser, "accountEnabled", "a takeover that blocks or allows a sign-in is unseen"],
  ["guest", isUser, "userType", "guests are known only by the #EXT# in their names"],
  ["licence", isUser, "assignedPlans", "--licensed alone decides who has a licence"],
  ["nickname", isUser, "mailNickname", "a matched user's nickname, and a UPN made from it, may be wrong"],
  [
    "onPremisesSignIn",
    (object) => isUser(object) && object.synced,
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
  for (const [field, concerns, lacks, effect] of FIELD_GAPS) {
    const concerned = objects.filter(concerns);
    const lacking = concerned.filter(({ known }) => !known.has(field)).length;
    if (lacking > 0) yield gap(lacking < concerned.length ? `${lacks} for ${count(lacking, "object")}` : lacks, effect);
  }
  for (const [section, lacks, effect] of SECTION_GAPS) {
    const isShown = (object: TenantObject) => (object.deleted ? "deletedUsers" : `${object.kind}s`) === section;
    if (!records.sections.has(section) && !objects.some(isShown)) yield gap(lacks, effect);
  }
  const unopened = objects.filter((one) => isGroup(one) && one.role !== null && !records.roleGroupMembers.has(one.id));
  if (unopened.length > 0) {
    const lacks = `members for ${count(unopened.length, "group that has a role", "groups that have roles")}`;
    yield gap(lacks, "a match with such an administrator is predicted to succeed");
  }
}

/** The tenant's users show which domains it has. Refuses a domain list that is another tenant's. */
export function checkAgainstDomains(objects: readonly TenantObject[], tenant: Tenant, file: string): InputWarning[] {
  const users = objects.filter(isUser);
  const suffixes = new Set(users.map(({ upn }) => domainOf(upn ?? "")));
  const isOurs = (domain: string) => canBeInitialDomain(domain) && tenant.verified.has(domain);
  if (![...suffixes].some(isOurs) && !objects.some(({ holdsMoera }) => holdsMoera)) {
    const addresses = users.flatMap(({ guest, proxyAddresses }) => (guest ? [] : proxyAddresses.filter(isSmtp)));
    const theirs = [...suffixes, ...addresses.map(addressOf).map(domainOf)].find(canBeInitialDomain);
    if (theirs !== undefined && !isOurs(theirs)) throw anotherTenant(theirs, tenant.initialDomain, file);
  }
  const unlisted = [...suffixes].filter((domain) => domain !== "" && !tenant.verified.has(domain));
  if (unlisted.length === 0) return [];
  const message = `${file}: users sign in at ${listOf(unlisted.slice(0, 5))}, which the domain list lacks. A tenant allows that only in a verified domain, so the list is out of date and predictions for those names are wrong.`;
  return [{ code: "tenant-domain-unlisted", message }];
}

function anotherTenant(theirs: string, ours: string, file: string): PreflightError {
  return new PreflightError(
    `it is an export of the tenant ${theirs}, and the domains that were given are those of ${ours}. Give both from one tenant.`,
    { file },
  );
}
