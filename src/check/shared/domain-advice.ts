import { domainStatus } from "../../directory/domain-status.js";
import { slipFor } from "../../directory/slips.js";
import type { Tenant } from "../../directory/tenant.js";
import type { UnverifiedDomain } from "../../result/cause.js";

/** `otherwise` is what to do instead of verifying, as an order in lower case. */
export function domainAdvice(domain: string, tenant: Tenant, otherwise: string): string {
  const meant = slipFor(domain, tenant);
  const slip = meant === null ? "" : `Check first that it is no slip for ${meant}. `;
  switch (domainStatus(domain, tenant)) {
    case "subdomain":
      return `Add the subdomain ${domain} to the tenant. Its parent is verified, so it needs no DNS proof.`;
    case "verifiable":
      return `${slip}Verify ${domain} in the tenant if it is yours; otherwise ${otherwise}.`;
    case "provider":
      return `${domain} is a public mail service's and cannot be yours, so ${otherwise}.`;
    default:
      return `${slip}${domain} can never be verified, so ${otherwise}.`;
  }
}

export function unverifiedDomain(domain: string, tenant: Tenant): UnverifiedDomain {
  return { type: "unverified-domain", domain, status: domainStatus(domain, tenant) };
}
