import { quote } from "../../common/text.js";
import { hasAddress, isPrimary } from "../../directory/address.js";
import { onPremisesPrimary } from "../../result/prediction.js";
import { defineRule } from "../rule.js";
import { SOURCES } from "../shared/sources.js";
import { cloudName } from "../shared/upn-wording.js";

const ADVICE = "Set mail to the primary address. If mail is the right one, make it the SMTP: address instead.";

export default defineRule({
  id: "mail-primary-mismatch",
  severity: "warning",
  title: "mail differs from the primary address",
  when: "`mail` and the primary address are both set, and differ.",
  effect: "The cloud ignores the on-premises mail and shows its primary address there.",
  usualCause:
    "The E-mail box in Active Directory Users and Computers was edited, which leaves proxyAddresses as it was.",
  remedy: ADVICE,
  action: "Make mail match the primary address",
  source: SOURCES.proxyAddresses,
  restsOn: ["moera-replaces-primary", "first-primary-wins"],
  check({ predictions }, raise) {
    for (const prediction of predictions) {
      const mail = prediction.object.mail?.trim();
      if (!mail || (prediction.primarySource === "on-premises" && prediction.mail === mail)) continue;
      const primaries = prediction.onPremisesAddresses.filter(isPrimary);
      if (primaries.length === 0 || hasAddress(primaries, mail)) continue;
      raise(prediction, {
        cause: { type: "mismatch", other: onPremisesPrimary(prediction) },
        attribute: "mail",
        value: prediction.object.mail,
        message: `mail is ${quote(mail)} but the primary address is ${quote(onPremisesPrimary(prediction))}. In the cloud, mail will be ${cloudName(prediction, "mail")}.`,
        advice: ADVICE,
      });
    }
  },
});
