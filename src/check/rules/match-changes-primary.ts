import { quote, sameName } from "../../common/text.js";
import { isPresentable } from "../../directory/deliverable.js";
import { lacksAddresses } from "../../directory/object.js";
import { takenOver } from "../../result/match.js";
import { onPremisesPrimary } from "../../result/prediction.js";
import { defineRule } from "../rule.js";
import { cloudCause, takesOver } from "../shared/cloud-wording.js";
import { unlessInDoubt } from "../shared/doubt.js";
import { SOURCES } from "../shared/sources.js";
import { cloudName } from "../shared/upn-wording.js";

export default defineRule({
  id: "match-changes-primary",
  severity: "error",
  harm: "live-account",
  title: "Takeover changes the primary address",
  when: "A takeover replaces or removes the cloud object's primary address.",
  effect: "The mailbox starts to send from another address.",
  usualCause: "The directory has an old address, or none, and the match is by the UPN or the immutable ID.",
  remedy:
    "Unless the match is in doubt, make the cloud's primary address the SMTP: address and mail on-premises, which fix --unsafe-fixes does.",
  recipes: ["set-primary"],
  action: "Give these objects the primary address that they have in the cloud",
  source: SOURCES.existingTenant,
  restsOn: ["moera-replaces-primary", "first-primary-wins", "match-order"],
  piecewise: true,
  check({ predictions, model: { tenant, signIn } }, raise) {
    for (const prediction of predictions) {
      const target = takenOver(prediction);
      if (!target?.mail || sameName(target.mail, prediction.mail)) continue;
      const primary = onPremisesPrimary(prediction);
      const outcome = prediction.mail === null ? "leave it none" : `make that ${cloudName(prediction, "mail")}`;
      const advice = isPresentable(target.mail, tenant)
        ? `Make ${quote(target.mail)} the SMTP: address${signIn.field === "mail" ? "" : " and mail"} on-premises, unless the change is meant.`
        : "Check that the new address is the one that is wanted.";
      raise(prediction, {
        cause: cloudCause("match-changes-primary", target),
        attribute: "proxyAddresses",
        value: `SMTP:${target.mail}`,
        assumed: primary === null || lacksAddresses(prediction.object),
        message: `${takesOver(prediction, target)}. Its primary address is ${quote(target.mail)}, and the sync will ${outcome}.`,
        advice: unlessInDoubt(prediction, advice),
      });
    }
  },
});
