import { groupBy, NONE } from "../../common/collections.js";
import { OWN_SID } from "../../directory/further.js";
import { leadOf } from "../../directory/identity.js";
import type { DirectoryObject } from "../../directory/object.js";
import { cloudPartyOf } from "../../result/cause.js";
import type { Result } from "../../result/result.js";

/** Built when it is first asked. */
function indexOf<Key, Item>(items: readonly Item[], keyOf: (item: Item) => Key): (key: Key) => readonly Item[] {
  let groups: Map<Key, Item[]> | undefined;
  return (key) => {
    groups ??= groupBy(items, keyOf);
    return groups.get(key) ?? NONE;
  };
}

const sidOf = ({ object }: { object: DirectoryObject }) => leadOf(object).further?.[OWN_SID]?.[0];

/** A result with its indexes. The page traces every object, so no trace may search a list. */
export function lookUp(result: Result) {
  const { predictions, skipped, deletions, findings, model } = result;
  return {
    result,
    predictionsOf: indexOf(predictions, ({ object }) => object),
    skipsOf: indexOf(skipped, ({ object }) => object),
    deletionsOf: indexOf(deletions, ({ object }) => object),
    deletionsFor: indexOf(deletions, ({ partner }) => partner),
    deletionsAt: indexOf(deletions, ({ target }) => target),
    findingsNaming: indexOf(findings, cloudPartyOf),
    predictionsBySid: indexOf(predictions, sidOf),
    skipsBySid: indexOf(skipped, sidOf),
    joinCandidates: indexOf(model.joins.candidates, (object) => object),
  };
}

export type Lookup = ReturnType<typeof lookUp>;
