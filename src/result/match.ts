import { hasAddress } from "../directory/address.js";
import type { SignInAttribute } from "../directory/attributes.js";
import type { DirectoryObject } from "../directory/object.js";
import type { Tenant } from "../directory/tenant.js";
import type { Assumption } from "./assumptions.js";
import type { Cloud } from "./cloud.js";
import type { Pairing } from "./cloud-object.js";
import type { TenantObject } from "./tenant-object.js";

/** How an object comes by its cloud object, by the code that reports use. */
export const MATCH_TYPES = {
  linked: "It synchronises with this cloud object already.",
  hard: "It takes over the cloud user that has its immutable ID.",
  restored: "It restores the deleted user that has its immutable ID.",
  smtp: "It takes over the cloud object that has its primary address.",
  upn: "It takes over the cloud user that has its sign-in name.",
  new: "It gets a new cloud object.",
  failed: "The sync refuses it, and it gets no cloud object.",
} as const;

/** Why a match that would happen does not, by the code that reports use. */
export const BLOCKS = {
  "hard-match-off": "The tenant blocks takeovers by hard match.",
  "admin-role": "The cloud user is an administrator.",
  "object-identifier": "The cloud user records the objectGUID of another on-premises object.",
  "address-reused": "Another cloud object now has one of the deleted user's addresses.",
  "object-type": "The primary address is that of a cloud object of another kind.",
  "other-anchor": "The cloud object has another immutable ID, or synchronises with another object.",
  taken: "Another object in the export matches it first.",
  "soft-match-off": "The tenant blocks soft matches.",
} as const;

export type MatchType = keyof typeof MATCH_TYPES;
export type Block = keyof typeof BLOCKS;

/** All that matching needs, so that it can be done again for a few objects. */
export interface MatchContext {
  readonly cloud: Cloud;
  readonly tenant: Tenant;
  readonly signIn: SignInAttribute;
  /** Some table has a column for mS-DS-ConsistencyGuid, so an object without one really has none. */
  readonly anchorColumn: boolean;
  /** The cloud objects whose anchor or SID is that of an object out of scope. */
  readonly claimedOutside: ReadonlySet<TenantObject>;
  /** Some synchronised user was found neither by name nor, for want of one, by anchor. It may be one that looks new. */
  readonly hasUnfoundUsers?: boolean;
}

export interface Match {
  readonly type: MatchType;
  /** The cloud object that it has, gets or was refused. */
  readonly target: TenantObject | null;
  /** What led to the target. */
  readonly by: "anchor" | "address" | "upn" | null;
  readonly blockedBy: Block | null;
  /** The object that has the target instead or, where this one has it, another that would have taken it. */
  readonly rival: DirectoryObject | null;
  /** For a match by address, the other cloud user that has its sign-in name. */
  readonly runnerUp: TenantObject | null;
  /** For a match by `mail` alone, a user who matches nothing and has the cloud user's display name. */
  readonly namesake: DirectoryObject | null;
  readonly assumptions: readonly Assumption[];
}

/** The cloud object that it has or gets, where a tenant export shows one. */
export function pairedObject({ match }: Pick<Pairing, "match">): TenantObject | null {
  return match?.blockedBy === null ? match.target : null;
}

/** The same, unless it is deleted: what this one holds today, the object does not bring. */
export function livePartner(pairing: Pick<Pairing, "match">): TenantObject | null {
  const target = pairedObject(pairing);
  return target?.deleted ? null : target;
}

export function isLinked({ match }: Pick<Pairing, "match">): boolean {
  return match?.type === "linked";
}

/** The cloud object that the next sync hands to it. */
export function takenOver(pairing: Pick<Pairing, "match">): TenantObject | null {
  return isLinked(pairing) ? null : pairedObject(pairing);
}

/** The cloud object that it would take over, were the block lifted. */
export function blockedTarget({ match }: Pick<Pairing, "match">): TenantObject | null {
  if (!match?.blockedBy || match.blockedBy === "object-type" || match.blockedBy === "taken") return null;
  return match.rival ? null : match.target;
}

/** It synchronises, and the tenant export shows the address on its cloud object. */
export function receivesInTenant(pairing: Pick<Pairing, "match">, address: string): boolean {
  return isLinked(pairing) && hasAddress(pairedObject(pairing)?.proxyAddresses ?? [], address);
}

export function hasFailed({ match }: Pick<Pairing, "match">): boolean {
  return match?.type === "failed";
}

/** Whether they lead to one cloud object, with one outcome. */
export function sameOutcome(a: Match | null, b: Match | null): boolean {
  return a?.target === b?.target && a?.blockedBy === b?.blockedBy;
}

/** Who has each cloud object that is paired. */
export function pairedBy<Item extends Pairing>(pairings: readonly Item[]): Map<TenantObject, Item> {
  const partners = new Map<TenantObject, Item>();
  for (const pairing of pairings) {
    const target = pairedObject(pairing);
    if (target) partners.set(target, pairing);
  }
  return partners;
}
