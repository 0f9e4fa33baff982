import type { Mutable } from "../../common/collections.js";
import { FingerprintIndex, NOBODY } from "../../common/fingerprint-index.js";
import { NameIndex } from "../../common/name-index.js";
import { sameName } from "../../common/text.js";
import type { DirectoryObject } from "../object.js";

/** Gives each object the first of its GUID, DN, account name and UPN that no other has taken. */
export function assignIds(objects: readonly Mutable<DirectoryObject>[]): void {
  const guids = new FingerprintIndex(objects.length, (position, name) =>
    sameName(objects[position]?.objectGUID ?? null, name),
  );
  const taken = new NameIndex();
  const take = (name: string, position: number) =>
    guids.get(name) === NOBODY && taken.setIfAbsent(name, position) === position;
  const shared = new Set<string>();
  objects.forEach(({ objectGUID }, position) => {
    if (objectGUID !== null && guids.setIfAbsent(objectGUID, position) !== position) shared.add(objectGUID);
  });
  const repeats = new Map<string, number>();
  objects.forEach((object, position) => {
    if (object.objectGUID !== null && (shared.size === 0 || !shared.has(object.objectGUID))) {
      object.id = object.objectGUID;
      return;
    }
    const names = [object.dn, object.sAMAccountName, object.userPrincipalName].filter((name) => name !== null);
    const first = (names[0] ?? object.mail ?? object.displayName ?? object.cn ?? object.kind).toLowerCase();
    let id = (names.length ? names : [first]).find((name) => take(name, position));
    while (id === undefined || !take(id, position)) {
      repeats.set(first, (repeats.get(first) ?? 1) + 1);
      id = `${first}#${repeats.get(first)}`;
    }
    object.id = id.toLowerCase();
  });
}
