import { describeCharacter, quote } from "../../common/text.js";
import { hasMisplacedDot } from "../../directory/address.js";
import { findSymbol, toCloudNickname } from "../../directory/nickname.js";
import { defineRule } from "../rule.js";
import { SOURCES } from "../shared/sources.js";

const ADVICE = "Set a mailNickname of unaccented letters, digits, hyphens and single inner dots.";

export default defineRule({
  id: "nickname-invalid",
  severity: "warning",
  harm: "minor",
  title: "Nickname is not valid",
  when: `\`mailNickname\` has an accent, a space, a leading, trailing or doubled dot, or a symbol other than \`.\`, \`-\`, \`_\` and an apostrophe. Microsoft's page forbids the leading dot, and says that invalid characters become \`_\` without listing them. The rules on dots and spaces are [Exchange's](${SOURCES.exchangeRecipient}). Exchange allows accents and more symbols; that the sync replaces those is the assumption \`nickname-characters\`.`,
  effect:
    "Such characters become underscores, in the nickname and in the onmicrosoft.com address; other addresses keep theirs. Only mailNickname is checked: a nickname taken from elsewhere is covered by that value's own rule.",
  usualCause: "mailNickname was filled from a display name or a whole address.",
  remedy: ADVICE,
  recipes: ["set-attribute"],
  action: "Correct the invalid nicknames",
  source: SOURCES.prepare,
  restsOn: ["nickname-characters"],
  piecewise: true,
  check({ predictions }, raise) {
    for (const prediction of predictions) {
      const { mailNickname } = prediction.object;
      if (mailNickname === null) continue;
      const refused = findSymbol(mailNickname, "'");
      if (refused < 0 && !hasMisplacedDot(mailNickname)) continue;
      raise(prediction, {
        cause: { type: "invalid-value" },
        attribute: "mailNickname",
        value: mailNickname,
        message:
          refused < 0
            ? `${quote(mailNickname)} has a leading, trailing or doubled dot. The cloud may refuse or alter it.`
            : `${quote(mailNickname)} holds ${describeCharacter(mailNickname, refused)}, so the cloud nickname will be ${quote(prediction.nickname ?? toCloudNickname(mailNickname))}.`,
        advice: ADVICE,
      });
    }
  },
});
