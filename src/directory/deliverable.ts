import { domainOf, isSmtp, isWellFormed, protocolOf } from "./address.js";
import { domainStatus } from "./domain-status.js";
import type { Tenant } from "./tenant.js";
import { isTenantDomain } from "./tenant.js";

/** Mail from outside may reach it. We cannot ask DNS, so any domain that could be public counts. */
export function isDeliverable(address: string, tenant: Tenant): boolean {
  return domainStatus(domainOf(address), tenant) !== "unverifiable";
}

/** The tenant has verified the domain, or could. */
export function canBeOurs(domain: string, tenant: Tenant): boolean {
  return isPublic(domain, tenant) && domainStatus(domain, tenant) !== "provider";
}

function isPublic(domain: string, tenant: Tenant): boolean {
  return domainStatus(domain, tenant) !== "unverifiable" && !isTenantDomain(domain);
}

/** Fit to be `mail` or the primary address, which people and applications write to. */
export function isPresentable(address: string, tenant: Tenant): boolean {
  return isWellFormed(address) && isPublic(domainOf(address), tenant);
}

/** In lower case. A malformed value counts too: an application may well make sense of "a@x.com; b@y.com". */
export function deliverableIn(value: string | null, tenant: Tenant): string[] {
  const text = value?.trim() ?? "";
  if (protocolOf(text) !== null && !isSmtp(text)) return [];
  return text
    .toLowerCase()
    .split(/[\s,;:<>]+/)
    .filter((word) => word.indexOf("@") > 0 && isDeliverable(word, tenant));
}
