import { quote } from "../../common/text.js";
import { named } from "../../directory/object.js";
import { bestName } from "../../directory/person-name.js";
import { takenOver } from "../../result/match.js";
import { defineRule } from "../rule.js";
import { cloudCause, takesOver } from "../shared/cloud-wording.js";
import { isDoubtful, isSecondAccount, STOP_MATCH } from "../shared/doubt.js";
import { SOURCES } from "../shared/sources.js";

const ADVICE = `Find out whether the cloud account is this account's own. If so, nothing needs doing. If not, ${STOP_MATCH}.`;

export default defineRule({
  id: "match-doubtful",
  severity: "warning",
  harm: "others",
  title: "Match may be with somebody else",
  when: "A user is matched to a cloud user by address or UPN, and their display names disagree: John Smith and Jane Smith do, Ann Lee and Ann Marie Lee do not. Or a second account, such as `adm-alee`, is matched by its owner's address.",
  effect: "This person gets the other's mailbox and files and, with password hash sync, the other loses the account.",
  usualCause:
    "Namesakes share an initial and a surname, as after a merger; or somebody has married, or uses a short name.",
  remedy: ADVICE,
  recipes: ["leave-out", "set-upn", "set-primary"],
  action: "Check that these matches are with the right person",
  source: SOURCES.existingTenant,
  restsOn: ["match-order"],
  piecewise: true,
  check({ predictions }, raise) {
    for (const prediction of predictions) {
      const target = takenOver(prediction);
      if (!target || !(isDoubtful(prediction) || isSecondAccount(prediction))) continue;
      const name = bestName(prediction.object);
      const namesake = prediction.match?.namesake;
      const doubt = isDoubtful(prediction)
        ? `this account is called ${quote(name)}`
        : `${quote(prediction.object.sAMAccountName)} looks like a second account, with its owner's address${namesake ? `, and ${named(namesake)} will get a new one` : ""}`;
      raise(prediction, {
        cause: cloudCause("match-doubtful", target),
        attribute: "displayName",
        value: name,
        about: target.id,
        message: `${takesOver(prediction, target)}, but ${doubt}. It may be somebody else's mailbox.`,
        advice: ADVICE,
      });
    }
  },
});
