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

export function cloudName(name: string | null): string {
  return hasDigits(name) ? `${quote(name)} (four random digits)` : quote(name);
}

export function signsInAs({ upn }: Prediction): string {
  return upn === null ? "no sign-in name can be predicted" : `the user will sign in as ${cloudName(upn)}`;
}
