import type { DirectoryObject } from "../directory/object.js";
import type { Severity } from "./rule-description.js";
import type { SkipCode } from "./skipped.js";
import type { TenantObject } from "./tenant-object.js";

/** A synchronised cloud object that nothing in scope stands behind. */
export interface Deletion {
  readonly target: TenantObject;
  /** Null where it is not in the export. */
  readonly object: DirectoryObject | null;
  readonly reason: SkipCode | "not-in-export";
  readonly severity: Severity;
  /** Only a name ties the two together. */
  readonly assumed: boolean;
}

export interface AnnotatedDeletion extends Deletion {
  /** With a state: whether the last run reported it too. */
  readonly status: "new" | "open" | null;
}

/** The same in every run that reports it. */
export function deletionKey({ target, severity }: Deletion): string {
  return `${severity} ${target.id}`;
}
