import { sameName } from "../../common/text.js";
import { addressOf, domainOf, isPrimary, isSmtp } from "../../directory/address.js";
import type { FixWishes } from "../../result/fix-plan.js";
import type { Fixer } from "../fixer.js";
import { edit } from "../fixer.js";
import { rewriteAddresses } from "../operations.js";

export function isInDeadDomain(proxy: string, { deadDomains }: FixWishes): boolean {
  return deadDomains.size > 0 && isSmtp(proxy) && deadDomains.has(domainOf(proxy));
}

export const removeDeadAliases: Fixer = {
  rules: [],
  tier: "requested",
  tidies: ({ proxyAddresses }, wishes) => proxyAddresses.some((proxy) => isInDeadDomain(proxy, wishes)),
  suggest({ prediction: { object }, wishes, isTarget }) {
    const isDead = (proxy: string) =>
      isInDeadDomain(proxy, wishes) &&
      !isPrimary(proxy) &&
      !sameName(addressOf(proxy), object.mail?.trim() ?? null) &&
      !isTarget(addressOf(proxy));
    if (object.proxyAddresses.filter(isSmtp).every(isDead)) return [];
    return edit(
      "removes an alias in a domain that --remove-aliases names",
      rewriteAddresses(object.proxyAddresses, (proxy) => (isDead(proxy) ? null : proxy)),
    );
  },
};
