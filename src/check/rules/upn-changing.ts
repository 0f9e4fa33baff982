import { quote, sameName } from "../../common/text.js";
import { defineRule } from "../rule.js";
import { SOURCES } from "../shared/sources.js";
import { cloudName, describeName, FALLBACK_ASSUMPTIONS } from "../shared/upn-wording.js";

const ADVICE = "If the change is meant, tell the user before the next sync. If not, undo it.";

export default defineRule({
  id: "upn-changing",
  severity: "error",
  title: "Sign-in name is about to change",
  when: "With `--synced`, the cloud UPN differs from the last run's.",
  effect:
    "The old name stops working, in the browser and in every app that saved it. Raised only with --synced, on the run that sees the change.",
  usualCause: "The on-premises UPN was edited, a domain was verified or removed, or a conflict has gone.",
  remedy: ADVICE,
  action: "Tell the users whose sign-in name is about to change",
  source: SOURCES.upn,
  restsOn: FALLBACK_ASSUMPTIONS,
  check({ predictions, model }, raise) {
    for (const prediction of predictions) {
      const { cloudObject, upn, signIn } = prediction;
      if (!cloudObject?.upn || sameName(cloudObject.upn, upn)) continue;
      let why = model.laterSync?.domainsChanged ? "the verified domains have changed" : "the conflict over it has gone";
      if (!sameName(cloudObject.onPremisesSignIn, signIn))
        why = `${model.signIn.name} has changed from ${quote(cloudObject.onPremisesSignIn)}`;
      raise(prediction, {
        cause: { type: "upn-change", from: cloudObject.upn },
        attribute: model.signIn.name,
        value: signIn,
        about: upn?.toLowerCase(),
        message: `The cloud sign-in name will change from ${describeName(cloudObject.upn, !sameName(cloudObject.upn, cloudObject.wantedUpn))} to ${cloudName(prediction, "upn")}, because ${why}. The old one will stop working.`,
        advice: ADVICE,
      });
    }
  },
});
