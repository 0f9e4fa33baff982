import { describeCharacter, quote } from "../../common/text.js";
import { isLinked } from "../../result/match.js";
import { defineRule } from "../rule.js";
import { SOURCES } from "../shared/sources.js";

const LONGEST = 20;
const ADVICE = "Give the user a valid sign-in name, which makes the account name harmless, or rename the account.";

export default defineRule({
  id: "account-name-invalid",
  severity: "warning",
  harm: "mail",
  title: "Account name is not valid",
  when: "`sAMAccountName` has a character that the sync refuses or is over 20 characters, and the user has no valid sign-in name either.",
  effect:
    "A user with neither a valid UPN nor a valid sAMAccountName may not be created. With a valid UPN nothing is raised.",
  usualCause: `The name is over ${LONGEST} characters, or holds one of \\ | [ ] " , / : < > + = ; ? * '.`,
  remedy: ADVICE,
  recipes: ["set-upn"],
  action: "Give users with an invalid account name a valid sign-in name",
  source: SOURCES.prepare,
  piecewise: true,
  check({ predictions }, raise) {
    for (const prediction of predictions) {
      const { object, signInBuilt, signInUnknown, signInFault } = prediction;
      const needed = signInBuilt ? !signInUnknown : signInFault === "invalid";
      const name = object.sAMAccountName;
      if (!needed || name === null || isLinked(prediction)) continue;
      const refused = name.search(/[\\|[\]",/:<>+=;?*']/);
      if (refused < 0 && name.length <= LONGEST) continue;
      const fault =
        refused < 0
          ? `has ${name.length} characters, where the limit is ${LONGEST}`
          : `holds ${describeCharacter(name, refused)}`;
      raise(prediction, {
        cause: { type: "invalid-value" },
        attribute: "sAMAccountName",
        value: name,
        message: `${quote(name)} ${fault}, and there is no valid sign-in name to use instead, so the user may not be created.`,
        advice: ADVICE,
      });
    }
  },
});
