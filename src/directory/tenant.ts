export interface Tenant {
  initialDomain: string;
  /** What every tenant's domains end in, in this one's cloud. */
  cloudSuffix: string;
  /** Where hybrid Exchange routes mail: contoso.mail.onmicrosoft.com, and any such domain in the tenant's list. */
  routingDomains: ReadonlySet<string>;
  /** In lower case, the initial domain among them. */
  verified: ReadonlySet<string>;
}

/** Microsoft names a tenant under one of these, in its public, US government, German and Chinese clouds. */
const CLOUD_SUFFIX = /\.(?:onmicrosoft\.(?:com|us|de)|onmschina\.cn)$/;

export function createTenant(initialDomain: string, listed: Iterable<string>): Tenant {
  const verified = new Set([...listed, initialDomain]);
  const routingDomains = new Set([
    initialDomain.replace(CLOUD_SUFFIX, ".mail$&"),
    ...[...verified].filter(canBeRoutingDomain),
  ]);
  return {
    initialDomain,
    cloudSuffix: CLOUD_SUFFIX.exec(initialDomain)?.[0] ?? initialDomain,
    routingDomains,
    verified,
  };
}

export function canBeInitialDomain(domain: string): boolean {
  return /^[a-z0-9-]+\.(?:onmicrosoft\.(?:com|us|de)|partner\.onmschina\.cn)$/.test(domain);
}

export function canBeRoutingDomain(domain: string): boolean {
  return /^[a-z0-9-]+\.(?:mail\.onmicrosoft\.(?:com|us|de)|partner\.mail\.onmschina\.cn)$/.test(domain);
}

/** A domain that Microsoft gives to a tenant, be it this one or another. */
export function isTenantDomain(domain: string): boolean {
  return CLOUD_SUFFIX.test(domain);
}

export function isReservedDomain(domain: string, tenant: Tenant): boolean {
  const microsofts =
    domain.endsWith(tenant.cloudSuffix) ||
    domain.endsWith(".onmicrosoft.com") ||
    domain.endsWith(".microsoftonline.com");
  return microsofts && !tenant.routingDomains.has(domain);
}

/** A verified domain that the tenant's owner has brought, and so one that is fit for people's names. */
export function isOwnDomain(domain: string, tenant: Tenant): boolean {
  return tenant.verified.has(domain) && !isTenantDomain(domain);
}

export function soleOwnDomain(tenant: Tenant): string | null {
  const [domain, second] = [...tenant.verified].filter((name) => !isTenantDomain(name));
  return second === undefined ? (domain ?? null) : null;
}

/** The verified domains that an admin added, in order. */
export function customDomains(tenant: Tenant): string[] {
  return [...tenant.verified].filter((domain) => domain !== tenant.initialDomain).sort();
}

/** A routing domain is the tenant's own, whether or not the list shows it. */
export function isUnverified(domain: string, tenant: Tenant): boolean {
  return !tenant.verified.has(domain) && !tenant.routingDomains.has(domain);
}

/** Gives a function of a domain that works the answer out once for each tenant. Every address asks. */
export function byDomain<Value extends string | null>(
  ofDomain: (domain: string, tenant: Tenant) => Value,
): (domain: string, tenant: Tenant) => Value {
  const tenants = new WeakMap<Tenant, Map<string, Value>>();
  return (domain, tenant) => {
    const known = tenants.get(tenant) ?? new Map<string, Value>();
    let value = known.get(domain);
    if (value === undefined) {
      value = ofDomain(domain, tenant);
      tenants.set(tenant, known.set(domain, value));
    }
    return value;
  };
}
