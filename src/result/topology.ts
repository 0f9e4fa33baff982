import type { DnKey } from "../directory/dn.js";
import type { BoundFilter } from "../directory/filter/passes.js";
import type { Forests } from "../directory/forest.js";
import type { UserMatching } from "../directory/join-keys.js";
import type { NamedAttribute } from "../directory/named-attribute.js";
import type { DirectoryObject } from "../directory/object.js";

export const ENGINES = ["connect", "cloud-sync"] as const;
export type Engine = (typeof ENGINES)[number];

/** How the sync is set up, as the options say it. */
export interface Setup {
  engine: Engine;
  matchUsers: UserMatching;
  includeOus: readonly string[];
  excludeOus: readonly string[];
  includeGroups: readonly string[];
  licensedGroups: readonly string[];
  syncFilter: string | null;
}

export interface OuChoice {
  /** Null is everything. An empty list is nothing. */
  include: readonly DnKey[] | null;
  exclude: readonly DnKey[];
}

/** The same, in terms of this export. */
export interface Topology {
  engine: Engine;
  /** Always "once" for Cloud Sync, which has no such setting. */
  matchUsers: UserMatching;
  forests: Forests;
  ous: OuChoice;
  /** The ids of the groups that set the scope, and of their members. Null where none does. */
  pilot: { groups: ReadonlySet<string>; members: ReadonlySet<string> } | null;
  filter: BoundFilter | null;
  /** The ids of the groups that give licences. */
  licensing: ReadonlySet<string>;
}

/** Users of one forest that would be one identity. */
export interface Ambiguity {
  /** The attribute that holds the shared value, for each object that is to be told. */
  readonly attributes: ReadonlyMap<string, NamedAttribute>;
  /** In lower case. */
  readonly value: string;
  readonly rivals: readonly DirectoryObject[];
}

/** What the join stage leaves for those after it. */
export interface Joins {
  /** The objects in the export that could join another. */
  readonly candidates: readonly DirectoryObject[];
  /** By the id of each object that is to be told. */
  readonly ambiguous: ReadonlyMap<string, Ambiguity>;
  /** The linked mailboxes that are joined to nothing. */
  readonly stranded: readonly DirectoryObject[];
}
