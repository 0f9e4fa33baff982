import { addressOf, domainOf, isSmtp } from "../../directory/address.js";
import type { DomainStatus } from "../../directory/domain-status.js";
import { domainStatus } from "../../directory/domain-status.js";
import type { Result } from "../../result/result.js";
import { isLost, signsInDifferently } from "./changes.js";

export interface DomainUse {
  domain: string;
  status: DomainStatus;
  signInNames: number;
  replacedNames: number;
  addresses: number;
  lostAddresses: number;
}

export const DOMAIN_STATUSES: Record<DomainStatus, [label: string, advice: string]> = {
  verified: ["Verified", ""],
  subdomain: ["Not added yet", "Add it to the tenant. Its parent is verified, so it needs no DNS proof."],
  verifiable: ["Can be verified", "Verify it if it is yours. Mail users and contacts may keep outside addresses."],
  provider: ["A public mail service's", "It cannot be yours. Give these users a name in a verified domain."],
  unverifiable: ["Can never be verified", "Move sign-in names and addresses to a verified domain."],
  reserved: ["Microsoft's", "Only the tenant's own routing domain is kept in an address."],
};

/** Every domain in the tenant or in a sign-in name or address, those that lose most first. */
export function listDomains({ predictions, model: { tenant } }: Result): DomainUse[] {
  const uses = new Map<string, DomainUse>();
  const useOf = (name: string) => {
    const domain = domainOf(name).trim();
    let use = uses.get(domain);
    if (!use) {
      const status = domainStatus(domain, tenant);
      use = { domain, status, signInNames: 0, replacedNames: 0, addresses: 0, lostAddresses: 0 };
      uses.set(domain, use);
    }
    return use;
  };
  for (const domain of tenant.verified) useOf(`@${domain}`);
  for (const prediction of predictions) {
    if (prediction.signIn !== null) {
      const use = useOf(prediction.signIn);
      use.signInNames++;
      if (signsInDifferently(prediction)) use.replacedNames++;
    }
    for (const proxy of prediction.onPremisesAddresses) if (isSmtp(proxy)) useOf(proxy).addresses++;
    for (const discard of prediction.discarded) {
      if (isSmtp(discard.address) && isLost(discard, prediction)) useOf(addressOf(discard.address)).lostAddresses++;
    }
  }
  uses.delete("");
  const losses = (use: DomainUse) => use.replacedNames + use.lostAddresses;
  return [...uses.values()].sort(
    (a, b) => losses(b) - losses(a) || b.signInNames + b.addresses - a.signInNames - a.addresses,
  );
}
