import { NONE } from "../common/collections.js";
import { sameName } from "../common/text.js";
import { addressOf, isPrimary, isSmtp, isSmtpAt, withPrimary } from "../directory/address.js";
import type { TenantDraft } from "../read/tenant/object-table.js";
import type { TenantRecords } from "../read/tenant/tenant-records.js";
import type { TenantObject } from "../result/tenant-object.js";
import { mergeTables } from "./merge-cloud.js";

/** One object for each cloud id, however many files have it, with all that follows from its values. */
export function assembleCloudObjects(records: TenantRecords, initialDomain: string): TenantObject[] {
  const objects = mergeTables(records.tables);
  const roles = rolesOf(records);
  for (const object of objects) {
    settleAddresses(object, initialDomain);
    const { upn, known } = object;
    object.id ||= `${object.deleted ? "deleted " : ""}${(upn ?? object.mail ?? "").toLowerCase()}`;
    object.name = object.displayName ?? upn ?? object.mail ?? object.id;
    object.wantedUpn = upn;
    object.role = roles.get(object.id) ?? null;
    if (!known.has("synced")) object.synced = (object.kind === "group" ? object.sid : object.immutableId) !== null;
    if (!known.has("guest")) object.guest ||= /#EXT#@/i.test(upn ?? "");
    if (known.has("licence")) object.licence ??= "none";
    if (object.kind !== "group") object.sid = null;
    // One copy of what most objects say three times.
    if (object.mail === upn) object.mail = upn;
    if (object.onPremisesSignIn === upn) object.onPremisesSignIn = upn;
  }
  return objects;
}

/** The primary address is the SMTP: value, or else `mail`. */
function settleAddresses(object: TenantDraft, initialDomain: string): void {
  const primary = object.proxyAddresses.find(isPrimary);
  if (primary !== undefined && !sameName(object.mail, addressOf(primary))) {
    object.strayMail = object.mail;
    object.mail = addressOf(primary);
  }
  if (primary === undefined && object.mail !== null) {
    object.mailOnly = !object.proxyAddresses.some(isSmtp);
    object.proxyAddresses = withPrimary(object.proxyAddresses, object.mail);
  }
  const isMoera = (proxy: string) => isSmtpAt(proxy, initialDomain);
  const moera = object.kind === "contact" ? undefined : object.proxyAddresses.find(isMoera);
  object.moera = moera === undefined ? null : addressOf(moera);
  object.holdsMoera = moera !== undefined;
}

/** A role that is held outweighs one that is only to be had. */
function rolesOf({ roles, roleGroupMembers }: TenantRecords): Map<string, "held" | "eligible"> {
  const withMembers = (ids: Set<string>) => [...ids].flatMap((id) => [id, ...(roleGroupMembers.get(id) ?? NONE)]);
  return new Map([
    ...withMembers(roles.eligibleRoles).map((id) => [id, "eligible"] as const),
    ...withMembers(roles.roles).map((id) => [id, "held"] as const),
  ]);
}
