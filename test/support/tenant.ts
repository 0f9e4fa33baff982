import { audit, fix, verify } from "../../dist/index.js";
import { entries, guid, INITIAL, toLdif, VERIFIED } from "./directory.ts";

export const PLAN_2 = {
  service: "exchange",
  servicePlanId: "efb87545-963c-4e0d-99df-69c6916d9eb0",
  capabilityStatus: "Enabled",
};

/** The immutable ID of a GUID: its first three groups are stored little-endian. */
export function anchorOf(text) {
  const groups = text.split("-").map((hex, i) => (i < 3 ? Buffer.from(hex, "hex").reverse() : Buffer.from(hex, "hex")));
  return Buffer.concat(groups).toString("base64");
}

const full = (name) => (name.includes("@") ? name : `${name}@contoso.com`);

/** The first address is the primary one. A name without a domain is at contoso.com. */
export function addressed(addresses, properties = {}) {
  return {
    mail: addresses.length > 0 ? full(addresses[0]) : null,
    proxyAddresses: addresses.map((name, i) => `${i === 0 ? "SMTP" : "smtp"}:${full(name)}`),
    ...properties,
  };
}

export const cloudUser = (upn, addresses = [], properties = {}) => ({
  userPrincipalName: full(upn),
  ...addressed(addresses),
  ...properties,
});

/** A licensed user who signs in and sends as name@contoso.com. */
export const mailbox = (name, aliases = [], properties = {}) =>
  cloudUser(name, [name, `${name}@${INITIAL}`, ...aliases], { assignedPlans: [PLAN_2], ...properties });

export const anchored = (number) => ({ onPremisesImmutableId: anchorOf(guid(number)) });
export const synced = (number) => ({ onPremisesSyncEnabled: true, ...anchored(number) });

const BLANK = {
  displayName: null,
  mail: null,
  proxyAddresses: [],
  onPremisesSyncEnabled: null,
  onPremisesProvisioningErrors: [],
};
const USER = {
  userType: "Member",
  accountEnabled: true,
  assignedPlans: [],
  onPremisesImmutableId: null,
  onPremisesObjectIdentifier: null,
  onPremisesUserPrincipalName: null,
};

/** Our own form, whole, from { users: { id: properties } }. Roles are lists of ids. */
export function tenantOf({
  roles = [],
  eligibleRoles = [],
  roleGroupMembers = {},
  features = {},
  threshold = 500,
  federated = [],
  ...lists
}) {
  const list = (section, more) =>
    Object.entries(lists[section] ?? {}).map(([id, own]) => ({ id, ...BLANK, mailNickname: id, ...more, ...own }));
  const assignments = (ids) => ids.map((principalId) => ({ principalId }));
  return {
    domains: [...VERIFIED, ...federated].map((id) => ({
      id,
      isVerified: true,
      isInitial: id === INITIAL,
      authenticationType: federated.includes(id) ? "Federated" : "Managed",
    })),
    users: list("users", USER),
    deletedUsers: list("deletedUsers", USER),
    groups: list("groups", { groupTypes: [], onPremisesSecurityIdentifier: null }),
    contacts: list("contacts"),
    roles: assignments(roles),
    eligibleRoles: assignments(eligibleRoles),
    roleGroupMembers,
    sync: [{ features, configuration: { accidentalDeletionPrevention: { alertThreshold: threshold } } }],
  };
}

export const asFile = (content, name = "tenant") => ({
  name,
  content: typeof content === "string" || content instanceof Uint8Array ? content : JSON.stringify(content),
});

/** Each object's GUID is guid(its place, from 1). */
export const withGuids = (objects) =>
  entries(objects).map((entry, i) => ({ dn: entry.dn, objectGUID: guid(i + 1), ...entry }));

export function inputsOf(objects, cloud) {
  const content = toLdif(Array.isArray(objects) ? objects : withGuids(objects));
  return { exports: [{ name: "export", content }], tenant: [asFile(tenantOf(cloud))] };
}

export const auditInto = (objects, cloud, options = {}) => audit({ ...inputsOf(objects, cloud), ...options });
export const fixInto = (objects, cloud, options = {}) => fix({ ...inputsOf(objects, cloud), ...options });
export const verifyInto = (objects, cloud, options = {}) => verify({ ...inputsOf(objects, cloud), ...options });

/** Each object's match, as "type cloudId blockedBy". */
export function matchesOf({ objects }) {
  const words = ({ type, cloudId, blockedBy }) => [type, cloudId, blockedBy].filter(Boolean).join(" ");
  return Object.fromEntries(objects.map(({ dn, match }) => [/^CN=([^,]*)/.exec(dn)[1], words(match)]));
}

/** The tenant that a report predicts, with digits where it has ####. */
export function predictedTenant({ objects }, list, licensed) {
  const cloud = { users: {}, groups: {}, contacts: {} };
  objects.forEach(({ id, kind, cloud: values }, i) => {
    const { userPrincipalName, mailNickname, mail, proxyAddresses, immutableId } = JSON.parse(
      JSON.stringify(values).replaceAll("####", `${1000 + i}`),
    );
    const entry = list.find(({ objectGUID }) => objectGUID === id);
    cloud[`${kind}s`][id] = {
      mailNickname,
      mail,
      proxyAddresses,
      onPremisesSyncEnabled: true,
      onPremisesSecurityIdentifier: entry.objectSid,
      ...(kind === "user" && {
        userPrincipalName,
        onPremisesImmutableId: immutableId,
        onPremisesUserPrincipalName: entry.userPrincipalName ?? null,
        assignedPlans: licensed === "all" ? [PLAN_2] : [],
      }),
    };
  });
  return cloud;
}
