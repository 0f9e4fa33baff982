import type { DirectoryObject } from "../directory/object.js";
import type { Cloud } from "./cloud.js";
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

/** One that is not in the export may belong to another forest, so it does not count. */
export function countDeleted(deletions: readonly Deletion[]): number {
  return deletions.filter(({ object }) => object !== null).length;
}

/** There are more than the tenant allows in one sync. */
export function stopsSync(deletions: readonly Deletion[], cloud: Cloud | null): boolean {
  return cloud !== null && countDeleted(deletions) > cloud.features.deletionThreshold;
}

/** Gives each deletion what is the same in every run that reports it. Those that come to stop the sync are news again. */
export function deletionKeys(deletions: readonly Deletion[], cloud: Cloud | null): string[] {
  const error = stopsSync(deletions, cloud) ? "stop" : "error";
  return deletions.map(({ target, object }) => `${object === null ? "info" : error} ${target.id}`);
}
