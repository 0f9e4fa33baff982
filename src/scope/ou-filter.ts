import { dnKey } from "../directory/dn.js";
import { enclosingKeys } from "../directory/enclosing.js";
import type { DirectoryObject } from "../directory/object.js";
import type { OuChoice } from "../result/topology.js";

/** The most specific match wins. An object without a DN is in no OU that could leave it out. */
export function ouFilter({ include, exclude }: OuChoice): (object: DirectoryObject) => boolean {
  if (include === null && exclude.length === 0) return () => true;
  const rules = new Map([
    ...(include ?? []).map((key) => [key, true] as const),
    ...exclude.map((key) => [key, false] as const),
  ]);
  return ({ dn }) => {
    if (dn === null) return true;
    const nearest = enclosingKeys(dnKey(dn)).find((key) => rules.has(key));
    return nearest === undefined ? include === null : rules.get(nearest) === true;
  };
}
