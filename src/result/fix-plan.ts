import type { DirectoryObject } from "../directory/object.js";
import type { Operation } from "../directory/operation.js";
import type { Finding } from "./finding.js";

/** All that is to change on one object. One record holds it, so a directory takes all of it or none. */
export interface ObjectFix {
  before: DirectoryObject;
  after: DirectoryObject;
  operations: readonly Operation[];
  reasons: string[];
}

export interface FixPlan {
  fixes: ObjectFix[];
  /** What a whole second audit finds, with the fixes applied. */
  after: Finding[];
  /** UPN suffixes that the fixes bring in: those that no UPN has yet, and those that some has. */
  suffixes: { unused: string[]; inUse: string[] };
  sharedPrimaries: number;
  /** Objects with findings that get no change because the export does not give their DN or values exactly. */
  untrusted: number;
  /** How many more objects --unsafe-fixes would change. */
  withheld: number;
}
