import { listOf, quote } from "../../common/text.js";
import { isAdminAccount, isServiceAccount } from "../../directory/admin-account.js";
import { partnersOf } from "../../directory/identity.js";
import { matchedAttribute } from "../../directory/join-keys.js";
import { valuesNamed } from "../../directory/named-attribute.js";
import type { DirectoryObject } from "../../directory/object.js";
import { named } from "../../directory/object.js";
import { haveOneName } from "../../directory/person-name.js";
import { placed } from "../../result/skipped.js";
import { defineRule } from "../rule.js";
import { SOURCES } from "../shared/sources.js";

const ADVICE =
  "Find out whether they are one person. If not, give one of them a value of its own before they first synchronise together: Connect keeps a join that it has made.";

const isSecondAccount = (user: DirectoryObject) => isAdminAccount(user) || isServiceAccount(user);

function isStranger(lead: DirectoryObject, partner: DirectoryObject): boolean {
  if (partner.kind !== "user") return false;
  return haveOneName(lead, partner) === false || (isSecondAccount(lead) && !isSecondAccount(partner));
}

export default defineRule({
  id: "join-doubtful",
  severity: "warning",
  harm: "others",
  title: "Users who may be different people will be joined",
  when: "Users are joined on `mail` or another attribute, and their names differ, or the account that supplies the sign-in name looks like an admin or service account.",
  effect: "Two people share one cloud account: one signs in to it, and it may get the other's addresses.",
  usualCause:
    "Two companies numbered their staff from 1, a surname has changed, or a second account carries its owner's mail.",
  remedy: ADVICE,
  recipes: ["set-attribute"],
  action: "Check the joins between users who may be different people",
  source: SOURCES.topologies,
  piecewise: true,
  check({ predictions, model }, raise) {
    const attribute = matchedAttribute(model.topology.matchUsers);
    for (const prediction of attribute ? predictions : []) {
      const { join } = prediction.object;
      if (!join || !attribute) continue;
      const strangers = partnersOf(prediction.object).filter((partner) => isStranger(join.lead, partner));
      if (strangers.length === 0) continue;
      const [value = null] = valuesNamed(join.lead, attribute);
      raise(prediction, {
        cause: { type: "join" },
        attribute: attribute.name,
        value,
        message: `${attribute.name} ${quote(value)} joins ${named(join.lead)} to ${listOf(strangers.map((one) => `${named(one)}, ${placed(one)}`))}. They will be one cloud user, who signs in as the first.`,
        advice: ADVICE,
      });
    }
  },
});
