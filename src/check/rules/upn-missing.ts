import { quote } from "../../common/text.js";
import { defineRule } from "../rule.js";
import { SOURCES } from "../shared/sources.js";
import { signsInAs } from "../shared/upn-wording.js";

export default defineRule({
  id: "upn-missing",
  severity: "warning",
  title: "No sign-in name",
  when: "There is none, so one is built from the account name.",
  effect: "The sync builds one from the account name and the Active Directory domain, which is seldom verified.",
  usualCause: "The account was made by a script or a migration tool, or the export left the attribute out.",
  remedy: "Set a UPN in a verified domain, best the same as the primary address.",
  action: "Give every user a sign-in name",
  source: SOURCES.prepare,
  restsOn: ["upn-from-account-name"],
  check({ predictions, model: { signIn: attribute } }, raise) {
    for (const prediction of predictions) {
      const { signIn, signInBuilt, object } = prediction;
      if (!signInBuilt) continue;
      const built = signIn === null ? "" : ` The sync builds ${quote(signIn)} from the account name`;
      raise(prediction, {
        cause: { type: "missing-value" },
        attribute: attribute.name,
        value: null,
        message: `There is no ${attribute.name}.${built || " There is no account name either"}, and ${signsInAs(prediction)}.`,
        advice: object.source.has.has(attribute.field)
          ? `Set ${attribute.name} to a name in a verified domain, best the user's primary address.`
          : `No object in this export has ${attribute.name}. Export again with it, or set it if it is really empty.`,
      });
    }
  },
});
