import { quote, sameName } from "../../common/text.js";
import { NICKNAME_ASSUMPTIONS } from "../../result/assumptions.js";
import type { Prediction } from "../../result/prediction.js";
import { hasDigits, wantedMoera } from "../../result/prediction.js";
import { defineRule } from "../rule.js";
import { findConflicts, others } from "../shared/conflicts.js";
import { SOURCES } from "../shared/sources.js";
import { cloudName } from "../shared/upn-wording.js";

const ADVICE = "Give each of them a different mailNickname before the first sync; a MOERA in use never changes.";

/** The cloud value that the object has, or would have had, under this name. */
function usedAs(prediction: Prediction, name: string): "upn" | "moera" | null {
  if (sameName(prediction.wantedUpn, name)) return "upn";
  return prediction.holdsMoera ? "moera" : null;
}

export default defineRule({
  id: "moera-collision",
  severity: "warning",
  title: "onmicrosoft.com name is shared",
  when: "Two objects have the same MOERA. Info until both use it.",
  effect:
    "The later object's MOERA (nickname@tenant.onmicrosoft.com) gets four random digits, and so does its sign-in name if that is the MOERA. It is only info until both use the name.",
  usualCause: "Two objects have one mailNickname, or addresses that differ only in the domain.",
  remedy: ADVICE,
  action: "Give each object its own nickname",
  source: SOURCES.proxyAddresses,
  restsOn: ["fallback-upn-digits", ...NICKNAME_ASSUMPTIONS],
  check({ predictions, model }, raise) {
    const suffix = `@${model.tenant.initialDomain}`;
    const conflicts = findConflicts(predictions, (prediction, visit) => {
      visit(wantedMoera(prediction));
      if (sameName(prediction.wantedUpn?.slice(-suffix.length) ?? null, suffix)) visit(prediction.wantedUpn);
    });
    for (const conflict of conflicts) {
      const users = conflict.parties.filter((party) => usedAs(party, conflict.name) !== null).length;
      for (const prediction of conflict.parties) {
        const used = usedAs(prediction, conflict.name);
        let outcome = "This one does not use it yet; whichever comes to use it second gets four random digits.";
        if (used !== null)
          outcome = hasDigits(prediction, used)
            ? `This one gets ${cloudName(prediction, used)}.`
            : "This one keeps it, and the others get four random digits.";
        raise(prediction, {
          attribute: "mailNickname",
          value: prediction.nickname,
          about: conflict.name,
          cause: conflict,
          severity: used !== null && users > 1 ? "warning" : "info",
          message: `${quote(conflict.name)} is also the onmicrosoft.com name of ${others(conflict, prediction)}. ${outcome}`,
          advice: ADVICE,
        });
      }
    }
  },
});
