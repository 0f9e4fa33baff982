export interface Tenant {
  initialDomain: string;
  /** Where hybrid Exchange routes mail: contoso.mail.onmicrosoft.com. */
  routingDomain: string;
  /** In lower case, the initial domain among them. */
  verified: ReadonlySet<string>;
}

export function createTenant(initialDomain: string, verified: Iterable<string>): Tenant {
  return {
    initialDomain,
    routingDomain: initialDomain.replace(".", ".mail."),
    verified: new Set([...verified, initialDomain]),
  };
}

export function canBeInitialDomain(domain: string): boolean {
  return /^[a-z0-9-]+\.(?:onmicrosoft\.(?:com|us|de)|partner\.onmschina\.cn)$/.test(domain);
}

export function isReservedDomain(domain: string, tenant: Tenant): boolean {
  return (
    domain !== tenant.routingDomain &&
    (domain === tenant.initialDomain || domain.endsWith(".onmicrosoft.com") || domain.endsWith(".microsoftonline.com"))
  );
}

/** The verified domains that an admin added, in order. */
export function customDomains(tenant: Tenant): string[] {
  return [...tenant.verified].filter((domain) => domain !== tenant.initialDomain).sort();
}

/** The routing domain is the tenant's own, whether or not the list shows it. */
export function isUnverified(domain: string, tenant: Tenant): boolean {
  return !tenant.verified.has(domain) && domain !== tenant.routingDomain;
}
