import type { CheckedDirectory } from "../../check/checked-directory.js";
import { TENANT_RULES } from "../../check/rule-list.js";
import { doubtAboutTakeover } from "../../check/shared/doubt.js";
import { quote } from "../../common/text.js";
import { labelOf } from "../../directory/object.js";
import { spokenName } from "../../directory/person-name.js";
import { isLinked, pairedObject } from "../../result/match.js";
import type { Prediction } from "../../result/prediction.js";
import type { RowFault } from "../../result/reviewed-plan.js";
import { rematchWords } from "../proof/rematch.js";
import type { SecondAudit } from "../second-audit.js";
import type { BoundRow } from "./bind-rows.js";
import { faultIn } from "./row-fault.js";

/** Rows that were made from the tenant's values, and cannot be proved without them. */
export function rowsWithoutTenant(rows: readonly BoundRow[], { matching }: CheckedDirectory): RowFault[] {
  const needsTenant = (id: string) => TENANT_RULES.some(({ description }) => description.id === id);
  return rows
    .filter(({ rules }) => matching === null && rules.some(needsTenant))
    .map((row) => faultIn(row, "the row was made with --tenant. Pass that again, with a fresh export of the tenant"));
}

/** Rows that cause or stop a match, where the person who said yes cannot have known it. */
export function* unannouncedRematches(
  rowsOf: ReadonlyMap<string, readonly BoundRow[]>,
  checked: CheckedDirectory,
  audit: SecondAudit,
): Generator<RowFault> {
  for (const [position, after] of checked.matching ? audit.predictions.entries() : []) {
    const before = checked.predictions[position] ?? after;
    const rows = rowsOf.get(after.object.id);
    // One that has no rows can only have gained or lost through a rival's, which are judged here too.
    if (!rows || before.match?.target === after.match?.target) continue;
    if (isLinked(before)) {
      for (const row of rows)
        yield faultIn(
          row,
          "only its names link the object to its cloud object, so a change to those cannot be proved. Export the anchors too",
        );
      continue;
    }
    const words = rematchWords(before, after);
    if (rows.some(({ writtenWhy }) => writtenWhy.includes(words))) continue;
    if (rows.some(({ isEdited }) => isEdited) && isPlainlyMeant(before, after)) continue;
    const rival = after.match?.blockedBy === "taken" ? after.match.rival : null;
    const fault = rival
      ? `it leads to the same cloud object as ${quote(labelOf(rival))}, and only one can have that. Set the rows of one to no`
      : `it changes the match, which the row does not say. If that is meant, put this in its why: ${words}`;
    for (const row of rows.filter(({ attribute }) => attribute !== "displayName" && attribute !== "mailNickname"))
      yield faultIn(row, fault);
  }
}

/** A typed row may end a match that is blocked or in doubt, and make one between namesakes. */
function isPlainlyMeant(before: Prediction, after: Prediction): boolean {
  if (pairedObject(before) && doubtAboutTakeover(before) === null) return false;
  const target = after.match?.target;
  return (
    !target || (target.displayName !== null && spokenName(after.object) !== null && doubtAboutTakeover(after) === null)
  );
}
