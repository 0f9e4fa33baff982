import { quote } from "../../common/text.js";
import { addressOf, domainOf, isSmtp } from "../../directory/address.js";
import { canBeOurs } from "../../directory/deliverable.js";
import { forwardsTo } from "../../directory/object.js";
import { isUnverified } from "../../directory/tenant.js";
import type { Prediction } from "../../result/prediction.js";
import type { Severity } from "../../result/rule-description.js";
import { defineRule } from "../rule.js";
import { aboutAddress, discardsOf, leaveFor, unlessTarget } from "../shared/discards.js";
import { domainAdvice, unverifiedDomain } from "../shared/domain-advice.js";
import { SOURCES } from "../shared/sources.js";

const LEAVE = "leave the address while it is the targetAddress, to which the mail is sent on";

export default defineRule({
  id: "address-unverified-domain",
  severity: "warning",
  harm: "mail",
  title: "Address domain is not verified",
  when: "An address is discarded because its domain is not verified. It is info for an unlicensed user, who keeps the address until licensed.",
  effect:
    "A licensed user loses the address until the domain is verified. For an unlicensed user, who keeps it for now, it is info. Mail users, groups and contacts keep such addresses and raise nothing.",
  usualCause:
    "An email address policy stamps the forest's own name on everyone, or an old brand's domain was never added.",
  remedy:
    "Verify the domain if it is yours. If it is not, or can never be verified, take it out of the address policy and remove the addresses, but leave any that is a targetAddress.",
  recipes: ["verify-domain", "retire-domain", "remove-address"],
  action: "Verify the domains of these addresses",
  source: SOURCES.proxyAddresses,
  restsOn: ["mailbox-keeps-unverified"],
  piecewise: true,
  check({ predictions, forwarderOf, model: { tenant } }, raise) {
    const report = (prediction: Prediction, proxy: string, severity: Severity, outcome: string) => {
      const domain = domainOf(proxy);
      const isTarget = forwardsTo(prediction.object, addressOf(proxy));
      const forwarder = forwarderOf(prediction, proxy);
      const otherwise = isTarget ? LEAVE : forwarder ? leaveFor(forwarder) : "remove or replace the address";
      const advice = domainAdvice(domain, tenant, otherwise);
      const cause = unverifiedDomain(domain, tenant);
      raise(prediction, {
        severity,
        cause: forwarder ? { ...cause, forwarded: true } : cause,
        message: `${quote(addressOf(proxy))} is not in a verified domain, so ${outcome}.`,
        advice: canBeOurs(domain, tenant) ? advice : unlessTarget(prediction, proxy, advice),
        ...aboutAddress(prediction, proxy),
      });
    };
    for (const [prediction, proxy] of discardsOf(predictions, "unverified-domain")) {
      report(prediction, proxy, "warning", "the cloud will discard it");
    }
    for (const prediction of predictions) {
      if (prediction.recipientType !== "unlicensed") continue;
      const outcome = prediction.assumptions.includes("mailbox-keeps-unverified")
        ? "the user loses it once licensed, or sooner: Microsoft's pages disagree on whether an on-premises mailbox keeps it"
        : "the user keeps it only until licensed";
      for (const proxy of prediction.kept) {
        if (isSmtp(proxy) && isUnverified(domainOf(proxy), tenant)) report(prediction, proxy, "info", outcome);
      }
    }
  },
});
