import { quote } from "../../common/text.js";
import { domainOf } from "../../directory/address.js";
import { defineRule } from "../rule.js";
import { domainAdvice, unverifiedDomain } from "../shared/domain-advice.js";
import { SOURCES } from "../shared/sources.js";
import { FALLBACK_ASSUMPTIONS, mindingCloud, signsInAs } from "../shared/upn-wording.js";

export default defineRule({
  id: "upn-unverified-suffix",
  severity: "error",
  harm: "sign-in",
  title: "Sign-in domain is not verified",
  when: "The sign-in name's suffix, the part after the `@`, is not a verified domain.",
  effect: "The user signs in with their nickname at the onmicrosoft.com domain, not with the name they know.",
  usualCause:
    "The forest's own name, such as corp.local, is the UPN suffix; or a domain or subdomain was never added to the tenant.",
  remedy:
    "Verify the domain if it is yours, or add it if it is a subdomain of a verified one. Otherwise change the suffix: fix --unsafe-fixes uses the primary address, and --map-suffix covers users without one.",
  recipes: ["verify-domain", "set-upn"],
  action: "Give these users a verified UPN suffix",
  source: SOURCES.upn,
  restsOn: FALLBACK_ASSUMPTIONS,
  piecewise: true,
  check({ predictions, model: { tenant, signIn: attribute } }, raise) {
    for (const prediction of predictions) {
      const { signIn, signInFault, signInUnknown } = prediction;
      if (signInFault === null || signIn === null || signInUnknown) continue;
      // A stray character in the suffix is upn-invalid's to report; the domain that was meant may be verified.
      const domain = domainOf(signIn).replace(/[\s\p{Cf}]/gu, "");
      if (!/^[a-z0-9._-]{1,253}$/.test(domain) || tenant.verified.has(domain)) continue;
      raise(prediction, {
        attribute: attribute.name,
        value: signIn,
        cause: unverifiedDomain(domain, tenant),
        message: `The suffix of ${quote(signIn)} is not a verified domain, so ${signsInAs(prediction)}.`,
        advice: mindingCloud(
          prediction,
          tenant,
          domainAdvice(domain, tenant, "give the user a sign-in name in a verified domain"),
        ),
      });
    }
  },
});
