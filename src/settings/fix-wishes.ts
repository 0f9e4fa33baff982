import { PreflightError } from "../common/error.js";
import { typedDomain } from "../directory/address.js";
import type { Tenant } from "../directory/tenant.js";
import { isUnverified } from "../directory/tenant.js";
import { readDomainName } from "../read/lists/read-domains.js";
import type { FixWishes } from "../result/fix-plan.js";
import type { Settings } from "./settings.js";

export function readWishes(
  { mapSuffix = {}, upnFromPrimary = false, removeAliases }: Settings,
  tenant: Tenant,
): FixWishes {
  return {
    suffixes: readSuffixes(mapSuffix, tenant),
    upnFromPrimary,
    deadDomains: new Set(splitDomains(removeAliases).map((name) => readDeadDomain(name, tenant))),
  };
}

export function splitDomains(lists: string[] = []): string[] {
  return lists.flatMap((list) => list.split(/[\s,;]+/)).filter(Boolean);
}

function readDeadDomain(name: string, tenant: Tenant): string {
  const domain = typedDomain(name);
  if (isUnverified(domain, tenant)) return domain;
  throw new PreflightError(
    `--remove-aliases ${name}: the domain is the tenant's own, so its aliases are not dead. Name one that receives no mail, such as corp.local.`,
  );
}

function readSuffixes(pairs: Record<string, string>, tenant: Tenant): Map<string, string> {
  return new Map(
    Object.entries(pairs).map(([from, to]) => {
      const suffix = readDomainName(to, "--map-suffix");
      const old = typedDomain(from);
      if (tenant.verified.has(suffix)) return [old, suffix];
      const advice = tenant.verified.has(old)
        ? `Swap them, as the old suffix comes first: --map-suffix ${to}=${from}`
        : "Map to one that is.";
      throw new PreflightError(`--map-suffix ${from}=${to}: ${suffix} is not a verified domain. ${advice}`);
    }),
  );
}
