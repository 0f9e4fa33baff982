import type { CheckedDirectory } from "../check/checked-directory.js";
import { domainOf } from "../directory/address.js";
import { domainOfObject, forestOf, listForests } from "../directory/forest.js";
import { membersOf } from "../directory/identity.js";
import type { DirectoryObject } from "../directory/object.js";
import type { NewSuffix, ObjectFix } from "../result/fix-plan.js";

const suffixOf = ({ userPrincipalName }: DirectoryObject) => domainOf(userPrincipalName?.trim() ?? "");

/** Each forest has its own list of UPN suffixes. */
export function newSuffixes(fixes: readonly ObjectFix[], { predictions, model }: CheckedDirectory): NewSuffix[] {
  const { forests } = model.topology;
  const hasSeveral = listForests(forests).length > 1;
  const note = (forestsOf: Map<string, Set<string | null>>, object: DirectoryObject) => {
    const forest = (hasSeveral && forestOf(object, forests)?.name) || null;
    forestsOf.set(suffixOf(object), (forestsOf.get(suffixOf(object)) ?? new Set<string | null>()).add(forest));
  };
  const [added, known] = [new Map<string, Set<string | null>>(), new Map<string, Set<string | null>>()];
  for (const { before, after } of fixes) {
    if (suffixOf(after) !== suffixOf(before) && suffixOf(after) !== domainOfObject(after)) note(added, after);
  }
  for (const { object } of added.size > 0 ? predictions : []) {
    for (const member of membersOf(object)) if (added.has(suffixOf(member))) note(known, member);
  }
  return [...added.keys()].sort().flatMap((suffix) => {
    const [gaining, having] = [[...(added.get(suffix) ?? [])].sort(), known.get(suffix) ?? new Set<string | null>()];
    const all = [...new Set([...having, ...gaining])].filter((name) => name !== null);
    return gaining.map((forest) => ({
      suffix,
      forest,
      inUse: having.has(forest),
      forests: all,
    }));
  });
}
