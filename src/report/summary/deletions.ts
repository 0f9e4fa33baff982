import { count, formatNumber, listOf } from "../../common/text.js";
import type { AnnotatedDeletion, Deletion } from "../../result/deletion.js";
import { countDeleted, countPending, deletionThreshold, stopsSync } from "../../result/deletion.js";
import type { Result } from "../../result/result.js";
import { describeSkip } from "../../result/skipped.js";
import type { ReportAction } from "../json/report.js";

export function describeDeletion({ reason, target, cloudId, fate, assumed, partner }: Deletion): string {
  const undo = target.kind === "user" ? "A user can be restored for 30 days." : `A ${target.kind} cannot be restored.`;
  if (reason === "not-in-export") {
    if (fate === "done") return `It was in the last run, and neither the export nor the tenant has it now. ${undo}`;
    return cloudId === null
      ? "It was in the last run, and is not in this export. If it was deleted on-premises, or moved to where the export does not look, the sync deletes it. An object made anew under its name gets a new, empty account."
      : "It synchronises, and is not in the export. If it was deleted on-premises, the sync deletes it or has left it an orphan. It may instead belong to a forest that was left out.";
  }
  if (fate === "addresses")
    return "It had addresses in the last run, and has none now, so mail to it will bounce. A security group stays in the cloud; a distribution group is deleted.";
  if (reason === "joined")
    return `It has had a cloud object of its own. ${describeSkip({ code: reason, partner })} So the sync deletes that object, or else keeps the two apart and reports a conflict. If they are not one person, check --match-users. ${undo}`;
  const opening =
    fate === "done"
      ? `It has left the scope since the last run, and the tenant export lacks it, so the sync has deleted it${assumed ? ", unless it never arrived" : ""}.`
      : `It ${cloudId === null ? "was in scope in the last run and is not now" : "synchronises today and is out of scope"}, so the sync will delete it.`;
  return `${opening} ${describeSkip({ code: reason, partner })} ${undo}`;
}

/** To open a headline, where anything is deleted or loses all its addresses. `status` stands before a lesser alarm. */
export function deletionAlarm({ deletions, model: { cloud } }: Result, status: string): string | null {
  const pending = countPending(deletions);
  const objects = (number: number) => count(number, "cloud object");
  if (stopsSync(deletions, cloud)) {
    const limit = `${cloud ? "the tenant allows" : "Microsoft's default allows"} ${formatNumber(deletionThreshold(cloud))}`;
    return `The whole sync will stop: it would delete ${objects(pending)}, and ${limit}`;
  }
  const done = countDeleted(deletions) - pending;
  const emptied = deletions.filter(({ fate }) => fate === "addresses").length;
  const replaced = deletions.filter(({ reason, severity }) => reason === "joined" && severity !== "error").length;
  const deeds = [
    done > 0 && `has deleted ${objects(done)}`,
    pending > 0 && `will delete ${objects(pending)}`,
    emptied > 0 && `will take every address from ${count(emptied, "group")}`,
    replaced > 0 && `may replace ${count(replaced, "cloud contact")}`,
  ].filter((deed) => deed !== false);
  return deeds.length > 0 ? `${status}: the sync ${listOf(deeds)}` : null;
}

export const DELETIONS_CAUSE = "deletions";

export function deletionAdvice({ object }: Deletion): string {
  return object === null
    ? "If it is meant to go, nothing needs doing. If not, restore it on-premises, or export the place where it is now."
    : "If it must stay, bring it back into scope, or correct this audit's options where they are not the sync's.";
}

/** The others may belong to another forest, so no action asks for them. */
export function deletionsInExport({ deletions }: Result): AnnotatedDeletion[] {
  return deletions.filter(({ object }) => object !== null);
}

export function deletionAction(result: Result): ReportAction[] {
  const {
    deletions,
    model: { cloud },
  } = result;
  const isRepeated = stopsSync(deletions, cloud) && deletions.some(({ cloudId }) => cloudId === null);
  const toConfirm = isRepeated
    ? " If they are meant to go, let the sync through, and run once with --allow-shrink."
    : "";
  const known = deletionsInExport(result);
  const objects = known.length;
  const areDone = known.every(({ fate }) => fate === "done");
  const what = known.every(({ target }) => target.kind === "user") ? "accounts" : "objects";
  const action: ReportAction = {
    title: `Check the ${what} that the sync ${areDone ? "has deleted" : "will delete"}`,
    scale: count(objects, "object"),
    advice: `They have synchronised, and are out of scope in this audit. If the options for scope and forests are not the sync's own, correct them. Otherwise bring back into scope any that must stay: a user's mailbox goes with the account.${toConfirm}`,
    severity: deletions[0]?.severity ?? "error",
    objects,
    cause: DELETIONS_CAUSE,
    rules: [],
  };
  return objects > 0 ? [action] : [];
}
