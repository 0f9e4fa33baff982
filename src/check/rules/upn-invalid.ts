import { quote } from "../../common/text.js";
import { findUpnFault } from "../../directory/upn.js";
import { keepsSignIn } from "../../result/prediction.js";
import { defineRule } from "../rule.js";
import { SOURCES } from "../shared/sources.js";
import { FALLBACK_ASSUMPTIONS, mindingCloud, signsInAs } from "../shared/upn-wording.js";

const ADVICE =
  "Set a sign-in name of unaccented letters, digits and ' . - _ ! # ^ ~, with at most 64 characters before the @ and 48 after.";

export default defineRule({
  id: "upn-invalid",
  severity: "error",
  harm: "sign-in",
  title: "Sign-in name is not valid",
  when: "The sign-in name has a character that Entra ID refuses, is not of the form `name@domain`, or is [too long](model.md#first-sync).",
  effect:
    "The user signs in with their nickname at the onmicrosoft.com domain. Other Microsoft articles say that the object fails to synchronise, or that the character becomes an underscore.",
  usualCause: "An accent, a pasted space or invisible character, or a name that is too long.",
  remedy: ADVICE,
  recipes: ["set-upn"],
  action: "Correct the invalid sign-in names",
  source: SOURCES.prepare,
  restsOn: [...FALLBACK_ASSUMPTIONS, "long-upn-falls-back"],
  piecewise: true,
  check({ predictions, model }, raise) {
    for (const prediction of predictions) {
      const { signIn, signInFault } = prediction;
      if (signInFault !== "invalid" || signIn === null) continue;
      raise(prediction, {
        cause: { type: "invalid-value" },
        attribute: model.signIn.name,
        value: signIn,
        message: `${quote(signIn)} ${findUpnFault(signIn)?.description}, so ${signsInAs(prediction)}.${keepsSignIn(prediction) ? "" : " Microsoft also says that such a user may fail to synchronise."}`,
        advice: mindingCloud(prediction, model.tenant, ADVICE),
      });
    }
  },
});
