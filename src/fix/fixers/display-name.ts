import { commonNameOf } from "../../directory/object.js";
import type { Fixer } from "../fixer.js";
import { setTo } from "../operations.js";

export const displayNameFromCommonName: Fixer = {
  why: "fills the blank display name with the common name",
  rules: ["display-name-blank"],
  maybeSafe: true,
  suggest({ prediction: { object } }) {
    const displayName = commonNameOf(object)?.trim();
    return displayName ? setTo(object, "displayName", displayName) : [];
  },
};
