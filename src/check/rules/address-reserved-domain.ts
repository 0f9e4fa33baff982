import { quote, sameName } from "../../common/text.js";
import { addressOf } from "../../directory/address.js";
import { mayHaveNickname } from "../../directory/object.js";
import { defineRule } from "../rule.js";
import { aboutAddress, discardsOf, unlessTarget } from "../shared/discards.js";
import { SOURCES } from "../shared/sources.js";
import { cloudName } from "../shared/upn-wording.js";

const ADVICE = "Remove it. To choose the onmicrosoft.com address, set mailNickname before the first sync.";

export default defineRule({
  id: "address-reserved-domain",
  severity: "warning",
  title: "Address is in a reserved domain",
  when: "An address is discarded as reserved. Info where it is the object's own MOERA.",
  effect:
    "Addresses at onmicrosoft.com and microsoftonline.com are discarded, except at the tenant's own mail.onmicrosoft.com routing domain. It is info where the cloud makes the same address anyway.",
  usualCause: "Somebody added the cloud address by hand, or it is left over from another tenant.",
  remedy:
    "Remove it, unless it is the object's targetAddress. To choose the onmicrosoft.com address, set mailNickname before the first sync, where the schema has it.",
  remedyWithoutNicknames: "Remove it, unless it is the object's targetAddress.",
  action: "Review the addresses in Microsoft's domains",
  source: SOURCES.proxyAddresses,
  check({ predictions }, raise) {
    for (const [prediction, proxy] of discardsOf(predictions, "reserved-domain")) {
      const { moera, holdsMoera, retained } = prediction;
      const harmless = [moera, ...retained].some((name) => sameName(addressOf(proxy), name));
      // Only an assumption about symbols keeps this one from being the MOERA.
      const respelt = !harmless && sameName(addressOf(proxy).replaceAll("'", "_"), moera);
      const when = holdsMoera ? "" : " once the user is licensed";
      let instead = moera === null ? "" : ` It makes ${cloudName(prediction, "moera")} instead${when}.`;
      if (harmless) instead = ` It makes the same address by itself${when}.`;
      const isHeld = harmless && prediction.cloudObject?.holdsMoera;
      const fate = isHeld ? "ignores it here, and keeps its own copy." : `will discard it.${instead}`;
      const advice = mayHaveNickname(prediction.object) ? ADVICE : "Remove it.";
      raise(prediction, {
        cause: { type: "discarded-address", reason: "reserved-domain" },
        ...aboutAddress(prediction, proxy),
        assumed: respelt,
        severity: harmless || respelt ? "info" : "warning",
        message: `${quote(addressOf(proxy))} is in a domain reserved for Microsoft, so the cloud ${fate}`,
        advice: harmless || respelt ? "Nothing needs doing." : unlessTarget(prediction, proxy, advice),
      });
    }
  },
});
