import { itemAt } from "../common/fingerprint-index.js";
import { LIMITS } from "../common/limits.js";
import { NameIndex } from "../common/name-index.js";
import { count, listOf, quote, sameName } from "../common/text.js";
import { isSmtp } from "../directory/address.js";
import type { ObjectTable, TenantDraft } from "../read/tenant/object-table.js";
import type { CloudField } from "../result/tenant-object.js";

/** One draft for each cloud id; or, where a file has no ids, for each UPN. The first file that has a property gives it. */
export function mergeTables(tables: readonly ObjectTable[]): TenantDraft[] {
  const objects: TenantDraft[] = [];
  const places = new NameIndex(tables.reduce((sum, table) => sum + table.objects.length, 0));
  const byName = tables.some((table) => table.objects.some(({ id }) => id === ""));
  const unions = new Map<string, ReadonlySet<CloudField>>();
  for (const table of tables) {
    for (const copy of table.objects) {
      dropIdFromUpn(copy);
      const name = byName && `${copy.deleted} ${copy.upn ?? `${copy.kind} ${copy.mail}`}`;
      const namesake = name ? objects[places.get(name)] : undefined;
      const first =
        itemAt(objects, places.get(copy.id)) ?? (namesake?.id === "" || copy.id === "" ? namesake : undefined);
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
  const { upn } = object;
  // A list of deleted users need not give the ids.
  const id = (object.deleted && /^[0-9a-f]{32}/i.exec(upn ?? "")?.[0].toLowerCase()) || object.id;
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
  // One table's objects share their set of known fields. Some scripts write a row for each address.
  if (first.known === copy.known && copy.proxyAddresses.length === 1) {
    const isNew = !first.proxyAddresses.some((proxy) => sameName(proxy, copy.proxyAddresses[0] ?? null));
    if (isNew && first.proxyAddresses.length < LIMITS.valuesPerAttribute)
      first.proxyAddresses = [...first.proxyAddresses, ...copy.proxyAddresses];
    return;
  }
  const spell = ({ proxyAddresses }: TenantDraft) => proxyAddresses.filter(isSmtp).sort().join().toLowerCase();
  const bothKnow = (field: CloudField) => first.known.has(field) && copy.known.has(field);
  const differing = [
    bothKnow("upn") && !sameName(first.upn, copy.upn) && "its UPN",
    bothKnow("proxyAddresses") && spell(first) !== spell(copy) && "its addresses",
    bothKnow("enabled") && first.enabled !== copy.enabled && "whether it is enabled",
    bothKnow("synced") && first.synced !== copy.synced && "whether it synchronises",
    bothKnow("immutableId") && first.immutableId !== copy.immutableId && "its immutable ID",
    first.deleted !== copy.deleted && "whether it is deleted",
  ].filter((what) => what !== false);
  if (differing.length > 0) {
    const message = `${quote(first.upn ?? first.mail ?? first.id)} was read before, and the two differ in ${listOf(differing)}. Predictions use the first, so name the newest file first.`;
    log.warn("repeated-object", message);
  }
  const fill = <Field extends keyof TenantDraft>(field: Field) => {
    first[field] = copy[field];
  };
  for (const field of copy.known) if (!first.known.has(field)) fill(field === "name" ? "displayName" : field);
  if (first.licence === "unnamed" && copy.licence !== null && copy.licence !== "none") first.licence = copy.licence;
  if (first.kind === "other") first.kind = copy.kind;
  first.id ||= copy.id;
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
