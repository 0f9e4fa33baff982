import type { Finding } from "../../check/rule.js";
import { sameName } from "../../common/text.js";
import { domainOf, localPartOf } from "../../directory/address.js";
import { isValidUpn } from "../../predict/upn-syntax.js";
import type { Prediction } from "../../result/prediction.js";
import { onPremisesPrimary } from "../../result/prediction.js";
import type { Fixer } from "../fixer.js";
import { transliterate } from "./accents.js";

export const mapSuffix: Fixer = {
  why: "moves the UPN to the mapped suffix",
  rules: ["upn-unverified-suffix"],
  suggest({ prediction: { signIn }, findings: [finding], suffixes }) {
    const suffix = suffixes.get(finding?.domain ?? "");
    if (suffix === undefined || signIn === null) return null;
    const userPrincipalName = transliterate(`${localPartOf(signIn.trim())}@${suffix}`);
    return isValidUpn(userPrincipalName) ? { userPrincipalName } : null;
  },
};

export const upnFromPrimary: Fixer = {
  why: "makes the verified primary address the UPN",
  rules: ["upn-unverified-suffix", "upn-invalid", "upn-missing", "upn-duplicate", "upn-address-conflict"],
  suggest({ prediction, findings, model: { tenant } }) {
    const { mail, primarySource } = prediction;
    if (mail === null || primarySource !== "on-premises" || !isValidUpn(mail)) return null;
    if (!tenant.verified.has(domainOf(mail)) || domainOf(mail) === tenant.routingDomain) return null;
    return findings.some((finding) => callsForMove(finding, prediction)) ? { userPrincipalName: mail } : null;
  },
};

/** The holder of a shared UPN keeps it, unless it is the primary address of another party, who cannot move. */
function callsForMove({ rule, conflict, attribute }: Finding, prediction: Prediction): boolean {
  if (attribute !== "userPrincipalName") return false;
  if (rule.id !== "upn-duplicate" || !conflict || !sameName(prediction.upn, conflict.name)) return true;
  return conflict.parties.some(
    (party) => party.object.id !== prediction.object.id && sameName(onPremisesPrimary(party), conflict.name),
  );
}
