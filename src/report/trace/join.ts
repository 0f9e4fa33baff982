import { listOf } from "../../common/text.js";
import type { Forests } from "../../directory/forest.js";
import { forestOf } from "../../directory/forest.js";
import type { DirectoryObject } from "../../directory/object.js";
import { describeMember, suppliedBy } from "../summary/topology.js";

/** The objects of an identity, and what each gives it. */
export function identityLines(identity: DirectoryObject, forests: Forests): string[] {
  const { join } = identity;
  if (!join) return [];
  return [
    `${join.members.length} objects are one identity, joined on ${listOf(join.by)}.`,
    ...join.members.flatMap((member) => [
      `${member.dn} (${member.source.file}, line ${member.line})`,
      `  ${describeMember(member)} in the forest ${forestOf(member, forests)?.name}; supplies ${listOf(suppliedBy(identity, member)) || "nothing"}`,
    ]),
  ];
}
