import { NONE } from "../common/collections.js";
import type { DirectoryObject } from "../directory/object.js";
import type { Assumption } from "../result/assumptions.js";
import type { Match } from "../result/match.js";

/** An object, and its match so far. */
export interface Slot {
  readonly object: DirectoryObject;
  match: Match;
}

export const NEW: Match = {
  type: "new",
  target: null,
  by: null,
  blockedBy: null,
  rival: null,
  runnerUp: null,
  namesake: null,
  assumptions: NONE,
};

export const BY_ORDER: readonly Assumption[] = ["match-order"];
