import { sameName } from "../../common/text.js";
import { domainOf, localPartOf } from "../../directory/address.js";
import { lacksAddresses } from "../../directory/object.js";
import { isOwnDomain } from "../../directory/tenant.js";
import { isValidUpn } from "../../directory/upn.js";
import { unverifiedDomainOf } from "../../result/cause.js";
import type { Finding } from "../../result/finding.js";
import type { Prediction } from "../../result/prediction.js";
import { onPremisesPrimary } from "../../result/prediction.js";
import type { Fixer } from "../fixer.js";
import { setTo } from "../operations.js";
import { transliterate } from "./accents.js";

export const mapSuffix: Fixer = {
  why: "moves the UPN to the mapped suffix",
  rules: ["upn-unverified-suffix"],
  suggest({ prediction: { object, signIn }, findings: [finding], suffixes }) {
    const suffix = suffixes.get((finding && unverifiedDomainOf(finding)) ?? "");
    if (suffix === undefined || signIn === null) return [];
    const userPrincipalName = transliterate(`${localPartOf(signIn.trim())}@${suffix}`);
    return isValidUpn(userPrincipalName) ? setTo(object, "userPrincipalName", userPrincipalName) : [];
  },
};

export const upnFromPrimary: Fixer = {
  why: "makes the verified primary address the UPN",
  rules: ["upn-unverified-suffix", "upn-invalid", "upn-missing", "upn-duplicate", "upn-address-conflict"],
  suggest({ prediction, findings, model: { tenant } }) {
    const { object, mail, primarySource } = prediction;
    if (mail === null || primarySource !== "on-premises" || !isValidUpn(mail)) return [];
    // Where the export shows no aliases, the name may be one of somebody else's.
    if (lacksAddresses(object) || !isOwnDomain(domainOf(mail), tenant)) return [];
    return findings.some((finding) => callsForMove(finding, prediction))
      ? setTo(object, "userPrincipalName", mail)
      : [];
  },
};

/** The holder of a shared UPN keeps it, unless it is the primary address of another party, who cannot move. */
function callsForMove({ rule, cause, attribute }: Finding, prediction: Prediction): boolean {
  if (attribute !== "userPrincipalName") return false;
  if (rule.id !== "upn-duplicate" || cause.type !== "conflict" || !sameName(prediction.upn, cause.name)) return true;
  return cause.parties.some(
    (party) => party.object.id !== prediction.object.id && sameName(onPremisesPrimary(party), cause.name),
  );
}
