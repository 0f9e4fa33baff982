import { groupBy } from "../../common/collections.js";
import { listSome, quote } from "../../common/text.js";
import { domainOfObject } from "../../directory/forest.js";
import { leadOf } from "../../directory/identity.js";
import { joinValues } from "../../directory/join-keys.js";
import { valuesNamed } from "../../directory/named-attribute.js";
import type { DirectoryObject } from "../../directory/object.js";
import { immutableId, named } from "../../directory/object.js";
import type { Cause } from "../../result/cause.js";
import type { Prediction } from "../../result/prediction.js";
import type { Ambiguity } from "../../result/topology.js";
import { defineRule } from "../rule.js";
import { SOURCES } from "../shared/sources.js";

const MOST_NAMED = 3;
const ADVICE =
  "Leave the value on one user of that forest. Give each of the others a value of its own, or move it out of the synchronised OUs. Do not filter it or clear the value: that can stop an account from synchronising.";
const BY_SID =
  "Leave one mailbox or account of that forest linked to this master account. Link each of the others to its own, or move it out of the synchronised OUs.";
const BY_ANCHOR = "Settle anchor-duplicate: leave the anchor on one user of that forest.";
const OTHER_FORESTS = " If their domains are separate forests, say so with --forest instead.";

/** A fix that is being tried may have taken the value from it. */
function hasChanged({ object }: Prediction, { attributes, value }: Ambiguity, originals: Map<string, DirectoryObject>) {
  const attribute = attributes.get(object.id);
  const has = (user: DirectoryObject | undefined) =>
    !!user && !!attribute && joinValues(user, attribute).includes(value);
  return has(originals.get(object.id)) && !has(leadOf(object));
}

function summarise(rivals: readonly DirectoryObject[]) {
  return {
    byId: new Map(rivals.map((rival) => [rival.id, rival])),
    all: listSome(rivals.map(named), MOST_NAMED),
    spansDomains: new Set(rivals.map(domainOfObject)).size > 1,
  };
}

/** A fix's proof checks a few of a crowd at a time, and must not go through all of it each time. */
const summaries = new WeakMap<Ambiguity, ReturnType<typeof summarise>>();

export default defineRule({
  id: "join-ambiguous",
  severity: "error",
  harm: "mail",
  title: "Two users of one forest would be joined",
  when: "Two users of one forest have the same value in the attribute that `--match-users` joins on; or they share a source anchor with each other and with a user of another forest.",
  effect:
    "An identity takes one object from each forest, so the sync reports an error. The prediction joins neither of them; Connect may instead keep the one that it met first.",
  usualCause:
    "An admin account carries its owner's mail or employee ID, or two linked mailboxes have one master account.",
  remedy: ADVICE,
  recipes: ["set-attribute", "leave-out"],
  action: "Leave each matching value on one user of a forest",
  source: SOURCES.provisioning,
  check({ predictions, model: { joins, topology } }, raise) {
    if (joins.ambiguous.size === 0) return;
    for (const [ambiguity, told] of groupBy(predictions, ({ object }) => joins.ambiguous.get(object.id))) {
      if (!ambiguity) continue;
      const whole = summaries.get(ambiguity) ?? summarise(ambiguity.rivals);
      summaries.set(ambiguity, whole);
      const changed = new Set(
        told.filter((one) => hasChanged(one, ambiguity, whole.byId)).map(({ object }) => object.id),
      );
      const rivals = changed.size === 0 ? ambiguity.rivals : ambiguity.rivals.filter(({ id }) => !changed.has(id));
      const parties = rivals.length > 1 ? told.filter(({ object }) => !changed.has(object.id)) : [];
      const cause: Cause = parties.length > 1 ? { type: "conflict", name: ambiguity.value, parties } : { type: "join" };
      const { all, spansDomains } = changed.size === 0 ? whole : summarise(rivals);
      const { matchUsers } = topology;
      const advice =
        (matchUsers === "sid" ? BY_SID : matchUsers === "once" ? BY_ANCHOR : ADVICE) +
        (spansDomains ? OTHER_FORESTS : "");
      for (const prediction of parties) {
        const user = leadOf(prediction.object);
        const attribute = ambiguity.attributes.get(user.id);
        const value = (attribute && valuesNamed(user, attribute)[0]) ?? ambiguity.value;
        raise(prediction, {
          cause,
          attribute: attribute?.name ?? "",
          value,
          about: ambiguity.value,
          assumed: true,
          message: `${matchUsers === "once" ? `The immutable ID ${quote(immutableId(user))}` : quote(value)} would join ${all}, which are in one forest. The sync reports that as an error, and this prediction joins ${rivals.length > 2 ? "none" : "neither"} of them.`,
          advice,
        });
      }
    }
  },
});
