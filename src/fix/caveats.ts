import type { CheckedDirectory } from "../check/checked-directory.js";
import { cloudWho } from "../check/shared/cloud-wording.js";
import { doubtAboutTakeover } from "../check/shared/doubt.js";
import { sameName } from "../common/text.js";
import type { DirectoryObject } from "../directory/object.js";
import { takenOver } from "../result/match.js";
import type { Prediction } from "../result/prediction.js";
import { holdsName } from "../result/tenant-object.js";

/** What a person must know of an edit that leaves the match as it is, where only a person may make it. */
export function caveatOf(
  prediction: Prediction,
  edited: DirectoryObject,
  names: readonly string[],
  { matching }: CheckedDirectory,
): string | null {
  const { match, object } = prediction;
  const renames = edited.userPrincipalName !== object.userPrincipalName;
  if (renames && matching?.hasUnfoundUsers && match?.type === "new")
    return "Say yes only if this user does not synchronise yet: without anchors, the exports cannot tell";
  // In another order, the one that is blocked would have the cloud object.
  const target = match?.blockedBy === "taken" ? match.target : takenOver(prediction);
  if (!target) return null;
  if (renames && !sameName(target.upn, edited.userPrincipalName))
    return `The match stays, so ${cloudWho(target)} will sign in under that name. Say yes only if that is meant`;
  const doubt = names.some((name) => holdsName(target, name)) && doubtAboutTakeover(prediction);
  return doubt ? `Say yes only if ${cloudWho(target)} is this object's own: ${doubt}` : null;
}
