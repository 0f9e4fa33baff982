import { listOf, quote } from "../../common/text.js";
import { comparisonsIn, groupsIn } from "../../directory/filter/filter.js";
import { furtherName, MASTER_SIDS } from "../../directory/further.js";
import { valuesNamed } from "../../directory/named-attribute.js";
import type { DirectoryObject } from "../../directory/object.js";
import type { Skipped } from "../../result/skipped.js";
import { describeSkip, placed } from "../../result/skipped.js";
import type { Lookup } from "./lookup.js";

/** Why an object gets no prediction, with the values that decide it. */
export function skipLines(object: DirectoryObject, lookup: Lookup): string[] {
  const code = lookup.result.unsyncedGroups.get(object);
  const skipped = code ? { object, code } : lookup.skipsOf(object)[0];
  if (skipped) return [`Skipped. ${describeSkip(skipped)} (${skipped.code})`, ...evidence(skipped, lookup)];
  const what = object.kind === "group" ? "It is a group with no address" : "It is no user, group or contact";
  return [`${what}, so there is nothing to predict.`];
}

function evidence({ object, code, partner = object }: Skipped, lookup: Lookup): string[] {
  const { setup, topology } = lookup.result.model;
  if (code === "outside-group") return [`Those are ${listOf(setup.includeGroups.map(quote))}.`];
  if (code === "linked-mailbox" && topology.matchUsers === "sid") return [describeMaster(object, lookup)];
  if (code !== "filtered" || !topology.filter) return [];
  const { filter, members } = topology.filter;
  const values = comparisonsIn(filter).map(
    ({ attribute }) => `${attribute.name} is ${listOf(valuesNamed(partner, attribute).map(quote)) || "empty"}.`,
  );
  const groups = groupsIn(filter).map(
    (group) => `It is ${members.get(group)?.has(partner.id) ? "a" : "no"} direct member of ${quote(group)}.`,
  );
  return [`The filter is ${setup.syncFilter}`, ...new Set(values), ...groups];
}

function describeMaster(mailbox: DirectoryObject, lookup: Lookup): string {
  if (lookup.joinCandidates(mailbox).length === 0)
    return "It can join none: it is outside the OUs, is marked by adminDescription, or has no DN.";
  const [sid] = mailbox.further?.[furtherName(MASTER_SIDS[0])] ?? [];
  if (sid === undefined) return `The export has no ${MASTER_SIDS[0]} for it.`;
  const [master, outside] = [lookup.predictionsBySid(sid)[0]?.object, lookup.skipsBySid(sid)[0]];
  if (outside) return `Its master is ${placed(outside.object)}, which is skipped as ${outside.code}.`;
  if (!master) return `Its master's SID is ${sid}, which no user in the export has.`;
  return lookup.result.model.joins.ambiguous.has(master.id)
    ? `Its master is ${placed(master)}, and a second object of its forest names that too (join-ambiguous).`
    : `Its master is ${placed(master)}, which it cannot join, as they are in one forest.`;
}
