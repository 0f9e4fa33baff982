import { PreflightError } from "../common/error.js";
import { listOf } from "../common/text.js";
import { domainOf, isSmtp } from "../directory/address.js";
import type { Tenant } from "../directory/tenant.js";
import { canBeInitialDomain } from "../directory/tenant.js";
import type { ObjectTable } from "../read/tenant/object-table.js";
import type { InputWarning } from "../result/input-warning.js";
import { isLiveUser } from "../result/tenant-object.js";

/** One or two users may well be mail users, whose addresses are in another tenant. */
const FEWEST_WITNESSES = 3;

/** A tenant's users show which domains it has. Refuses a list of them that is another tenant's than the domains are. */
export function checkAgainstDomains(tables: readonly ObjectTable[], tenant: Tenant): InputWarning[] {
  const unlisted = new Set<string>();
  for (const { objects, log } of tables) {
    const users = objects.filter(isLiveUser);
    const suffixes = [...new Set(users.map(({ upn }) => domainOf(upn ?? "")))];
    for (const domain of suffixes) if (domain !== "" && !tenant.verified.has(domain)) unlisted.add(domain);
    const isOurs = (domain: string) => tenant.verified.has(domain) && canBeInitialDomain(domain);
    const domainsOf = ({ guest, proxyAddresses }: (typeof users)[number]) =>
      guest ? [] : proxyAddresses.filter(isSmtp).map(domainOf);
    if (suffixes.some(isOurs) || users.some((user) => domainsOf(user).some(isOurs))) continue;
    const witnesses = users.flatMap((user) => domainsOf(user).find(canBeInitialDomain) ?? []);
    const areEnough = tables.length === 1 || witnesses.length >= FEWEST_WITNESSES;
    const theirs = suffixes.find(canBeInitialDomain) ?? (areEnough ? witnesses[0] : undefined);
    if (theirs === undefined) continue;
    throw new PreflightError(
      `it is an export of the tenant ${theirs}, and the domains that were given are those of ${tenant.initialDomain}. Give both from one tenant.`,
      { file: log.file },
    );
  }
  if (unlisted.size === 0) return [];
  const message = `Users in the tenant sign in at ${listOf([...unlisted].slice(0, 5))}, which the domain list lacks. A tenant allows that only in a verified domain, so the list is out of date or another tenant's, and predictions for those names are wrong.`;
  return [{ code: "tenant-domain-unlisted", message }];
}
