import { parse } from "tldts";
import { isDnsName } from "./address.js";
import { isMailProvider } from "./mail-providers.js";
import type { Tenant } from "./tenant.js";
import { byDomain, isReservedDomain, isTenantDomain } from "./tenant.js";

export type DomainStatus = "verified" | "subdomain" | "verifiable" | "provider" | "reserved" | "unverifiable";

/** Names that public DNS will never let anyone prove, though they sit under a real top-level domain. */
const SPECIAL_USE = /(?:^|\.)(?:example\.(?:com|net|org)|arpa|onion)$/;

export const domainStatus = byDomain(classify);

function classify(domain: string, tenant: Tenant): DomainStatus {
  if (tenant.verified.has(domain)) return "verified";
  if (isTenantDomain(domain) || isReservedDomain(domain, tenant)) return "reserved";
  if (!isDnsName(domain)) return "unverifiable";
  if ([...tenant.verified].some((parent) => domain.endsWith(`.${parent}`))) return "subdomain";
  if (isMailProvider(domain)) return "provider";
  return canBeVerified(domain) ? "verifiable" : "unverifiable";
}

/** Whether somebody could own the name in public DNS. */
export function canBeVerified(domain: string): boolean {
  const { isIcann, domain: registrable } = parse(domain);
  return isIcann === true && registrable !== null && !SPECIAL_USE.test(domain);
}
