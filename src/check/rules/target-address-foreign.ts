import { quote } from "../../common/text.js";
import { domainOf } from "../../directory/address.js";
import { smtpTarget } from "../../directory/object.js";
import { defineRule } from "../rule.js";
import { targetTenantOf } from "../shared/other-tenant.js";
import { SOURCES } from "../shared/sources.js";

const ADVICE =
  "Leave it, and the same address in proxyAddresses, while the mailbox is in that tenant. Once the mailbox has moved here, point targetAddress at its address in this tenant's routing domain.";

export default defineRule({
  id: "target-address-foreign",
  severity: "info",
  harm: "none",
  title: "Mail is routed to another tenant",
  when: "`targetAddress` is in another tenant's `onmicrosoft.com` domain. This breaks no rule of Microsoft's, whose page only describes the attribute.",
  effect: "On-premises Exchange sends this object's mail to the other tenant, whatever mailbox it gets in this one.",
  usualCause:
    "The forest is or was in a hybrid with another tenant, as after a merger, or a contact stands for somebody there.",
  remedy: ADVICE,
  recipes: ["set-attribute"],
  action: "Check the mail that is routed to another tenant",
  source: SOURCES.prepare,
  piecewise: true,
  check({ predictions, model: { tenant } }, raise) {
    for (const prediction of predictions) {
      const { object } = prediction;
      const target = smtpTarget(object)?.trim();
      if (!target || targetTenantOf(object, tenant) === null) continue;
      raise(prediction, {
        cause: { type: "foreign-target", domain: domainOf(target) },
        attribute: "targetAddress",
        value: object.targetAddress,
        message: `The target address ${quote(target)} is in another tenant than ${tenant.initialDomain}, so mail is routed there.`,
        advice: object.kind === "user" ? ADVICE : "Nothing needs doing, unless the recipient has left that tenant.",
      });
    }
  },
});
