import { quote } from "../../common/text.js";
import { defineRule } from "../rule.js";
import { SOURCES } from "../shared/sources.js";
import { mindingCloud, signsInAs } from "../shared/upn-wording.js";

export default defineRule({
  id: "upn-missing",
  severity: "warning",
  harm: "sign-in",
  title: "No sign-in name",
  when: "The user has no sign-in name, so the sync builds one from `sAMAccountName`.",
  effect: "The sync builds one from the account name and the Active Directory domain, which is seldom verified.",
  usualCause: "The account was made by a script or a migration tool, or the export left the attribute out.",
  remedy: "Set a UPN in a verified domain, best the same as the primary address.",
  recipes: ["set-upn"],
  action: "Give every user a sign-in name",
  source: SOURCES.prepare,
  restsOn: ["upn-from-account-name"],
  piecewise: true,
  check({ predictions, model: { tenant, signIn: attribute } }, raise) {
    for (const prediction of predictions) {
      const { signIn, signInBuilt, signInUnknown } = prediction;
      if (!signInBuilt) continue;
      const built =
        signIn === null ? "there is no account name either" : `the sync builds ${quote(signIn)} from the account name`;
      const opening = signInUnknown
        ? `The export has no ${attribute.name}. If the directory has none either,`
        : `There is no ${attribute.name}, ${signIn === null ? "and" : "so"}`;
      raise(prediction, {
        cause: { type: signInUnknown ? "not-exported" : "missing-value" },
        attribute: attribute.name,
        value: null,
        message: `${opening} ${built}, and ${signsInAs(prediction)}.`,
        advice: signInUnknown
          ? `No object in this export has ${attribute.name}. Export again with it, or set it if it is really empty.`
          : mindingCloud(
              prediction,
              tenant,
              `Set ${attribute.name} to a name in a verified domain, best the user's primary address.`,
            ),
      });
    }
  },
});
