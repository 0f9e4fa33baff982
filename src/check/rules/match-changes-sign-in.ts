import { quote, sameName } from "../../common/text.js";
import { domainOf } from "../../directory/address.js";
import { isOwnDomain } from "../../directory/tenant.js";
import { takenOver } from "../../result/match.js";
import { defineRule } from "../rule.js";
import { cloudCause, takesOver } from "../shared/cloud-wording.js";
import { unlessInDoubt } from "../shared/doubt.js";
import { SOURCES } from "../shared/sources.js";
import { cloudName, FALLBACK_ASSUMPTIONS } from "../shared/upn-wording.js";

const TAKEN = "Another object has the name now. Take it off that one first, or tell the user the new name.";
const TELL = "tell the user the new name before the sync";

export default defineRule({
  id: "match-changes-sign-in",
  severity: "error",
  harm: "live-account",
  title: "Takeover changes the sign-in name",
  when: "A takeover changes the cloud user's UPN.",
  effect:
    "The cloud account gets the on-premises sign-in name or, if that is unverified or invalid, one at onmicrosoft.com. The old name stops working.",
  usualCause: "Mail moved to the cloud first, under other names than the directory has.",
  remedy: `Unless the match is in doubt, give the on-premises user the cloud's UPN, which fix --unsafe-fixes does; or ${TELL}.`,
  recipes: ["set-upn"],
  action: "Give these users the sign-in name that they have in the cloud",
  source: SOURCES.existingTenant,
  restsOn: [...FALLBACK_ASSUMPTIONS, "match-order"],
  piecewise: true,
  check({ predictions, model }, raise) {
    for (const prediction of predictions) {
      const target = takenOver(prediction);
      if (!target?.upn || prediction.signInUnknown || sameName(target.upn, prediction.upn)) continue;
      const advice = isOwnDomain(domainOf(target.upn), model.tenant)
        ? `Set ${model.signIn.name} to ${quote(target.upn)}, so that nothing changes in the cloud; or ${TELL}.`
        : `Check that the new name is the one that is wanted, and ${TELL}.`;
      const isTaken = sameName(target.upn, prediction.signIn);
      raise(prediction, {
        cause: cloudCause("match-changes-sign-in", target),
        attribute: model.signIn.name,
        value: prediction.signIn,
        message: `${takesOver(prediction, target)}, and change its sign-in name to ${cloudName(prediction, "upn")}. The old one will stop working.`,
        advice: isTaken ? TAKEN : unlessInDoubt(prediction, advice),
      });
    }
  },
});
