import { isLinkedMailbox } from "../../directory/identity.js";
import { isLeaver } from "../../directory/standing.js";
import { takenOver } from "../../result/match.js";
import { defineRule } from "../rule.js";
import { cloudCause, takesOver } from "../shared/cloud-wording.js";
import { blocksSignIn, liftsBlock, STOP_HARD_MATCH, STOP_MATCH } from "../shared/doubt.js";
import { SOURCES } from "../shared/sources.js";

const onBlock = (stop: string) =>
  `If the cloud account is somebody else's, ${stop}. If it is this person's and in use, enable the on-premises account. If it is a leaver's or a shared mailbox, nothing needs doing.`;
const onResource = (stop: string) =>
  `This is a shared or resource mailbox, or the like. If the cloud account is the same one and nobody signs in to it, nothing needs doing. Enable the on-premises account only if a device does, as a Teams room does. If it is somebody else's, ${stop}.`;
const ALLOWS =
  "If the cloud account is a leaver's or a shared mailbox, and is this one's, disable the on-premises account too. If it is somebody else's, rename it in the cloud or keep this account out of the sync.";

export default defineRule({
  id: "match-changes-enabled",
  severity: "error",
  harm: "others",
  title: "Takeover blocks or allows a sign-in",
  when: "A disabled account takes over a cloud user who can sign in. It is a warning where an enabled account takes over a blocked cloud user.",
  effect: "The cloud account takes the on-premises account's state, so somebody is locked out, or a block is lifted.",
  usualCause:
    "A leaver's account has a name that was given out again in the cloud, or a person works only in the cloud.",
  remedy: `Where the on-premises account is disabled: ${onBlock("stop the match in the way that its finding gives")} Where it is enabled, and the cloud one is blocked: ${ALLOWS}`,
  recipes: ["set-enabled", "leave-out"],
  action: "Check the accounts that the sync will block or unblock",
  source: SOURCES.existingTenant,
  restsOn: ["match-order"],
  piecewise: true,
  check({ predictions }, raise) {
    for (const prediction of predictions) {
      const target = takenOver(prediction);
      const blocks = blocksSignIn(prediction);
      if (!target || !(blocks || liftsBlock(prediction))) continue;
      const stop = prediction.match?.by === "anchor" ? STOP_HARD_MATCH : STOP_MATCH;
      const isResource = !isLeaver(prediction.object) && !isLinkedMailbox(prediction.object);
      raise(prediction, {
        cause: cloudCause("match-changes-enabled", target),
        attribute: "userAccountControl",
        value: prediction.object.userAccountControl,
        severity: blocks ? "error" : "warning",
        message: `${takesOver(prediction, target)}. ${blocks ? "This account is disabled, so whoever uses that one will be locked out" : "That account is blocked and this one is enabled, so the block will be lifted"}.`,
        advice: blocks ? (isResource ? onResource : onBlock)(stop) : ALLOWS,
      });
    }
  },
});
