import { quote } from "../../common/text.js";
import { describeMalformation, isWellFormed } from "../../directory/address.js";
import { smtpTarget } from "../../directory/object.js";
import { defineRule } from "../rule.js";
import { findConflicts, others } from "../shared/conflicts.js";
import { SOURCES } from "../shared/sources.js";

const ADVICE = "Set targetAddress to SMTP: and one well-formed address that no other object has.";
const SHARED =
  "Leave it wherever mail must really go there, as on a mailbox. If the objects stand for one person, keep one, best the user, and leave the others out of the sync. Otherwise correct the one that is wrong.";

export default defineRule({
  id: "target-address-invalid",
  severity: "warning",
  harm: "mail",
  title: "Target address is not valid",
  when: "An SMTP `targetAddress` is malformed, or two objects have the same one.",
  effect: "The object may fail to synchronise, or mail to it may not be forwarded.",
  usualCause: "The external address was typed by hand, or two contacts point at one person.",
  remedy: `Correct a malformed one to SMTP: and one well-formed address. For a shared one: ${SHARED}`,
  recipes: ["set-attribute", "leave-out"],
  action: "Correct the target addresses",
  source: SOURCES.prepare,
  check({ predictions, sharers }, raise) {
    for (const prediction of predictions) {
      const target = smtpTarget(prediction.object);
      // One that is only too long is attribute-too-long's.
      if (target === null || isWellFormed(target) || describeMalformation(target) === "is too long") continue;
      raise(prediction, {
        cause: { type: "invalid-value" },
        attribute: "targetAddress",
        value: prediction.object.targetAddress,
        message: `The target address ${quote(target)} ${describeMalformation(target)}, so the object may fail to synchronise or forward mail.`,
        advice: ADVICE,
      });
    }
    const conflicts = findConflicts(sharers, ({ object }, visit) => visit(smtpTarget(object)));
    for (const conflict of conflicts.filter(({ name }) => isWellFormed(name))) {
      for (const prediction of conflict.parties) {
        raise(prediction, {
          attribute: "targetAddress",
          value: prediction.object.targetAddress,
          about: conflict.name,
          cause: conflict,
          message: `${quote(conflict.name)} is also the target address of ${others(conflict, prediction)}. It must be unique, so the sync may report an error.`,
          advice: SHARED,
        });
      }
    }
  },
});
