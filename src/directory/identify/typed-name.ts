import { dnKey, looksLikeDn } from "../dn.js";
import type { DirectoryObject } from "../object.js";

/** How a person's typing of a UPN, account name, DN or GUID is compared with typedNamesOf. */
export function typedNameKey(who: string): string {
  const text = who.trim();
  return looksLikeDn(text) ? dnKey(text) : text.replace(/^[\w.-]+\\|^\{|\}$/g, "").toLowerCase();
}

export function typedNamesOf(object: DirectoryObject): string[] {
  const names = [object.id, object.objectGUID, object.sAMAccountName, object.userPrincipalName, object.alternateId];
  const keys = names.filter((name) => name !== null).map((name) => name.trim().toLowerCase());
  return object.dn === null ? keys : [...keys, dnKey(object.dn)];
}
