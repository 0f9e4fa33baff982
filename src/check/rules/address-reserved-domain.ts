import { quote, sameName } from "../../common/text.js";
import { addressOf, domainOf } from "../../directory/address.js";
import { mayHaveNickname } from "../../directory/object.js";
import { defineRule } from "../rule.js";
import { aboutAddress, discardsOf, leaveFor, unlessTarget } from "../shared/discards.js";
import { otherTenantOf, targetTenantOf } from "../shared/other-tenant.js";
import { SOURCES } from "../shared/sources.js";
import { cloudName } from "../shared/upn-wording.js";

const ADVICE = "Remove the address. To choose the onmicrosoft.com address, set mailNickname before the first sync.";
const OTHER_TENANT =
  "It is another tenant's, and does no harm here. It can go once that tenant has neither the mailbox nor a sync from this directory.";
const MAILBOX_THERE = "Leave it while the mailbox is in that tenant. It does no harm here.";
const REMEDY =
  "An alias does no harm here, and can go once no other tenant needs it. Leave any that is a targetAddress. If it is the primary address, make one in a verified domain primary, and keep this as an alias.";

export default defineRule({
  id: "address-reserved-domain",
  severity: "warning",
  harm: "none",
  title: "Address is in a reserved domain",
  when: "An address is discarded because it is at `onmicrosoft.com` or `microsoftonline.com`. It is info where the cloud adds the same address by itself, or where the address belongs to another tenant to which the object's `targetAddress` routes mail.",
  effect:
    "Addresses at onmicrosoft.com and microsoftonline.com are discarded, except at the tenant's own mail.onmicrosoft.com routing domain. It is info where the cloud makes the same address anyway.",
  usualCause: "Somebody added the cloud address by hand, or it is left over from another tenant.",
  remedy: `${REMEDY} To choose the onmicrosoft.com address, set mailNickname before the first sync, where the schema has it.`,
  remedyWithoutNicknames: REMEDY,
  recipes: ["remove-address"],
  action: "Review the addresses in Microsoft's domains",
  source: SOURCES.proxyAddresses,
  piecewise: true,
  check({ predictions, forwarderOf, model: { tenant } }, raise) {
    for (const [prediction, proxy] of discardsOf(predictions, "reserved-domain")) {
      const { object, moera, holdsMoera, retained } = prediction;
      const harmless = [moera, ...retained].some((name) => sameName(addressOf(proxy), name));
      // Only an assumption about symbols keeps this one from being the MOERA.
      const respelt = !harmless && sameName(addressOf(proxy).replaceAll("'", "_"), moera);
      const when = holdsMoera ? "" : " once the user is licensed";
      let instead = moera === null ? "" : ` It makes ${cloudName(prediction, "moera")} instead${when}.`;
      if (harmless) instead = ` It makes the same address by itself${when}.`;
      const isHeld = harmless && prediction.cloudObject?.holdsMoera;
      const fate = isHeld ? "ignores it here, and keeps its own copy." : `will discard it.${instead}`;
      const domain = domainOf(proxy);
      const other = otherTenantOf(domain, tenant);
      const isNeeded = other !== null && other === targetTenantOf(object, tenant);
      const removal = other ? OTHER_TENANT : mayHaveNickname(object) ? ADVICE : "Remove the address.";
      const forwarder = forwarderOf(prediction, proxy);
      const otherwise = forwarder ? `It is not used here, but ${leaveFor(forwarder)}.` : removal;
      const advice = unlessTarget(prediction, proxy, isNeeded ? MAILBOX_THERE : otherwise);
      raise(prediction, {
        cause: isNeeded
          ? { type: "foreign-target", domain }
          : { type: "discarded-address", reason: "reserved-domain", ...(forwarder && { forwarded: true }) },
        ...aboutAddress(prediction, proxy),
        assumed: respelt,
        severity: harmless || respelt || isNeeded ? "info" : "warning",
        message: `${quote(addressOf(proxy))} is in a domain reserved for Microsoft, so the cloud ${fate}`,
        advice: harmless || respelt ? "Nothing needs doing." : advice,
      });
    }
  },
});
