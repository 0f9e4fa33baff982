import { count, listSome } from "../../common/text.js";
import type { Forest } from "../../directory/forest.js";
import { listForests } from "../../directory/forest.js";
import { isLinkedMailbox, leadOf, partnersOf, supplierOf } from "../../directory/identity.js";
import { BY_ANCHOR, matchedAttribute } from "../../directory/join-keys.js";
import { namedAttribute, valuesNamed } from "../../directory/named-attribute.js";
import type { DirectoryObject } from "../../directory/object.js";
import { immutableId, isEnabled } from "../../directory/object.js";
import { valuesOf } from "../../directory/operation.js";
import type { Model } from "../../result/model.js";
import type { Result } from "../../result/result.js";
import type { Setup } from "../../result/topology.js";

const MOST_NAMED = 12;
const SUPPLIED = ["mail", "proxyAddresses", "mailNickname", "displayName", "targetAddress"] as const;

function describeForest({ name, domains }: Forest): string {
  return domains.length > 1 ? `${name} (with ${listSome(domains.slice(1), MOST_NAMED)})` : name;
}

/** Null where the export has one domain, or none. */
export function describeForests({ topology: { forests } }: Model): string | null {
  if (forests.size < 2) return null;
  const all = listForests(forests);
  const basis =
    all.filter(({ assumed }) => assumed).flatMap(({ domains }) => domains).length > 1
      ? ", by their names (--forest)"
      : "";
  return `${count(all.length, "forest")}${basis}: ${listSome(all.map(describeForest), MOST_NAMED)}.`;
}

export function matchingName({ matchUsers }: Pick<Setup, "matchUsers">): string {
  return typeof matchUsers === "string" ? matchUsers : matchUsers.name;
}

export function identitiesIn({ predictions }: Pick<Result, "predictions">): DirectoryObject[] {
  return predictions.flatMap(({ object }) => (object.join ? object : []));
}

/** Null for Entra Connect's default in one forest. */
export function describeEngine({ topology: { engine, matchUsers, forests } }: Model): string | null {
  if (engine === "cloud-sync")
    return "Cloud Sync, which joins nothing. Its default exclusions are assumed to be Connect's.";
  if (matchUsers === "once" && listForests(forests).length < 2) return null;
  const on =
    matchedAttribute(matchUsers)?.name ?? (matchUsers === "sid" ? "their master SID" : "a shared source anchor only");
  return `Entra Connect, joining users on ${on} (--match-users ${matchingName({ matchUsers })}) and contacts on mail.`;
}

/** How the sync is set up, as label and text. */
export function setupFacts(model: Model): [string, string][] {
  const { includeOus, excludeOus, includeGroups, syncFilter } = model.setup;
  const facts: [string, string | null][] = [
    ["Forests", describeForests(model)],
    ["Engine", describeEngine(model)],
    ["Included OUs", includeOus.join("; ")],
    ["Excluded OUs", excludeOus.join("; ")],
    ["Included groups", includeGroups.join("; ")],
    ["Sync filter", syncFilter],
  ];
  return facts.filter((fact): fact is [string, string] => !!fact[1]);
}

/** For each value that an identity has, the object that supplies it. */
export function suppliersOf(identity: DirectoryObject): [attribute: string, supplier: DirectoryObject][] {
  const { kind, join, msExchRecipientTypeDetails } = identity;
  const attributes = [
    "immutableId",
    ...(kind === "user" ? ["userPrincipalName"] : []),
    ...SUPPLIED.filter((attribute) => valuesOf(identity, attribute).length > 0),
    ...(msExchRecipientTypeDetails === null ? [] : ["msExchRecipientTypeDetails"]),
  ];
  const suppliers = attributes.map((attribute): [string, DirectoryObject] => [
    attribute,
    supplierOf(identity, attribute),
  ]);
  const contact =
    identity.mailNickname === null && kind === "user" && join?.members.find((member) => member.kind === "contact");
  return contact ? [...suppliers, ["mailNickname", contact]] : suppliers;
}

let last: { identity: DirectoryObject; suppliers: ReturnType<typeof suppliersOf> } | undefined;

export function suppliedBy(identity: DirectoryObject, member: DirectoryObject): string[] {
  // Reports ask for each member in turn, and each answer takes a look at them all.
  if (last?.identity !== identity) last = { identity, suppliers: suppliersOf(identity) };
  return last.suppliers.flatMap(([attribute, supplier]) => (supplier === member ? attribute : []));
}

export function leadFirst(identity: DirectoryObject): DirectoryObject[] {
  return [leadOf(identity), ...partnersOf(identity)];
}

/** The member's own values in the attributes that join the identity. */
export function joinedBy({ join }: DirectoryObject, member: DirectoryObject): string[] {
  const valuesIn = (name: string) => {
    if (name === BY_ANCHOR) return member.kind === "user" ? (immutableId(member) ?? []) : [];
    const own = valuesNamed(member, namedAttribute(name));
    return own.length === 0 && name.endsWith("Sid") ? valuesNamed(member, namedAttribute("objectSid")) : own;
  };
  return [...new Set(join?.by.flatMap(valuesIn))];
}

export function describeMember(member: DirectoryObject): string {
  if (member.kind !== "user") return member.kind;
  if (isLinkedMailbox(member)) return "linked mailbox";
  const enabled = isEnabled(member);
  return enabled === null ? "user" : enabled ? "enabled user" : "disabled user";
}
