import { formatNumber } from "../../common/text.js";
import { defineRule } from "../rule.js";
import { SOURCES } from "../shared/sources.js";

const LIMIT = 300;
const ADVICE = `Remove the addresses that are no longer used, down to ${LIMIT} or fewer.`;

export default defineRule({
  id: "too-many-addresses",
  severity: "error",
  harm: "mail",
  title: "Too many addresses",
  when: `\`proxyAddresses\` has over 300 values, which is Exchange Online's limit. Entra ID limits the object's whole size instead, and [Microsoft advises about 300](${SOURCES.errors}) for that too.`,
  effect: `Exchange Online takes ${LIMIT} addresses at most, and not far above that the object is too large to synchronise.`,
  usualCause: "One mailbox collects leavers' addresses, or a policy stamps every domain on everyone.",
  remedy: ADVICE,
  recipes: ["remove-address"],
  action: "Remove unused addresses from the largest objects",
  source: SOURCES.addressLimit,
  piecewise: true,
  check({ predictions }, raise) {
    for (const prediction of predictions) {
      const addresses = prediction.onPremisesAddresses.length - Number(prediction.mailStandsIn);
      if (addresses <= LIMIT) continue;
      raise(prediction, {
        cause: { type: "over-limit", size: addresses, limit: LIMIT },
        attribute: "proxyAddresses",
        value: null,
        message: `There are ${formatNumber(addresses)} proxy addresses, where the limit is ${LIMIT}, so the object may fail to synchronise.`,
        advice: ADVICE,
      });
    }
  },
});
