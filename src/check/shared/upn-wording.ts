import { quote } from "../../common/text.js";
import { domainOf } from "../../directory/address.js";
import type { Tenant } from "../../directory/tenant.js";
import { isOwnDomain } from "../../directory/tenant.js";
import type { Assumption } from "../../result/assumptions.js";
import { NICKNAME_ASSUMPTIONS } from "../../result/assumptions.js";
import type { Prediction } from "../../result/prediction.js";
import { hasDigits, isAsLastRun, keepsSignIn } from "../../result/prediction.js";
import { unlessInDoubt } from "./doubt.js";

/** What a replacement UPN can rest on. */
export const FALLBACK_ASSUMPTIONS: readonly Assumption[] = [
  "upn-from-account-name",
  "fallback-upn-digits",
  "takeover-upn-falls-back",
  ...NICKNAME_ASSUMPTIONS,
];

export function cloudName(prediction: Prediction, value: "upn" | "moera" | "mail"): string {
  return describeName(prediction[value], hasDigits(prediction, value));
}

export function describeName(name: string | null, randomDigits: boolean): string {
  return randomDigits ? `${quote(name)} (four random digits)` : quote(name);
}

export function signsInAs(prediction: Prediction): string {
  if (prediction.upn === null) return "no sign-in name can be predicted";
  const isSo = keepsSignIn(prediction) || isAsLastRun(prediction, "upn");
  return `the user ${isSo ? "signs" : "will sign"} in as ${cloudName(prediction, "upn")}`;
}

/** Advice to change a sign-in name, for a user who may have a cloud account already. */
export function mindingCloud(prediction: Prediction, tenant: Tenant, advice: string): string {
  const upn = prediction.cloudObject?.upn;
  if (!upn) return advice;
  if (!isOwnDomain(domainOf(upn), tenant))
    return `${advice} That changes the cloud sign-in name, so tell the user first.`;
  const own = `Set the sign-in name to the cloud account's, ${quote(upn)}. Any other name, or verifying its domain, changes how the user signs in.`;
  return unlessInDoubt(prediction, own);
}
