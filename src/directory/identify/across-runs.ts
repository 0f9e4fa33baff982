import { groupBy } from "../../common/collections.js";
import { dnKey, domainOfDn } from "../dn.js";
import type { Identifiers } from "./identifiers.js";
import { bothHave } from "./identifiers.js";

interface Way {
  key(object: Identifiers): string | null | undefined;
  /** This way does not apply to a pair in which both have one of these: that has decided already. */
  unlessBoth: (keyof Identifiers)[];
}

const WAYS: Way[] = [
  // Two objects can share a GUID, which anchor-duplicate reports. Their DNs tell them apart.
  { key: ({ objectGUID, dn }) => objectGUID && dn && `${objectGUID} ${dnKey(dn)}`, unlessBoth: [] },
  { key: ({ objectGUID }) => objectGUID, unlessBoth: [] },
  { key: ({ dn }) => dn && dnKey(dn), unlessBoth: ["objectGUID"] },
  // An account name is unique in its domain, so it follows a move in an export without GUIDs.
  {
    key: ({ sAMAccountName, dn }) => sAMAccountName && dn && `${domainOfDn(dn)}\\${sAMAccountName}`,
    unlessBoth: ["objectGUID"],
  },
  {
    key: ({ sAMAccountName, userPrincipalName }) =>
      sAMAccountName && userPrincipalName && `${sAMAccountName} ${userPrincipalName}`,
    unlessBoth: ["objectGUID", "dn"],
  },
  { key: ({ sAMAccountName }) => sAMAccountName, unlessBoth: ["objectGUID", "dn"] },
  { key: ({ userPrincipalName }) => userPrincipalName, unlessBoth: ["objectGUID", "dn", "sAMAccountName"] },
];

/** Pairs last night's objects with tonight's, among those whose ids did not match. Returns those left of last night's. */
export function followAcrossRuns<Before extends Identifiers, Now extends Identifiers>(
  before: readonly Before[],
  now: readonly Now[],
  pair: (before: Before, now: Now) => void,
): readonly Before[] {
  const unmatched = new Set(now);
  let left = before;
  for (const { key, unlessBoth } of WAYS) {
    if (left.length === 0 || unmatched.size === 0) break;
    const candidates = groupBy([...unmatched].reverse(), (object) => key(object)?.toLowerCase());
    left = left.filter((earlier) => {
      const name = key(earlier)?.toLowerCase();
      const namesakes = name ? candidates.get(name) : undefined;
      const candidate = namesakes?.at(-1);
      if (!candidate || unlessBoth.some((identifier) => bothHave(earlier, candidate, identifier))) return true;
      namesakes?.pop();
      unmatched.delete(candidate);
      pair(earlier, candidate);
      return false;
    });
  }
  return left;
}
