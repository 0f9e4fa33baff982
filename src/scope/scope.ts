import { isSmtp } from "../directory/address.js";
import type { DirectoryObject } from "../directory/object.js";
import { isSecurityGroup } from "../directory/object.js";
import type { Outsider, SkipCode, Skipped } from "../result/skipped.js";
import { defaultExclusion } from "./default-rules.js";
import type { OuChoice } from "./ou-filter.js";
import { ouFilter } from "./ou-filter.js";

/** Every object is in exactly one of the lists, in the order of the input. */
export interface Scope {
  objects: DirectoryObject[];
  skipped: Skipped[];
  /** They may synchronise, but have no address to predict. Reports only count them. */
  groupsWithoutMail: DirectoryObject[];
  /** Of those, the ones that a default rule or an OU option keeps out. */
  unsyncedGroups: Map<DirectoryObject, SkipCode>;
  /** Computers and the like. */
  others: DirectoryObject[];
}

/** Step 1: what Entra Connect's default rules and the OU options let through. */
export function selectScope(all: readonly DirectoryObject[], ous: OuChoice): Scope {
  const inOus = ouFilter(ous);
  const scope: Scope = { objects: [], skipped: [], groupsWithoutMail: [], unsyncedGroups: new Map(), others: [] };
  for (const object of all) {
    if (object.kind === "other") {
      scope.others.push(object);
      continue;
    }
    const addressless = object.kind === "group" && !object.mail?.trim() && !object.proxyAddresses.some(isSmtpValue);
    const exclusion = defaultExclusion(object) ?? (inOus(object) ? null : "outside-ou");
    if (addressless && !isKnownToLackMail(object)) {
      scope.groupsWithoutMail.push(object);
      if (exclusion !== null) scope.unsyncedGroups.set(object, exclusion);
      continue;
    }
    const code = addressless ? "not-mail-enabled" : exclusion;
    if (code === null) scope.objects.push(object);
    else scope.skipped.push({ object, code });
  }
  return scope;
}

export function outsidersOf({ skipped, groupsWithoutMail, others }: Scope): DirectoryObject[] {
  return skipped.map(({ object }) => object).concat(groupsWithoutMail, others);
}

/** The users, groups and contacts that get no prediction. */
export function unpredicted({ skipped, groupsWithoutMail, unsyncedGroups }: Scope): Outsider[] {
  return [...skipped, ...groupsWithoutMail.map((object) => ({ object, code: unsyncedGroups.get(object) ?? null }))];
}

function isSmtpValue(proxy: string): boolean {
  return isSmtp(proxy.trimStart());
}

function isKnownToLackMail(object: DirectoryObject): boolean {
  const { groupType, source } = object;
  const distribution = groupType !== null && !isSecurityGroup(object);
  return distribution && source.has.has("mail") && source.has.has("proxyAddresses");
}
