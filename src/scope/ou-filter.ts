import { dnKey, isWithin } from "../directory/dn.js";
import type { DirectoryObject } from "../directory/object.js";
import type { OuScope } from "../result/skipped.js";

/** The most specific match wins. An object without a DN is in no OU that could leave it out. */
export function ouFilter({ include, exclude }: OuScope): (object: DirectoryObject) => boolean {
  const rules = [
    ...exclude.map((dn) => ({ key: dnKey(dn), included: false })),
    ...include.map((dn) => ({ key: dnKey(dn), included: true })),
  ];
  if (rules.length === 0) return () => true;
  rules.sort((a, b) => b.key.length - a.key.length);
  return ({ dn }) => {
    if (dn === null) return true;
    const key = dnKey(dn);
    return rules.find((rule) => isWithin(key, rule.key))?.included ?? include.length === 0;
  };
}
