import { append } from "../../common/collections.js";
import { domainOf } from "../address.js";
import { dnKey, domainOfDn, looksLikeDn } from "../dn.js";
import type { DirectoryObject } from "../object.js";

const QUALIFIER = /^[^\\@=]+(?=\\)/;

/** Whom a person's typing of a UPN, account name, DN or GUID means. */
export interface Named {
  objects: readonly DirectoryObject[];
  /** The CORP of CORP\name, where none of those with the name is in such a domain. All of them are meant then. */
  unknownQualifier: string | null;
}

/** How a typed name is compared with typedNamesOf. */
export function typedNameKey(who: string): string {
  const text = who.trim();
  if (looksLikeDn(text)) return dnKey(text);
  return text
    .replace(QUALIFIER, "")
    .replace(/^[\\{]|\}$/g, "")
    .toLowerCase();
}

function typedNamesOf(object: DirectoryObject): string[] {
  const names = [object.id, object.objectGUID, object.sAMAccountName, object.userPrincipalName, object.alternateId];
  const keys = names.filter((name) => name !== null).map((name) => name.trim().toLowerCase());
  return object.dn === null ? keys : [...keys, dnKey(object.dn)];
}

/** Looks for all the names in one pass, and gives what answers for each of them. */
export function findNamed(names: readonly string[], objects: readonly DirectoryObject[]): (name: string) => Named {
  const holders = new Map<string, DirectoryObject[] | null>();
  for (const name of names) holders.set(typedNameKey(name), null);
  for (const object of holders.size > 0 ? objects : []) {
    for (const key of typedNamesOf(object)) {
      const found = holders.get(key);
      if (found === null) holders.set(key, [object]);
      else if (found && found.at(-1) !== object) found.push(object);
    }
  }
  const qualified = new Map<readonly DirectoryObject[], Map<string, DirectoryObject[]>>();
  return (name) => {
    const all = holders.get(typedNameKey(name)) ?? [];
    const qualifier = QUALIFIER.exec(name.trim())?.[0];
    if (qualifier === undefined || all.length === 0) return { objects: all, unknownQualifier: null };
    if (!qualified.has(all)) qualified.set(all, byQualifier(all));
    const chosen = qualified.get(all)?.get(qualifier.toLowerCase()) ?? [];
    return chosen.length > 0
      ? { objects: chosen, unknownQualifier: null }
      : { objects: all, unknownQualifier: qualifier };
  };
}

/** Exports have no NetBIOS names. By default one is the first label of the domain's DNS name. */
function byQualifier(objects: readonly DirectoryObject[]): Map<string, DirectoryObject[]> {
  const groups = new Map<string, DirectoryObject[]>();
  for (const object of objects) {
    const domain = domainOfDn(object.dn)?.toLowerCase() ?? domainOf(object.userPrincipalName?.trim() ?? "");
    for (const qualifier of new Set([domain, ...domain.split(".", 1)])) append(groups, qualifier, object);
  }
  return groups;
}
