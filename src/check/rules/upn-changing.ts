import { quote, sameName } from "../../common/text.js";
import { isLinkedMailbox, partnersOf } from "../../directory/identity.js";
import { immutableId } from "../../directory/object.js";
import type { CloudObject } from "../../result/cloud-object.js";
import { isLinked, takenOver } from "../../result/match.js";
import type { Model } from "../../result/model.js";
import type { Prediction } from "../../result/prediction.js";
import { placed } from "../../result/skipped.js";
import { defineRule } from "../rule.js";
import { SOURCES } from "../shared/sources.js";
import { cloudName, describeName, FALLBACK_ASSUMPTIONS } from "../shared/upn-wording.js";

const ADVICE = "If the change is meant, tell the user before the next sync. If not, undo it.";

const NEW_LEAD =
  "Nobody need have edited it. Check which of the accounts is enabled, and that each forest's export is named, in the order in which the forests were added. The source anchor may change too, which stops the user's sync.";

/** The old sign-in name is that of another of its objects, or went with one. */
function hasNewLead({ object, signIn }: Prediction, { earlier }: Change, model: Model): boolean {
  const former = earlier.onPremisesSignIn;
  if (former === null || sameName(former, signIn)) return false;
  if (model.laterSync?.parted.has(object.id) && earlier.immutableId !== immutableId(object)) return true;
  return partnersOf(object).some((one) => !isLinkedMailbox(one) && sameName(one[model.signIn.field], former));
}

function reasonFor({ signIn }: Prediction, { earlier, remembered }: Change, model: Model): string {
  const { name, field } = model.signIn;
  const { onPremisesSignIn } = earlier;
  if (!remembered && (onPremisesSignIn === null || field !== "userPrincipalName")) return `${name} is ${quote(signIn)}`;
  if (!sameName(onPremisesSignIn, signIn))
    return `${name} has changed from ${quote(onPremisesSignIn)} to ${quote(signIn)}`;
  if (!remembered) return "its domain is now verified, or the conflict over it has gone";
  return model.laterSync?.domainsChanged ? "the verified domains have changed" : "the conflict over it has gone";
}

/** The state holds a prediction. Where nothing has happened that moves a UPN, another one is only a correction of it. */
function isCorrection({ signIn, upn, wantedUpn }: Prediction, earlier: CloudObject, model: Model): boolean {
  if (sameName(wantedUpn, earlier.wantedUpn)) return !sameName(upn, wantedUpn);
  return sameName(signIn, earlier.onPremisesSignIn) && !model.laterSync?.domainsChanged;
}

interface Change {
  earlier: CloudObject;
  from: string;
  /** Only the state shows it. */
  remembered: boolean;
}

function changeOf(prediction: Prediction, model: Model): Change | null {
  const { cloudObject, match, upn } = prediction;
  if (!cloudObject?.upn || takenOver(prediction)) return null;
  const isPending = !sameName(cloudObject.upn, upn);
  if (isPending && match) return { earlier: cloudObject, from: cloudObject.upn, remembered: false };
  const earlier = isPending ? cloudObject : beforeTheTenant(prediction, model);
  if (!earlier?.upn || sameName(earlier.upn, upn) || isCorrection(prediction, earlier, model)) return null;
  return { earlier, from: earlier.upn, remembered: true };
}

/** The sync may have made the change before the tenant was exported. One fallback for another proves nothing. */
function beforeTheTenant(prediction: Prediction, { laterSync }: Model): CloudObject | undefined {
  const { object, upn, signIn, signInFault } = prediction;
  const earlier = isLinked(prediction) ? laterSync?.renamed.get(object.id) : undefined;
  const hasFallenBack = signInFault !== null && sameName(earlier?.upn ?? null, earlier?.onPremisesSignIn ?? null);
  return sameName(upn, signIn) || hasFallenBack ? earlier : undefined;
}

export default defineRule({
  id: "upn-changing",
  severity: "error",
  harm: "live-account",
  title: "Cloud sign-in name changes",
  when: "The sync will change a linked user's cloud UPN: the prediction differs from the UPN in the tenant export or, with `--synced`, from the last run's.",
  effect:
    "The old name stops working, in the browser and in every app that saved it. Raised with --tenant for a user who synchronises already, and with --synced on the run that sees the change.",
  usualCause: "The on-premises UPN was edited, a domain was verified or removed, or a conflict has gone.",
  remedy: ADVICE,
  recipes: ["set-upn"],
  action: "Tell the users whose sign-in name changes",
  source: SOURCES.upn,
  restsOn: [...FALLBACK_ASSUMPTIONS, "linked-by-name", "cloud-value-not-exported", "match-order"],
  piecewise: true,
  check({ predictions, model }, raise) {
    for (const prediction of predictions) {
      const change = changeOf(prediction, model);
      if (!change) continue;
      const { earlier, from, remembered } = change;
      const isDone = remembered && prediction.match !== null;
      const isLedAnew = hasNewLead(prediction, change, model);
      const reason = isLedAnew
        ? `${placed(prediction.object)} now leads the identity, and its ${model.signIn.name} is ${quote(prediction.signIn)}`
        : reasonFor(prediction, change, model);
      const names = `from ${describeName(from, !sameName(from, earlier.wantedUpn))} to ${cloudName(prediction, "upn")}, because ${reason}`;
      raise(prediction, {
        cause: { type: "upn-change", from, remembered },
        attribute: model.signIn.name,
        value: prediction.signIn,
        about: prediction.upn?.toLowerCase(),
        message: isDone
          ? `Since the last run, the cloud sign-in name has changed ${names}. The old one has stopped working.`
          : `The cloud sign-in name will change ${names}. The old one will stop working.`,
        assumed: isLedAnew,
        advice: isLedAnew ? NEW_LEAD : isDone ? "If the change was meant, tell the user. If not, undo it." : ADVICE,
      });
    }
  },
});
