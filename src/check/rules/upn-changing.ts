import { quote, sameName } from "../../common/text.js";
import type { CloudObject } from "../../result/cloud-object.js";
import { takenOver } from "../../result/match.js";
import type { Model } from "../../result/model.js";
import type { Prediction } from "../../result/prediction.js";
import { defineRule } from "../rule.js";
import { SOURCES } from "../shared/sources.js";
import { cloudName, describeName, FALLBACK_ASSUMPTIONS } from "../shared/upn-wording.js";

const ADVICE = "If the change is meant, tell the user before the next sync. If not, undo it.";

function reasonFor({ signIn, match }: Prediction, { onPremisesSignIn }: CloudObject, model: Model): string {
  const { name, field } = model.signIn;
  if (match && (onPremisesSignIn === null || field !== "userPrincipalName")) return `${name} is ${quote(signIn)}`;
  if (!sameName(onPremisesSignIn, signIn))
    return `${name} has changed from ${quote(onPremisesSignIn)} to ${quote(signIn)}`;
  if (match) return "its domain is now verified, or the conflict over it has gone";
  return model.laterSync?.domainsChanged ? "the verified domains have changed" : "the conflict over it has gone";
}

/** The state holds a prediction. Where nothing has happened that moves a UPN, another one is only a correction of it. */
function isCorrection({ match, signIn, upn, wantedUpn }: Prediction, earlier: CloudObject, model: Model): boolean {
  if (match) return false;
  if (sameName(wantedUpn, earlier.wantedUpn)) return !sameName(upn, wantedUpn);
  return sameName(signIn, earlier.onPremisesSignIn) && !model.laterSync?.domainsChanged;
}

export default defineRule({
  id: "upn-changing",
  severity: "error",
  title: "Sign-in name is about to change",
  when: "The cloud UPN differs from a linked user's in the tenant or, with `--synced`, from the last run's.",
  effect:
    "The old name stops working, in the browser and in every app that saved it. Raised with --tenant for a user who synchronises already, and with --synced on the run that sees the change.",
  usualCause: "The on-premises UPN was edited, a domain was verified or removed, or a conflict has gone.",
  remedy: ADVICE,
  action: "Tell the users whose sign-in name is about to change",
  source: SOURCES.upn,
  restsOn: [...FALLBACK_ASSUMPTIONS, "linked-by-name", "cloud-value-not-exported", "match-order"],
  check({ predictions, model }, raise) {
    for (const prediction of predictions) {
      const { cloudObject, upn, signIn } = prediction;
      if (!cloudObject?.upn || sameName(cloudObject.upn, upn) || takenOver(prediction)) continue;
      if (isCorrection(prediction, cloudObject, model)) continue;
      const why = reasonFor(prediction, cloudObject, model);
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
