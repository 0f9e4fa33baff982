import { NONE } from "../common/collections.js";
import { NameIndex } from "../common/name-index.js";
import { count, quote, sameName } from "../common/text.js";
import { addressOf, domainOf, isPrimary, isSmtp, withPrimary } from "../directory/address.js";
import type { ObjectTable, TenantDraft } from "../read/tenant/object-table.js";
import type { TenantRecords } from "../read/tenant/tenant-records.js";
import type { CloudField, TenantObject } from "../result/tenant-object.js";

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
    if (object.onPremisesSignIn === upn) object.onPremisesSignIn = upn;
  }
  return objects;
}

function mergeTables(tables: readonly ObjectTable[]): TenantDraft[] {
  const objects: TenantDraft[] = [];
  const places = new NameIndex(tables.reduce((sum, table) => sum + table.objects.length, 0));
  const byName = tables.some((table) => table.objects.some(({ id }) => id === ""));
  const unions = new Map<string, ReadonlySet<CloudField>>();
  for (const table of tables) {
    for (const copy of table.objects) {
      dropIdFromUpn(copy);
      const name = byName && `${copy.deleted} ${copy.upn ?? `${copy.kind} ${copy.mail}`}`;
      const namesake = name ? objects[places.get(name)] : undefined;
      const first = objects[places.get(copy.id)] ?? (namesake?.id === "" || copy.id === "" ? namesake : undefined);
      const place = first ? places.get(first.id || name || "") : objects.push(copy) - 1;
      if (copy.id !== "") places.setIfAbsent(copy.id, place);
      if (name) places.setIfAbsent(name, place);
      if (first) fillGaps(first, copy, table, unions);
    }
  }
  for (const table of tables) judgeKinds(table, (copy) => objects[places.get(copy.id)] ?? copy, objects);
  return objects;
}

/** A deleted user's UPN starts with its own id. */
function dropIdFromUpn(object: TenantDraft): void {
  const { id, upn } = object;
  if (upn === null || id.length < 32 || upn.length <= 33 || !upn.toLowerCase().startsWith(id.slice(0, 8))) return;
  const prefix = [id, id.replaceAll("-", "")].find((form) => upn.toLowerCase().startsWith(form));
  if (prefix === undefined || upn[prefix.length] === "@") return;
  object.upn = upn.slice(prefix.length);
  object.deleted = true;
}

function fillGaps(
  first: TenantDraft,
  copy: TenantDraft,
  { log }: ObjectTable,
  unions: Map<string, ReadonlySet<CloudField>>,
): void {
  const spell = ({ proxyAddresses }: TenantDraft) => proxyAddresses.filter(isSmtp).sort().join().toLowerCase();
  const bothKnow = (field: CloudField) => first.known.has(field) && copy.known.has(field);
  if (
    (bothKnow("upn") && !sameName(first.upn, copy.upn)) ||
    (bothKnow("proxyAddresses") && spell(first) !== spell(copy))
  ) {
    const message = `${quote(first.upn ?? first.mail ?? first.id)} was read before with another UPN or other addresses. Predictions use the first; name the newest file first.`;
    log.warn("repeated-object", message);
  }
  const fill = <Field extends keyof TenantDraft>(field: Field) => {
    first[field] = copy[field];
  };
  for (const field of copy.known) if (!first.known.has(field)) fill(field === "name" ? "displayName" : field);
  if (first.licence === "unnamed" && copy.licence !== null && copy.licence !== "none") first.licence = copy.licence;
  if (first.kind === "other") first.kind = copy.kind;
  first.id ||= copy.id;
  first.deleted ||= copy.deleted;
  const fields = [...new Set([...first.known, ...copy.known])].sort();
  if (!unions.has(fields.join())) unions.set(fields.join(), new Set(fields));
  first.known = unions.get(fields.join()) ?? first.known;
}

/** Contacts alone have no property that gives them away. */
function judgeKinds(table: ObjectTable, merged: (copy: TenantDraft) => TenantDraft, all: readonly TenantDraft[]): void {
  const untold = table.objects.filter((copy) => copy.kind === "other" || (copy.kind === "user" && copy.upn === null));
  const unknown = untold.map(merged).filter(({ kind }) => kind === "other");
  const hasUsers = unknown.length === 0 || all.some(({ kind }) => kind === "user");
  const isNameless = ({ kind, known }: TenantDraft) => kind === "user" && !known.has("upn") && table.section !== null;
  if (!hasUsers || untold.map(merged).some(isNameless)) {
    throw table.log.refusal(
      "it gives no userPrincipalName, so its entries cannot be matched as users. Export again with that; docs/tenant.md has the commands.",
    );
  }
  if (unknown.length === 0) return;
  for (const object of unknown) object.kind = "contact";
  const message = `it does not say what kind its entries are, so the ${count(unknown.length, "entry that is", "entries that are")} in no other list ${unknown.length === 1 ? "was" : "were"} taken for contacts. For groups, export groupTypes too.`;
  table.log.warn("class-missing", message);
}

/** The primary address is the SMTP: value, or else `mail`. */
function settleAddresses(object: TenantDraft, initialDomain: string): void {
  const primary = object.proxyAddresses.find(isPrimary);
  if (primary !== undefined && !sameName(object.mail, addressOf(primary))) object.mail = addressOf(primary);
  if (object.mail === object.upn) object.mail = object.upn;
  if (primary === undefined && object.mail !== null) {
    object.mailOnly = !object.proxyAddresses.some(isSmtp);
    object.proxyAddresses = withPrimary(object.proxyAddresses, object.mail);
  }
  const isMoera = (proxy: string) => isSmtp(proxy) && domainOf(proxy) === initialDomain;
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
