import { domainOf } from "../../directory/address.js";
import type { DirectoryObject } from "../../directory/object.js";
import { smtpTarget } from "../../directory/object.js";
import type { Tenant } from "../../directory/tenant.js";
import { isTenantDomain, isUnverified } from "../../directory/tenant.js";

/** The initial domain of the other tenant that has this domain, which may be its routing domain. */
export function otherTenantOf(domain: string, tenant: Tenant): string | null {
  const initial = domain.replace(".mail.", ".");
  return isTenantDomain(domain) && isUnverified(domain, tenant) && isUnverified(initial, tenant) ? initial : null;
}

/** The same, for where the object's mail is routed. */
export function targetTenantOf(object: DirectoryObject, tenant: Tenant): string | null {
  return otherTenantOf(domainOf(smtpTarget(object)?.trim() ?? ""), tenant);
}
