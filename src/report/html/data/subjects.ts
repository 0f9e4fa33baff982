import { NONE } from "../../../common/collections.js";
import type { DirectoryObject } from "../../../directory/object.js";
import type { CloudObject } from "../../../result/cloud-object.js";
import type { AnnotatedDeletion } from "../../../result/deletion.js";
import type { AnnotatedFinding } from "../../../result/finding.js";
import { pairedBy } from "../../../result/match.js";
import type { Prediction } from "../../../result/prediction.js";
import type { Result } from "../../../result/result.js";
import { countedIn } from "../../summary/effects.js";
import { standingOf } from "../../summary/standing.js";
import { lookUp } from "../../trace/lookup.js";
import { departedEntry, outsiderEntry, predictionEntry, tenantEntry } from "./entries.js";
import type { Naming } from "./names.js";
import { namingOf, namingOfCloud } from "./names.js";
import type { Entry, Flag } from "./page-data.js";

/** An object that the page can find. Its texts are made only when it is written. */
export interface Subject {
  listed: readonly (AnnotatedFinding | AnnotatedDeletion)[];
  describe(): { entry: Entry; naming: Naming; flags?: Flag[] };
}

function flagsOf(prediction: Prediction, result: Result): Flag[] {
  const standing = standingOf(prediction);
  const figures = countedIn(prediction, result);
  return standing === "mailbox" || standing === "intruder" ? [...figures, "in-use"] : figures;
}

/** Those in scope, those left out, and those that only the tenant or the last run has. */
export function* subjectsOf(result: Result): Generator<Subject> {
  const { predictions, findingsOf, skipped, groupsWithoutMail, deletions, model } = result;
  const lookup = lookUp(result);
  for (const prediction of predictions) {
    const { object, cloudObject } = prediction;
    const listed = findingsOf.get(prediction)?.filter(({ muted }) => muted === null) ?? NONE;
    const describe = () => ({
      entry: predictionEntry(prediction, listed, lookup),
      naming: namingOf(object, cloudObject ? [cloudObject] : NONE, prediction),
      flags: flagsOf(prediction, result),
    });
    yield { listed, describe };
  }
  const outsider = (object: DirectoryObject): Subject => {
    const listed = lookup.deletionsOf(object);
    const targets = listed.map(({ target }) => target);
    const describe = () => ({ entry: outsiderEntry(object, lookup), naming: namingOf(object, targets) });
    return { listed, describe };
  };
  for (const { object, code } of skipped) {
    if (code !== "joined" || lookup.deletionsOf(object).length > 0) yield outsider(object);
  }
  for (const group of groupsWithoutMail) yield outsider(group);
  const paired = pairedBy(predictions);
  const told = new Set<CloudObject>();
  for (const target of model.cloud?.objects ?? NONE) {
    const [deletion] = lookup.deletionsAt(target);
    if (paired.has(target) || deletion?.object) continue;
    if (deletion) told.add(target);
    const describe = () => ({
      entry: tenantEntry(target, lookup),
      naming: { ...namingOfCloud(target), particulars: [target.id] },
    });
    yield { listed: lookup.deletionsAt(target), describe };
  }
  for (const deletion of deletions) {
    if (deletion.object !== null || told.has(deletion.target)) continue;
    const describe = () => ({ entry: departedEntry(deletion), naming: namingOfCloud(deletion.target, deletion.dn) });
    yield { listed: [deletion], describe };
  }
}
