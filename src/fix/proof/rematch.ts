import type { CheckedDirectory } from "../../check/checked-directory.js";
import { cloudWho } from "../../check/shared/cloud-wording.js";
import { isDoubtful } from "../../check/shared/doubt.js";
import type { DirectoryObject } from "../../directory/object.js";
import { matchObjects } from "../../match/match.js";
import type { Pairing } from "../../result/cloud-object.js";
import { sameOutcome } from "../../result/match.js";
import type { CheckedObject } from "./safety.js";

/** The pairing with an edited copy of its object, if there is one. Its match is still the original's. */
export function withObject(pairing: Pairing, object: DirectoryObject | undefined): Pairing {
  return object ? { object, cloudObject: pairing.cloudObject, match: pairing.match } : pairing;
}

/** An edit can move a match, so with a tenant export every proof matches anew. */
export function matchAgain(pairings: readonly Pairing[], { matching }: CheckedDirectory): readonly Pairing[] {
  if (matching === null) return pairings;
  return matchObjects(
    pairings.map(({ object }) => object),
    matching,
  );
}

/**
 * The edited object's pairing, where it leads to another cloud object than the original does, or to none. Each is
 * matched alone, so that the order of two rivals decides nothing.
 */
export function rematchOf({ object, match }: Pairing, edited: DirectoryObject, { matching }: CheckedDirectory) {
  if (matching === null || match?.by === "anchor") return undefined;
  const [before, after] = [object, edited].map((one) => matchObjects([one], matching)[0]);
  return sameOutcome(before?.match ?? null, after?.match ?? null) ? undefined : after;
}

export function isRematched(before: CheckedObject, after: CheckedObject): boolean {
  return !sameOutcome(before.prediction.match, after.prediction.match);
}

/** Who says yes to a change of match has answered whether the two are one person. */
export function withoutMatchDoubts({ prediction, findings }: CheckedObject): CheckedObject {
  return {
    prediction,
    findings: findings.filter(({ rule }) => rule.id !== "match-doubtful" && rule.id !== "match-missed"),
  };
}

/** A row is allowed to change a match only where its `why` has these words. */
export function rematchWords({ match: before }: Pairing, { match: after }: Pairing): string {
  if (after?.target)
    return `The sync will then ${after.blockedBy ? "try to match" : "take over"} ${cloudWho(after.target)}`;
  return `The sync will then make a new object, and ${before?.target ? `leave ${cloudWho(before.target)}` : "match nothing"}`;
}

export function announceRematch(before: Pairing, after: Pairing): string {
  const words = rematchWords(before, after);
  if (!after.match?.target) return `${words}. Say yes only if that is not this object's own`;
  return `${words}. Say yes only if that is this object's own${isDoubtful(after) ? ": the two have different names" : ""}`;
}
