import { quote, sameName } from "../../common/text.js";
import { domainOf, hasAddress, isPrimary } from "../../directory/address.js";
import { canBeOurs } from "../../directory/deliverable.js";
import type { Tenant } from "../../directory/tenant.js";
import { isOwnDomain } from "../../directory/tenant.js";
import { hasFailed } from "../../result/match.js";
import type { Prediction } from "../../result/prediction.js";
import { onPremisesPrimary } from "../../result/prediction.js";
import { defineRule } from "../rule.js";
import { doubtAboutPrimary, livePrimary } from "../shared/primary-choice.js";
import { SOURCES } from "../shared/sources.js";
import { cloudName } from "../shared/upn-wording.js";

const ADVICE =
  "Find out which of the two is in use. Make that one both mail and the SMTP: address, and keep the other as an smtp: alias if it receives mail.";
const KEEP_MAIL = "Leave mail, make it the SMTP: address, and keep the present one as an smtp: alias.";
const DOUBTS = {
  disputed: ADVICE,
  "mail-is-upn": `mail agrees with the sign-in name, so it is the primary address that is in doubt. ${KEEP_MAIL}`,
  unfit:
    "Leave mail: the primary address is not one to give out. If mail is this object's own, make it the SMTP: address.",
};

function adviceFor(prediction: Prediction, mail: string, isShared: boolean, tenant: Tenant): string {
  if (sameName(onPremisesPrimary(prediction)?.trim() ?? null, mail)) return "Remove the white space after SMTP:.";
  if (isShared)
    return "mail is another object's address too. Settle whose it is first; if not this one's, set mail to the primary address.";
  const live = livePrimary(prediction, tenant);
  if (live !== null && !sameName(live, mail)) return `The cloud sends from ${quote(live)} today. ${ADVICE}`;
  if (!canBeOurs(domainOf(mail), tenant) && isOwnDomain(domainOf(onPremisesPrimary(prediction) ?? ""), tenant))
    return "Leave the primary address: mail's domain cannot be yours. Set mail to the same, unless an application needs the other address there.";
  const doubt = doubtAboutPrimary(prediction, tenant);
  return doubt === null ? ADVICE : DOUBTS[doubt];
}

export default defineRule({
  id: "mail-primary-mismatch",
  severity: "warning",
  harm: "minor",
  title: "mail differs from the primary address",
  when: "`mail` and the primary address are both set, and differ.",
  effect: "The cloud ignores the on-premises mail and shows its primary address there.",
  usualCause:
    "The E-mail box in Active Directory Users and Computers was edited, which leaves proxyAddresses as it was.",
  remedy: ADVICE,
  recipes: ["set-primary", "set-mail"],
  action: "Make mail and the primary address agree",
  source: SOURCES.primary,
  restsOn: ["moera-replaces-primary", "first-primary-wins"],
  piecewise: true,
  check({ predictions, model: { tenant }, addresses }, raise) {
    for (const prediction of predictions) {
      const mail = prediction.object.mail?.trim();
      if (!mail || (prediction.primarySource === "on-premises" && prediction.mail === mail)) continue;
      const primaries = prediction.onPremisesAddresses.filter(isPrimary);
      if (primaries.length === 0 || hasAddress(primaries, mail)) continue;
      raise(prediction, {
        cause: { type: "mismatch", other: onPremisesPrimary(prediction) },
        attribute: "mail",
        value: prediction.object.mail,
        message: `mail is ${quote(mail)} but the primary address is ${quote(onPremisesPrimary(prediction))}.${hasFailed(prediction) ? "" : ` In the cloud, mail will be ${cloudName(prediction, "mail")}.`}`,
        advice: adviceFor(prediction, mail, addresses.holdersOf(mail).length > 1, tenant),
      });
    }
  },
});
