import { quote } from "../../common/text.js";
import { isPrimary } from "../../directory/address.js";
import { defineRule } from "../rule.js";
import { livePrimary } from "../shared/primary-choice.js";
import { SOURCES } from "../shared/sources.js";
import { cloudName } from "../shared/upn-wording.js";

const ADVICE = "Add the address that mail should be sent from, with SMTP: in capitals.";

export default defineRule({
  id: "primary-smtp-missing",
  severity: "warning",
  harm: "mail",
  title: "No primary address",
  when: "`proxyAddresses` has values, and none starts with `SMTP:` in capitals.",
  effect:
    "With only smtp: addresses in lower case, the cloud ignores mail and makes the onmicrosoft.com address primary.",
  usualCause: "An alias was added by hand to an object that Exchange does not manage.",
  remedy: ADVICE,
  recipes: ["set-primary"],
  action: "Mark one address of each object as primary",
  source: SOURCES.primary,
  restsOn: ["mail-beside-other-protocols", "upn-not-added"],
  piecewise: true,
  check({ predictions, model: { tenant } }, raise) {
    for (const prediction of predictions) {
      const { onPremisesAddresses, mailStandsIn, mail } = prediction;
      const proxies = mailStandsIn ? onPremisesAddresses.slice(1) : onPremisesAddresses;
      if (proxies.length === 0 || proxies.some(isPrimary)) continue;
      const outcome =
        mail === null
          ? "the object will have none in the cloud"
          : `mail will be sent as ${cloudName(prediction, "mail")}`;
      const live = livePrimary(prediction, tenant);
      raise(prediction, {
        cause: { type: "missing-value" },
        attribute: "proxyAddresses",
        value: proxies[0] ?? null,
        message: `No proxy address starts with SMTP: in capitals to mark it as primary, so ${outcome}.`,
        advice: live === null ? ADVICE : `Write SMTP: in capitals on ${quote(live)}, which the cloud sends from today.`,
      });
    }
  },
});
