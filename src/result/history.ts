import type { DirectoryObject, Kind } from "../directory/object.js";
import { nameOf } from "../directory/object.js";
import type { RuleDescription, Severity } from "./rule-description.js";

/** Enough to show an object, even one that has gone. */
export interface ObjectLabel {
  id: string;
  kind: Kind;
  name: string;
  sAMAccountName: string | null;
  dn: string | null;
}

export interface RunDifference {
  type: "added" | "removed" | "changed";
  subject: ObjectLabel;
  attribute: string | null;
  before: string | null;
  after: string | null;
}

/** Between addresses that stand in one text. */
export const ADDRESS_SEPARATOR = " | ";

/** A finding of the last run that this one does not raise. */
export interface ResolvedFinding {
  rule: RuleDescription;
  subject: ObjectLabel;
  /** The id under which its object was first seen. */
  firstId: string;
  about: string;
  firstSeen: string;
  severity: Severity;
  assumed: boolean;
  attribute: string;
  value: string | null;
  message: string;
  advice: string;
  /** The shared name, where it was a conflict, and the ids of some other parties. */
  conflict: string | null;
  related: string[];
}

/** What one run found, in figures. */
export interface RunTotals {
  date: string;
  /** In scope. */
  objects: number;
  errors: number;
  warnings: number;
  infos: number;
  accepted: number;
  deletions: number;
}

/** How this run differs from the remembered one. */
export interface History {
  /** The date of the remembered run. Null where this is the first. */
  since: string | null;
  changes: RunDifference[];
  resolved: ResolvedFinding[];
  /** Oldest first, and this run last. */
  trend: RunTotals[];
}

export function objectLabelOf(object: DirectoryObject): ObjectLabel {
  const { id, kind, sAMAccountName, dn } = object;
  return { id, kind, name: nameOf(object), sAMAccountName, dn };
}
