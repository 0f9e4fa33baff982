import { isSmtp } from "../directory/address.js";
import type { DirectoryObject } from "../directory/object.js";
import { isSecurityGroup } from "../directory/object.js";
import type { Skipped } from "../result/skipped.js";
import { defaultExclusion } from "./default-rules.js";
import type { OuChoice } from "./ou-filter.js";
import { ouFilter } from "./ou-filter.js";

/** Every object is in exactly one of these lists, in the order of the input. */
export interface Scope {
  objects: DirectoryObject[];
  skipped: Skipped[];
  /** They may synchronise, but have no address to predict. Reports only count them. */
  groupsWithoutMail: DirectoryObject[];
  /** Computers and the like. */
  others: DirectoryObject[];
}

/** Step 1: what Entra Connect's default rules and the OU options let through. */
export function selectScope(all: readonly DirectoryObject[], ous: OuChoice): Scope {
  const inOus = ouFilter(ous);
  const scope: Scope = { objects: [], skipped: [], groupsWithoutMail: [], others: [] };
  for (const object of all) {
    if (object.kind === "other") {
      scope.others.push(object);
      continue;
    }
    const addressless = object.kind === "group" && !object.mail?.trim() && !object.proxyAddresses.some(isSmtpValue);
    if (addressless && !isKnownToLackMail(object)) {
      scope.groupsWithoutMail.push(object);
      continue;
    }
    const code = addressless ? "not-mail-enabled" : (defaultExclusion(object) ?? (inOus(object) ? null : "outside-ou"));
    if (code === null) scope.objects.push(object);
    else scope.skipped.push({ object, code });
  }
  return scope;
}

export function outsidersOf({ skipped, groupsWithoutMail, others }: Scope): DirectoryObject[] {
  return skipped.map(({ object }) => object).concat(groupsWithoutMail, others);
}

function isSmtpValue(proxy: string): boolean {
  return isSmtp(proxy.trimStart());
}

function isKnownToLackMail(object: DirectoryObject): boolean {
  const { groupType, source } = object;
  const distribution = groupType !== null && !isSecurityGroup(object);
  return distribution && source.has.has("mail") && source.has.has("proxyAddresses");
}
