import { quote } from "../../common/text.js";
import { isAssumedLegacy } from "../../predict/screening.js";
import { defineRule } from "../rule.js";
import { aboutAddress, discardsOf } from "../shared/discards.js";
import { SOURCES } from "../shared/sources.js";

const ADVICE = "Nothing needs doing unless a gateway still routes by it.";

export default defineRule({
  id: "address-legacy-protocol",
  severity: "info",
  harm: "none",
  title: "Address is of a legacy type",
  when: "An address is discarded because it is of a legacy type. Microsoft names X400 and MSMAIL as examples; MS, CCMAIL, NOTES and GWISE are assumed.",
  effect: "X400, MSMAIL and similar addresses are discarded. X500 addresses are kept.",
  usualCause: "Exchange 2003 and earlier gave one to every recipient.",
  remedy: ADVICE,
  recipes: [],
  action: "Check that nothing still uses the legacy addresses",
  source: SOURCES.proxyAddresses,
  piecewise: true,
  check({ predictions }, raise) {
    for (const [prediction, proxy] of discardsOf(predictions, "legacy-protocol")) {
      raise(prediction, {
        cause: { type: "discarded-address", reason: "legacy-protocol" },
        ...aboutAddress(prediction, proxy),
        assumed: isAssumedLegacy(proxy),
        message: `${quote(proxy)} is a legacy address, so the cloud will discard it.`,
        advice: ADVICE,
      });
    }
  },
});
