import { distance } from "fastest-levenshtein";
import { domainStatus } from "./domain-status.js";
import type { Tenant } from "./tenant.js";
import { byDomain, customDomains } from "./tenant.js";

const OFTEN_TYPED = ["gmail.com", "hotmail.com", "outlook.com", "yahoo.com", "icloud.com"];
/** In a shorter name, two other letters make another word. */
const LONG_NAME = 9;

/** The domain that this one may be a mistyping of. */
export const slipFor = byDomain(findMeant);

function findMeant(domain: string, tenant: Tenant): string | null {
  const status = domainStatus(domain, tenant);
  if (status !== "verifiable" && status !== "unverifiable") return null;
  const isNear = (other: string) => {
    const steps = distance(domain, other);
    // One name under two real endings, as .com and .co, is usual.
    if (domain.split(".")[0] === other.split(".")[0]) return status === "unverifiable" && steps === 1;
    return steps <= (other.length >= LONG_NAME ? 2 : 1);
  };
  return [...customDomains(tenant), ...OFTEN_TYPED].find(isNear) ?? null;
}
