import { quote, quoteSome } from "../../common/text.js";
import { addressOf, isPrimary } from "../../directory/address.js";
import { hasFailed } from "../../result/match.js";
import { defineRule } from "../rule.js";
import { meantPrimary } from "../shared/primary-choice.js";
import { SOURCES } from "../shared/sources.js";
import { cloudName } from "../shared/upn-wording.js";

const ADVICE = "Keep SMTP: in capitals on one address, and write smtp: on the others.";

export default defineRule({
  id: "primary-smtp-multiple",
  severity: "error",
  harm: "mail",
  title: "Several primary addresses",
  when: "Several values of `proxyAddresses` start with `SMTP:` in capitals. Exchange allows one; Microsoft does not say which of several the sync picks.",
  effect: "Microsoft does not say which one wins, so the person may send from any of them.",
  usualCause: "A new primary address was added by hand or by a script, and the old one was not demoted.",
  remedy: ADVICE,
  recipes: ["set-primary"],
  action: "Leave one primary address on each object",
  source: SOURCES.exchangeRecipient,
  restsOn: ["first-primary-wins", "moera-replaces-primary", "match-order"],
  piecewise: true,
  check({ predictions, model: { tenant } }, raise) {
    for (const prediction of predictions) {
      const { onPremisesAddresses } = prediction;
      if (onPremisesAddresses.findIndex(isPrimary) === onPremisesAddresses.findLastIndex(isPrimary)) continue;
      const primaries = onPremisesAddresses.filter(isPrimary);
      const meant = meantPrimary(prediction, tenant);
      raise(prediction, {
        cause: { type: "several-primaries" },
        attribute: "proxyAddresses",
        value: (primaries[1] === `SMTP:${meant}` ? primaries[0] : primaries[1]) ?? null,
        message: `${quoteSome(primaries.map(addressOf))} are each marked as primary.${hasFailed(prediction) ? "" : ` We expect the cloud to choose ${cloudName(prediction, "mail")}.`}`,
        advice: meant === null ? ADVICE : `Keep SMTP: in capitals on ${quote(meant)}, and write smtp: on the others.`,
      });
    }
  },
});
