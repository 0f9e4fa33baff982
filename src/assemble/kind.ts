import type { Mutable } from "../common/collections.js";
import type { DirectoryObject, Kind } from "../directory/object.js";

const KINDS = new Map<string, Kind>([
  ["user", "user"],
  ["inetorgperson", "user"],
  ["group", "group"],
  ["msexchdynamicdistributionlist", "group"],
  ["contact", "contact"],
]);

/** A computer is also of class user, and every user is also a person. Unlisted classes rank 2. */
const RANKS = new Map([
  ["top", 0],
  ["person", 1],
  ["organizationalperson", 1],
  ...[...KINDS.keys()].map((name) => [name, 3] as const),
  ["computer", 4],
]);

/** Classes that may hold a UPN or an address and are known not to be users, groups or contacts. */
const OTHER_NAME_HOLDERS = /^(?:computer|publicfolder|exchangeadminservice|msexch|msds-|ms-ds-)/;

const spellings = new Map<string, { name: string; rank: number }>();

function mostTelling(value: string): { name: string; rank: number } {
  let best = spellings.get(value);
  if (best) return best;
  best = { name: "top", rank: 0 };
  for (const name of value.toLowerCase().split(/[^a-z0-9-]+/)) {
    const rank = RANKS.get(name) ?? 2;
    if (name && rank > best.rank) best = { name, rank };
  }
  if (spellings.size < 1000 && value.length < 200) spellings.set(value, best);
  return best;
}

/** The value is one class, or a cell of several. */
export function addClass(object: Mutable<DirectoryObject>, value: string): void {
  const { name, rank } = mostTelling(value);
  if (object.objectClass === null || rank > (RANKS.get(object.objectClass) ?? 2)) object.objectClass = name;
}

/** Stands in for a missing class. Person is not telling: it covers users and contacts alike. */
export function addCategory(object: Mutable<DirectoryObject>, value: string): void {
  const category = /^(?:CN=)?(Computer|Group)(?:,|$)/i.exec(value)?.[1];
  if (category) addClass(object, category);
}

export function kindOf(object: DirectoryObject): Kind {
  if (object.objectClass !== null) return KINDS.get(object.objectClass) ?? "other";
  if (object.groupType !== null) return "group";
  if (object.userPrincipalName !== null) return "user";
  if (object.sAMAccountName?.endsWith("$") || /^(?:OU|DC)=/i.test(object.dn ?? "")) return "other";
  const named = object.sAMAccountName ?? object.mail ?? object.alternateId ?? object.proxyAddresses[0];
  return named === undefined && object.dn !== null ? "other" : "user";
}

/** PowerShell writes only the most specific class, so a class derived from user shows nothing of its parent. */
export function hasUnknownClass({ kind, objectClass }: DirectoryObject): boolean {
  return kind === "other" && objectClass !== null && !OTHER_NAME_HOLDERS.test(objectClass);
}
