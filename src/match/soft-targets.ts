import { sameName } from "../common/text.js";
import type { DirectoryObject } from "../directory/object.js";
import { sentPrimaries, sentSignIn } from "../directory/sent-names.js";
import type { Cloud } from "../result/cloud.js";
import { holderOfAddress, holderOfUpn } from "../result/cloud.js";
import type { MatchContext } from "../result/match.js";
import type { TenantObject } from "../result/tenant-object.js";

/** Step 2, for each primary address. Between a user and another kind it gives the object on which the sync fails. */
export function addressTargets(object: DirectoryObject, cloud: Cloud): TenantObject[] {
  const targets: TenantObject[] = [];
  for (const address of sentPrimaries(object)) {
    const target = holderOfAddress(cloud, address);
    if (!target || target.guest || !sameName(target.mail, address) || targets.includes(target)) continue;
    const isOwnKind = target.kind === object.kind && !target.unified;
    if (isOwnKind || object.kind === "user" || target.kind === "user") targets.push(target);
  }
  return targets;
}

/** Step 3. */
export function upnTarget(object: DirectoryObject, { cloud, signIn }: MatchContext): TenantObject | undefined {
  const target = cloud.features.softMatchOnUpn ? holderOfUpn(cloud, sentSignIn(object, signIn)) : undefined;
  return target?.guest ? undefined : target;
}
