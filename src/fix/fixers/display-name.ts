import { commonNameOf } from "../../directory/object.js";
import type { Fixer } from "../fixer.js";
import { edit } from "../fixer.js";
import { setTo } from "../operations.js";

export const displayNameFromCommonName: Fixer = {
  rules: ["display-name-blank"],
  tier: "safe",
  suggest({ prediction: { object } }) {
    const name = commonNameOf(object)?.trim();
    return name ? edit("fills the blank display name with the common name", setTo(object, "displayName", name)) : [];
  },
};
