import { append } from "../../common/collections.js";
import { localPartOf } from "../../directory/address.js";
import { areStrangers, nameKeys, ownNameKeys, spokenName } from "../../directory/person-name.js";
import type { Cloud } from "../../result/cloud.js";
import { holdersOfName } from "../../result/cloud.js";
import type { Prediction } from "../../result/prediction.js";
import type { TenantObject } from "../../result/tenant-object.js";
import { isCloudOnlyMember } from "../../result/tenant-object.js";
import { visitAddresses } from "./conflicts.js";

export type Likeness = "display name" | "UPN prefix" | "address";

/** A name that more cloud users have is no evidence. */
const MOST_NAMESAKES = 8;

const indexes = new WeakMap<Cloud, Map<string, TenantObject[]>>();

function indexOf(cloud: Cloud): Map<string, TenantObject[]> {
  let index = indexes.get(cloud);
  if (index) return index;
  index = new Map();
  for (const member of cloud.objects.filter(isCloudOnlyMember)) {
    for (const key of new Set([...nameKeys(member.displayName), prefixKey(member.upn)])) append(index, key, member);
  }
  indexes.set(cloud, index);
  return index;
}

function prefixKey(upn: string | null): string {
  return `${localPartOf(upn?.trim() ?? "").toLowerCase()}@`;
}

/** The cloud-only members whose takeover this user, whom nothing matches, casts doubt on. */
export function namesakesOf({ object, match }: Prediction, cloud: Cloud): TenantObject[] {
  const keys = object.kind === "user" && match?.target === null ? ownNameKeys(object) : [];
  return keys.flatMap((key) => indexOf(cloud).get(key)?.slice(0, MOST_NAMESAKES) ?? []);
}

/** namesakesOf gives only a few of a crowd with one name. Its first member stands for the others. */
export function firstOfCrowds({ displayName }: TenantObject, cloud: Cloud): TenantObject[] {
  return nameKeys(displayName).flatMap((key) => {
    const members = indexOf(cloud).get(key) ?? [];
    return members.length > MOST_NAMESAKES ? members.slice(0, 1) : [];
  });
}

/** For a user whom nothing matches or blocks: the cloud-only members that look like it, paired or not, and in what. */
export function lookAlikesOf(prediction: Prediction, cloud: Cloud): Map<TenantObject, Set<Likeness>> {
  const { object, match, signIn } = prediction;
  const found = new Map<TenantObject, Set<Likeness>>();
  if (object.kind !== "user" || match?.target !== null) return found;
  const note = (members: readonly TenantObject[] | undefined, likeness: Likeness) => {
    if (!members || members.length > MOST_NAMESAKES) return;
    for (const member of members) found.set(member, (found.get(member) ?? new Set()).add(likeness));
  };
  const name = spokenName(object);
  for (const key of nameKeys(name)) note(indexOf(cloud).get(key), "display name");
  if (signIn !== null) note(indexOf(cloud).get(prefixKey(signIn)), "UPN prefix");
  // Colleagues share an alias such as info@, so an address counts only where the names do not speak against it.
  const fits = (holder: TenantObject) => isCloudOnlyMember(holder) && !areStrangers(name, holder.displayName);
  const noteHolders = (address: string) => note(holdersOfName(cloud, address).filter(fits), "address");
  visitAddresses(prediction, noteHolders);
  if (signIn !== null) noteHolders(signIn);
  return found;
}
