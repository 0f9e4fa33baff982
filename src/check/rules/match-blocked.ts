import { immutableId } from "../../directory/object.js";
import { onPremisesPrimary } from "../../result/prediction.js";
import { defineRule } from "../rule.js";
import { warnOfTakeover } from "../shared/after-block.js";
import { describeBlock } from "../shared/block-wording.js";
import { cloudCause, cloudWho } from "../shared/cloud-wording.js";
import { SOURCES } from "../shared/sources.js";
import { cloudName } from "../shared/upn-wording.js";

const SHARED = { anchor: "immutable ID", address: "primary address", upn: "sign-in name" };

export default defineRule({
  id: "match-blocked",
  severity: "error",
  harm: "live-account",
  title: "Match is blocked",
  when: "The object would match a cloud object, but [something blocks the match](tenant.md#blocked-matches).",
  effect: "The sync makes a second account beside the one with the mailbox, or refuses the object on every cycle.",
  usualCause: "The cloud user is an administrator, or still has the immutable ID of an earlier sync.",
  remedy:
    "Each finding gives the way out for its cause, and says what the takeover would then change. See to that before you lift the block.",
  recipes: ["lift-role", "set-immutable-id"],
  action: "Clear the way for the blocked matches",
  source: SOURCES.errors,
  restsOn: ["match-order", "upn-match-not-tried", "soft-match-off-creates", "group-address-fails"],
  piecewise: true,
  check({ predictions, model }, raise) {
    for (const prediction of predictions) {
      const { match, object, signIn } = prediction;
      if (!match?.blockedBy || !match.target || !match.by || !model.cloud) continue;
      const { target, by, blockedBy } = match;
      const { reason, advice } = describeBlock(blockedBy, prediction, target, model.cloud);
      const duplicate = prediction.upn === null ? "" : `, ${cloudName(prediction, "upn")},`;
      const outcome =
        match.type === "failed"
          ? "The sync will refuse this object on every cycle."
          : `The sync will make a duplicate${duplicate} or report an error; both are on record.`;
      const subject = {
        anchor: { attribute: "immutableId", value: immutableId(object) },
        address: {
          attribute: prediction.mailStandsIn ? "mail" : "proxyAddresses",
          value: onPremisesPrimary(prediction),
        },
        upn: { attribute: model.signIn.name, value: signIn },
      };
      raise(prediction, {
        cause: cloudCause("match-blocked", target),
        about: `${blockedBy} ${target.id}`,
        assumed: blockedBy === "other-anchor" && target.immutableId !== null && immutableId(object) === null,
        message: `It has the ${SHARED[by]} of ${cloudWho(target)}, but ${reason}. ${outcome}`,
        advice: warnOfTakeover(prediction, model) + advice,
        ...subject[by],
      });
    }
  },
});
