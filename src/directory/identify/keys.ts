import { hasLostLetters, isPlainAscii, withLettersLost } from "../../common/text.js";
import { dnKey } from "../dn.js";
import type { DirectoryObject } from "../object.js";
import { primaryOf } from "./evidence.js";

/** The names under which a record can be found where its DN and GUID do not place it. They only bring up candidates. */
export interface Keys {
  /** Finds an account that has moved between two exports. */
  account(object: DirectoryObject): string | null;
  usual(object: DirectoryObject): string[];
  /** Tried only for a record that has no DN, GUID, account name or UPN. */
  weak(object: DirectoryObject): string[];
}

/** Within one export, two records with only an address in common are a conflict. */
export const WITHIN_EXPORT: Keys = {
  account: () => null,
  usual: (object) => present([object.sAMAccountName, object.userPrincipalName ?? object.mail, damagedDn(object)]),
  weak: () => [],
};

/** A file that adds attributes may say whose they are by anything that is unique. */
export const ACROSS_EXPORTS: Keys = {
  account: ({ sAMAccountName, dn }) =>
    sAMAccountName && dn && sAMAccountName + dnKey(dn).slice(dnKey(dn).indexOf(",dc=")),
  usual(object) {
    const names = [object.sAMAccountName, object.userPrincipalName, object.mail, primaryOf(object)];
    return present([...names.map((name) => name?.trim() ?? null), damagedDn(object)]);
  },
  weak(object) {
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
