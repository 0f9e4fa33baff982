import { listOf, quote } from "../../common/text.js";
import { domainOf } from "../../directory/address.js";
import { isEnabled } from "../../directory/object.js";
import { areStrangers, spokenName } from "../../directory/person-name.js";
import { isOwnDomain } from "../../directory/tenant.js";
import type { Model } from "../../result/model.js";
import type { TenantObject } from "../../result/tenant-object.js";
import { defineRule } from "../rule.js";
import { cloudCause, cloudWho } from "../shared/cloud-wording.js";
import { lookAlikesOf } from "../shared/look-alikes.js";
import { SOURCES } from "../shared/sources.js";
import { cloudName } from "../shared/upn-wording.js";

const DISABLED =
  "This account is disabled, so a match would lock out whoever uses the cloud one: enable it first, or keep it out of the sync. ";

function adviceFor({ mail, upn, role, immutableId }: TenantObject, { tenant, cloud, signIn }: Model): string {
  const isUsable = (name: string | null) => name !== null && isOwnDomain(domainOf(name), tenant);
  const ways = [
    ...(isUsable(mail) ? [`make ${quote(mail)} the primary address`] : []),
    ...(isUsable(upn) && cloud?.features.softMatchOnUpn ? [`set ${signIn.name} to ${quote(upn)}`] : []),
  ];
  const how =
    ways.length > 0 && immutableId === null && !cloud?.features.blockSoftMatch
      ? `${ways.join(" or ")} on-premises`
      : "set the cloud user's onPremisesImmutableId to this account's immutable ID";
  const admin =
    role === null ? "" : " The cloud user is an administrator: that blocks a match, and may be why it stands apart.";
  return `If they are one person, ${how} before the first sync, and audit again; afterwards the two cannot be merged. If not, nothing needs doing.${admin}`;
}

export default defineRule({
  id: "match-missed",
  severity: "warning",
  harm: "live-account",
  title: "Second account for one person",
  when: "A user will be created as new, although one cloud-only user that nothing matches has the same display name, address, or part of the UPN before the `@`.",
  effect: "The sync makes a new, empty account beside the one with the mailbox, and never merges them.",
  usualCause: "The on-premises UPN has a suffix such as corp.local, and the account has no primary address.",
  remedy:
    "If they are one person, give the on-premises account the cloud's UPN or primary address before the first sync. A plan from fix has that as a choice.",
  recipes: ["set-upn", "set-primary"],
  action: "Pair the people who would get a second account",
  source: SOURCES.existingTenant,
  restsOn: ["cloud-value-not-exported"],
  piecewise: true,
  check({ predictions, model, paired }, raise) {
    if (model.cloud === null) return;
    for (const prediction of predictions) {
      if (prediction.match?.target !== null) continue;
      const unpaired = [...lookAlikesOf(prediction, model.cloud)].filter(([member]) => !paired.has(member));
      const [best, second] = unpaired.sort((a, b) => b[1].size - a[1].size);
      if (!best || second?.[1].size === best[1].size) continue;
      const [target, likenesses] = best;
      const doubt = areStrangers(spokenName(prediction.object), target.displayName) ? ", though the names differ" : "";
      const unless = model.cloud.lacks.size > 0 ? ", unless by a value that the tenant export lacks" : "";
      raise(prediction, {
        cause: cloudCause("match-missed", target),
        attribute: model.signIn.name,
        value: prediction.signIn,
        about: target.id,
        message: `It has the ${listOf([...likenesses])} of ${cloudWho(target)}${doubt}, but the sync will not match them${unless}. It will ${unless && "then "}make a second account, ${cloudName(prediction, "upn")}.`,
        advice:
          (target.enabled !== false && isEnabled(prediction.object) === false ? DISABLED : "") +
          adviceFor(target, model),
      });
    }
  },
});
