import { getDomain } from "tldts";
import { domainOfDn } from "./dn.js";
import type { DirectoryObject } from "./object.js";

/** Domains under one name that is no public suffix are taken for one forest. Null where the DN does not tell. */
export function forestOf({ dn }: DirectoryObject): string | null {
  const domain = domainOfDn(dn)?.toLowerCase();
  return domain === undefined ? null : (getDomain(domain) ?? domain);
}
