import { quote } from "../../common/text.js";
import { defineRule } from "../rule.js";
import { findConflicts, others } from "../shared/conflicts.js";
import { withKeeper } from "../shared/keeper.js";
import { keeperAdvice } from "../shared/keeper-wording.js";
import { SOURCES } from "../shared/sources.js";
import { signsInAs } from "../shared/upn-wording.js";

export default defineRule({
  id: "upn-duplicate",
  severity: "error",
  harm: "sign-in",
  title: "Sign-in name is shared",
  when: "Two users have the same sign-in name.",
  effect:
    "The first user to synchronise keeps it. Each later one gets four random digits and the onmicrosoft.com domain.",
  usualCause: "An account was copied or migrated, a placeholder was never replaced, or two forests use one suffix.",
  remedy:
    "Leave the sign-in name with one user, and give the others their own. Each finding says who, where the directory shows it.",
  recipes: ["set-upn"],
  action: "Give each user their own sign-in name",
  source: SOURCES.duplicates,
  restsOn: ["upn-from-account-name"],
  check({ sharers, model }, raise) {
    const conflicts = findConflicts(sharers, ({ signIn, signInBuilt }, visit) => {
      // An account name whose domain is unknown may well be in another domain than its namesake.
      if (!signInBuilt || signIn?.includes("@")) visit(signIn);
    });
    for (const conflict of conflicts.map((shared) => withKeeper(shared))) {
      const advice = keeperAdvice(conflict, "give the others sign-in names of their own");
      for (const prediction of conflict.parties) {
        const { signIn, signInFault, cloudObject } = prediction;
        const outcome =
          signInFault !== null
            ? "None of them can use it:"
            : cloudObject
              ? "Only its holder keeps it:"
              : "Only the first to synchronise keeps it. In the export's order,";
        raise(prediction, {
          attribute: model.signIn.name,
          value: signIn,
          about: conflict.name,
          cause: conflict,
          message: `${quote(signIn)} is also the sign-in name of ${others(conflict, prediction)}. ${outcome} ${signsInAs(prediction)}.`,
          advice,
        });
      }
    }
  },
});
