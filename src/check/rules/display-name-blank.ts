import { quote } from "../../common/text.js";
import { commonNameOf } from "../../directory/object.js";
import { defineRule } from "../rule.js";
import { SOURCES } from "../shared/sources.js";

const ADVICE = "Set displayName to the name that the address book should show.";

export default defineRule({
  id: "display-name-blank",
  severity: "warning",
  harm: "minor",
  title: "Display name is blank",
  when: "`displayName` is only white space. It is info where the attribute is not set.",
  effect:
    "A display name of only white space is refused. A missing one is replaced by the common name, which is only info.",
  usualCause: "The account was made by a script.",
  remedy: ADVICE,
  recipes: ["set-attribute"],
  action: "Fill in the blank display names",
  source: SOURCES.prepare,
  piecewise: true,
  check({ predictions }, raise) {
    for (const prediction of predictions) {
      const { object } = prediction;
      const { displayName } = object;
      if (displayName?.trim() || !object.source.has.has("displayName") || object.lost.includes("displayName")) continue;
      const commonName = commonNameOf(object);
      raise(prediction, {
        cause: { type: "missing-value" },
        attribute: "displayName",
        value: displayName,
        severity: displayName === null ? "info" : "warning",
        message:
          displayName === null
            ? `There is no displayName, so the cloud will show the common name${commonName === null ? "" : `, ${quote(commonName)}`}.`
            : "displayName holds only white space, which the cloud does not accept.",
        advice: ADVICE,
      });
    }
  },
});
