import { groupBy } from "../common/collections.js";
import { forestOf } from "../directory/forest.js";
import { isLinkedMailbox } from "../directory/identity.js";
import { BY_ANCHOR } from "../directory/join-keys.js";
import type { DirectoryObject } from "../directory/object.js";
import type { Ambiguity, Topology } from "../result/topology.js";
import type { Link } from "./links.js";
import { connect, findLinks, holds } from "./links.js";

/** Objects of different forests that are to be one identity. */
export interface Circle {
  members: DirectoryObject[];
  by: string[];
}

function usersOf(links: readonly Link[]): DirectoryObject[] {
  return [...new Set(links.flatMap(({ ends }) => ends.map(({ user }) => user)))];
}

/** `isPredicted` tells those that can be given a finding. */
export function joinUsers(
  users: readonly DirectoryObject[],
  { matchUsers, forests }: Topology,
  isPredicted: (user: DirectoryObject) => boolean,
): { circles: Circle[]; ambiguous: Map<string, Ambiguity> } {
  const circles: Circle[] = [];
  const ambiguous = new Map<string, Ambiguity>();
  for (const links of connect(findLinks(users, matchUsers))) {
    const byForest = [...groupBy(usersOf(links), (user) => forestOf(user, forests)).values()];
    const crowds = byForest.filter(({ length }) => length > 1);
    // Within one forest, anchor-duplicate has said it all.
    if (crowds.length > 0 && (matchUsers !== "once" || byForest.length > 1)) {
      const describe = ambiguitiesIn(links);
      // Everybody is told of a crowd that cannot be told itself, and that replaces what the earlier crowds were told.
      const unheard = crowds.findLastIndex((rivals) => !rivals.some(isPredicted));
      for (const rivals of crowds.slice(Math.max(unheard, 0))) {
        const told = rivals === crowds[unheard] ? usersOf(links) : rivals;
        const ambiguity = describe(rivals, told);
        for (const { id } of told) ambiguous.set(id, ambiguity);
      }
    }
    const crowded = new Set(crowds.flat());
    const rest = links
      .map(({ value, ends }) => ({ value, ends: ends.filter(({ user }) => !crowded.has(user)) }))
      .filter(({ ends }) => holds(ends, matchUsers));
    for (const own of crowded.size > 0 ? connect(rest) : [links]) {
      const members = usersOf(own);
      if (!members.every(isLinkedMailbox)) circles.push({ members, by: attributesIn(own, matchUsers) });
    }
  }
  return { circles, ambiguous };
}

function attributesIn(links: readonly Link[], matching: Topology["matchUsers"]): string[] {
  const ends = links.flatMap((link) => link.ends).filter(({ points }) => matching !== "sid" || points);
  return matching === "once" ? [BY_ANCHOR] : [...new Set(ends.map(({ attribute }) => attribute.name))];
}

function ambiguitiesIn(links: readonly Link[]) {
  const all = links.flatMap(({ ends }, place) => ends.map((end) => ({ place, ...end })));
  const endsOf = groupBy(all, ({ user }) => user);
  return (rivals: DirectoryObject[], told: readonly DirectoryObject[]): Ambiguity => {
    const places = rivals.flatMap((user) => endsOf.get(user)?.map(({ place }) => place) ?? []).sort((a, b) => a - b);
    const shared = places.find((place, i) => place === places[i + 1]) ?? 0;
    const ends = told.flatMap((user) => {
      const own = endsOf.get(user) ?? [];
      return own.find(({ place }) => place === shared) ?? own.slice(-1);
    });
    return {
      rivals,
      value: links[shared]?.value ?? "",
      attributes: new Map(ends.map(({ user, attribute }) => [user.id, attribute])),
    };
  };
}
