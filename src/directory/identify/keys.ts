import { hasLostLetters, isPlainAscii, withLettersLost } from "../../common/text.js";
import { dnKey } from "../dn.js";
import type { DirectoryObject } from "../object.js";
import { primaryOf } from "./evidence.js";

/** The names under which a record without a sound DN or a GUID can be found. They only bring up candidates. */
export interface Keys {
  usual(object: DirectoryObject): string[];
  /** Tried for a record that has no DN, GUID, account name or UPN, and that its usual keys do not place. */
  weak(object: DirectoryObject): string[];
}

/** Within one export, two records with only an address in common are a conflict. */
export const WITHIN_EXPORT: Keys = {
  usual: (object) => present([object.sAMAccountName, object.userPrincipalName ?? object.mail, damagedDn(object)]),
  weak: () => [],
};

/** A file that adds attributes may say whose they are by anything that is unique. */
export const ACROSS_EXPORTS: Keys = {
  usual(object) {
    const names = [object.sAMAccountName, object.userPrincipalName, object.mail, primaryOf(object)];
    return present([...names.map((name) => name?.trim() ?? null), damagedDn(object)]);
  },
  weak(object) {
    // Exchange starts an alias as the account name.
    const keys = {
      guid: object["mS-DS-ConsistencyGuid"],
      id: object.alternateId,
      alias: object.mailNickname ?? object.sAMAccountName,
    };
    return Object.entries(keys).flatMap(([kind, value]) => (value === null ? [] : `${kind} ${value}`));
  },
};

/** The DN as an ASCII export has left it, or would. */
function damagedDn({ dn }: DirectoryObject): string | null {
  return dn !== null && (hasLostLetters(dn) || !isPlainAscii(dn)) ? withLettersLost(dnKey(dn)) : null;
}

function present(names: (string | null)[]): string[] {
  return names.filter((name, i): name is string => !!name && names.indexOf(name) === i);
}
