import { quote } from "../../common/text.js";
import { anchorAttribute, immutableId, sourceAnchor } from "../../directory/object.js";
import { takenOver } from "../../result/match.js";
import type { Prediction } from "../../result/prediction.js";
import { defineRule } from "../rule.js";
import { cloudWho } from "../shared/cloud-wording.js";
import { findConflicts, others, whoAmong } from "../shared/conflicts.js";
import { SOURCES } from "../shared/sources.js";

const ADVICE =
  "Keep the anchor on the object that owns the cloud account. Clear it on the others, or take them out of scope.";

/** It is linked by this anchor, and more than the order of the export says so. */
function ownsAnchor({ object, match }: Prediction): boolean {
  return (
    match?.type === "linked" && match.assumptions.length === 0 && match.target?.immutableId === immutableId(object)
  );
}

export default defineRule({
  id: "anchor-duplicate",
  severity: "error",
  harm: "mail",
  title: "Source anchor is shared",
  when: "Two objects have the same source anchor: `mS-DS-ConsistencyGuid`, or `objectGUID` where that is empty.",
  effect: "Both objects point at one cloud object, so only one of them can synchronise.",
  usualCause: "A migration or copy carried mS-DS-ConsistencyGuid over while the original is still in scope.",
  remedy: ADVICE,
  recipes: ["clear-attribute", "leave-out"],
  action: "Give each object its own source anchor",
  source: SOURCES.anchor,
  check({ predictions }, raise) {
    // An id is unique, so where each anchor is its object's id, none is shared.
    if (predictions.every(({ object }) => sourceAnchor(object) === object.id)) return;
    for (const conflict of findConflicts(predictions, ({ object }, visit) => visit(sourceAnchor(object)))) {
      const owner = conflict.parties.find(ownsAnchor);
      const advice = owner
        ? `By the tenant export, the cloud account is that of ${whoAmong(owner, conflict.parties)}. ${ADVICE}`
        : ADVICE;
      const [target] = conflict.parties.flatMap((party) => (party.match?.by === "anchor" && takenOver(party)) || []);
      const race = target ? ` Whichever the sync meets first will take over ${cloudWho(target)}.` : "";
      for (const prediction of conflict.parties) {
        const { object } = prediction;
        raise(prediction, {
          attribute: anchorAttribute(object),
          value: conflict.name,
          about: conflict.name,
          cause: conflict,
          message: `The immutable ID ${quote(immutableId(object))} is also that of ${others(conflict, prediction)}, so only one of them can synchronise.${race}`,
          advice,
        });
      }
    }
  },
});
