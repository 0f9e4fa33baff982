import { quote } from "../../common/text.js";
import type { Assumption } from "../../result/assumptions.js";
import { NICKNAME_ASSUMPTIONS } from "../../result/assumptions.js";
import type { Prediction } from "../../result/prediction.js";
import { hasDigits } from "../../result/prediction.js";

/** What a replacement UPN can rest on. */
export const FALLBACK_ASSUMPTIONS: readonly Assumption[] = [
  "upn-from-account-name",
  "fallback-upn-digits",
  ...NICKNAME_ASSUMPTIONS,
];

export function cloudName(prediction: Prediction, value: "upn" | "moera" | "mail"): string {
  return describeName(prediction[value], hasDigits(prediction, value));
}

export function describeName(name: string | null, randomDigits: boolean): string {
  return randomDigits ? `${quote(name)} (four random digits)` : quote(name);
}

export function signsInAs(prediction: Prediction): string {
  return prediction.upn === null
    ? "no sign-in name can be predicted"
    : `the user will sign in as ${cloudName(prediction, "upn")}`;
}
