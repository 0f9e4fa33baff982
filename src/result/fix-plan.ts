import { domainOfDn } from "../directory/dn.js";
import type { DirectoryObject } from "../directory/object.js";
import type { Fixable, Operation } from "../directory/operation.js";
import { FIXABLE, valuesOf } from "../directory/operation.js";
import type { Finding } from "./finding.js";
import type { Prediction } from "./prediction.js";

/** The settings that decide which value a fix writes. Reports propose by them too. */
export interface FixWishes {
  /** From an old UPN suffix to a verified one. */
  suffixes: ReadonlyMap<string, string>;
  upnFromPrimary: boolean;
  /** The domains whose aliases are to go. */
  deadDomains: ReadonlySet<string>;
}

/** All that is to change on one object. One record holds it, so a directory takes all of it or none. */
export interface ObjectFix {
  before: DirectoryObject;
  after: DirectoryObject;
  operations: readonly Operation[];
  reasons: string[];
  /** It gives up a UPN that another object has too, and that a directory will not give back. */
  endsSharedUpn: boolean;
}

/** An object, with the value by which it holds a UPN or an address. */
export interface Holding {
  /** In lower case. */
  name: string;
  object: DirectoryObject;
  attribute: Fixable;
  value: string;
}

/** What must hold of other objects when a fix is applied, for its proof to stand. */
export interface Preconditions {
  /** Without these, it would cause a conflict or end delivery at an address. */
  needs: ObjectFix[];
  /** The UPNs and addresses that it gets, in lower case. */
  takes: string[];
  /** Those that it gives up. */
  frees: string[];
  /** Where other objects are known to have one of those, before or after the fixes. */
  sharers: Holding[];
  /** For each address that it leaves to an object that has it already. */
  keepers: Holding[];
}

/** What the operations delete and add, attribute by attribute, in the order in which the object holds the values. */
export function editsOf({ before, after, operations }: Pick<ObjectFix, "before" | "after" | "operations">) {
  return FIXABLE.flatMap((attribute) => {
    const own = operations.filter((operation) => operation.attribute === attribute);
    if (own.length === 0) return [];
    const [old, fresh] = [new Set(own.map(({ from }) => from)), new Set(own.map(({ to }) => to))];
    const deleted = valuesOf(before, attribute).filter((value) => old.has(value) && !fresh.has(value));
    const added = valuesOf(after, attribute).filter((value) => fresh.has(value) && !old.has(value));
    return deleted.length + added.length > 0 ? { attribute, deleted, added } : [];
  });
}

export function domainOfFix({ before }: ObjectFix): string {
  return domainOfDn(before.dn)?.toLowerCase() ?? "";
}

/** A UPN as a directory compares it. */
export function upnKey({ userPrincipalName }: DirectoryObject): string | null {
  return userPrincipalName?.trim().toLowerCase() || null;
}

/** For each fix that gives up a UPN, the one that takes it. */
export function upnHandovers(fixes: readonly ObjectFix[]): Map<ObjectFix, ObjectFix> {
  const moves = fixes.filter(({ before, after }) => upnKey(before) !== upnKey(after));
  const takers = new Map(moves.map((fix) => [upnKey(fix.after), fix]));
  return new Map(
    moves.flatMap((fix) => {
      const taker = takers.get(upnKey(fix.before));
      return taker ? [[fix, taker] as const] : [];
    }),
  );
}

/** One value that may change. `from` is always as the export has it. */
export interface PlanRow extends Operation {
  /** On an identity, the change goes to the object that supplies the value. */
  object: DirectoryObject;
  apply: boolean;
  safe: boolean;
  /** No option applies it: only a person can. */
  choice: boolean;
  /** Rows with one number make one change. */
  change: number;
  why: string;
  /** The ids of the rules whose findings it answers. */
  rules: readonly string[];
  others: readonly DirectoryObject[];
  /** Shows, when the plan comes back, whether the row was edited and whether its evidence still holds. */
  seal: string;
}

/** Stands among a row's rules where it removes a dead alias. */
export const REMOVE_ALIASES = "remove-aliases";

/** What a run leaves undone, and what would do it. */
export interface Leftovers {
  /** Objects with findings that get no change because the export does not give their DN or values exactly. */
  untrusted: number;
  /** Objects with findings that the options leave out. */
  spared: number;
  /** How many more objects --unsafe-fixes would change, and how many of those would get a verified UPN. */
  withheld: { objects: number; upns: number };
  /** Objects with findings on which a fix could have joined, split or dropped an identity. */
  guarded: number;
  /** Objects that get no change until a person has said who is who. */
  doubtfulJoins: number;
  /** Objects on which there is something for a person to choose. */
  choices: number;
  sharedNames: number;
  /** The suffixes that --unsafe-fixes leaves too, and that are not mapped. `to` is a likely one to map to. */
  unmapped: { suffix: string; users: number; verifiable: boolean; to: string | null }[];
  /** Users whom --map-suffix gives another UPN than their verified primary address. */
  mismatched: number;
  /** Addresses that stay in the domains of --remove-aliases. */
  deadAliases: number;
}

/** What became of a reviewed plan's rows. */
export interface Review {
  file: string;
  applied: number;
  declined: number;
  /** Set to yes, but outside the options that limit the fixes. */
  outsideLimits: number;
  /** The numbers of those taken that somebody has edited or added. */
  edited: number[];
  /** Applied, though a filter hides them. */
  hidden: number;
}

/** A UPN suffix that the fixes bring into a forest. */
export interface NewSuffix {
  suffix: string;
  /** Null where the export has only one. */
  forest: string | null;
  /** Some UPN in that forest has it already. */
  inUse: boolean;
  /** All the forests in which some UPN has it, or is given it. */
  forests: readonly string[];
}

export interface FixPlan {
  /** In the order in which to apply them. */
  fixes: ObjectFix[];
  /** With the fixes applied, each at the position of the first audit's. */
  predictions: readonly Prediction[];
  rows: PlanRow[];
  /** What a whole second audit finds, with the fixes applied. */
  after: Finding[];
  suffixes: NewSuffix[];
  leftovers: Leftovers | null;
  review: Review | null;
}

/** A plan as a script needs it. */
export interface GuardedPlan extends FixPlan {
  preconditions: ReadonlyMap<ObjectFix, Preconditions>;
}

/** What a run of `fix` has written. */
export interface FixFiles {
  plans: string[];
  scripts: string[];
  /** `domain` is null for the pair that holds all of them. */
  pairs: { changes: string; undo: string; domain: string | null }[];
  /** The folders that now hold what stood under these names before. */
  earlier: string[];
}
