import { doubtAboutTakeover } from "../../check/shared/doubt.js";
import { commonNameOf } from "../../directory/object.js";
import { takenOver } from "../../result/match.js";
import type { Fixer } from "../fixer.js";
import { edit } from "../fixer.js";
import { setTo } from "../operations.js";

export const displayNameFromCommonName: Fixer = {
  rules: ["display-name-blank"],
  tier: "safe",
  suggest({ prediction }) {
    const { object, match } = prediction;
    // Either of two that fit one cloud object may end up with it.
    if (match?.rival) return [];
    const cloudName = takenOver(prediction)?.displayName;
    if (cloudName) {
      // A name from either side would hide a doubt, or make one up.
      const why = "fills the blank display name with the cloud's, so that it stays";
      return doubtAboutTakeover(prediction) === null ? edit(why, setTo(object, "displayName", cloudName)) : [];
    }
    const name = commonNameOf(object)?.trim();
    return name ? edit("fills the blank display name with the common name", setTo(object, "displayName", name)) : [];
  },
};
