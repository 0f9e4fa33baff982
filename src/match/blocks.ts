import { sameName } from "../common/text.js";
import type { DirectoryObject } from "../directory/object.js";
import type { Cloud } from "../result/cloud.js";
import { reusedAddress } from "../result/cloud.js";
import type { Block, Match } from "../result/match.js";
import type { TenantObject } from "../result/tenant-object.js";

export function hardBlock({ objectGUID }: DirectoryObject, target: TenantObject, cloud: Cloud): Block | null {
  const { blockHardMatch, allowNewObjectIdentifier } = cloud.features;
  if (blockHardMatch) return "hard-match-off";
  if (target.role !== null) return "admin-role";
  const isAnothers =
    target.objectIdentifier !== null && objectGUID !== null && !sameName(target.objectIdentifier, objectGUID);
  if (isAnothers && !allowNewObjectIdentifier) return "object-identifier";
  return target.deleted && reusedAddress(target, cloud) ? "address-reused" : null;
}

/** `earlier` is the match by which another object has the target already. */
export function softBlock(
  object: DirectoryObject,
  target: TenantObject,
  earlier: Match | null,
  { features }: Cloud,
): Block | null {
  if (target.kind !== object.kind) return "object-type";
  if (target.synced || target.immutableId !== null) return "other-anchor";
  if (earlier) return "taken";
  if (features.blockSoftMatch) return "soft-match-off";
  return target.role === "held" ? "admin-role" : null;
}
