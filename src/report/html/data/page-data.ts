import type { Severity } from "../../../result/rule-description.js";
import type { Counted } from "../../summary/effects.js";

/** What the page carries for its script. Both sides are compiled against these types. */
export interface PageIndex {
  tenant: string;
  /** In the order of the actions, and last what has left the export. */
  causes: { id: string; title: string; isDeletion: boolean; parties: number }[];
  /** By id, the titles of the rules that have findings. */
  rules: [id: string, title: string][];
  /** A parent comes before its children. */
  ous: { path: string; parent: number }[];
  tags: Tag[];
  /** The heading for values that the cloud has now. */
  today: string;
  hasNews: boolean;
}

/** All that filters ask of a finding, but for its place. Thousands share one. */
export interface Tag {
  cause: number;
  severity: Severity;
  rule: string;
  domain: string;
  fresh: boolean;
}

/** One finding. `ou` is -1 where there is no DN, and `place` is its object's among the parties to the cause. */
export type Mark = [tag: number, ou: number, place: number];

/** `in-use` is a disabled account that matters all the same, as a shared mailbox does. */
export type Flag = "disabled" | "in-use" | Counted;

/** Some thousands of objects. Each has three shapes that its `values` fill: its names and its paths to search, and its `Entry` as JSON. */
export interface Block {
  shapes: string[];
  rows: [names: number, paths: number, entry: number, flags: Flag[], marks: Mark[], values: string[]][];
}

/** Before and after each of an object's names. */
export const NEXT_NAME = "\n";

/** All that the page shows of one object. */
export interface Entry {
  name: string;
  account: string | null;
  /** As "disabled user" or "cloud-only guest". */
  kind: string;
  enabled: boolean | null;
  ou: string | null;
  outcome: string;
  match: string | null;
  values: EntryValue[];
  addresses: { address: string; fate: string; why: string }[];
  /** In the order of its marks. */
  findings: EntryFinding[];
  /** Each finding that the config accepts, with the reason. */
  accepted: string[];
  trace: string;
}

/** In place of a value that the export does not show. */
export const NOT_EXPORTED = "";

export interface EntryValue {
  label: string;
  /** Left out where the directory has no such value. */
  onPremises?: string | null;
  /** Left out where it has no cloud object. */
  today?: string | null;
  after: string | null;
  changes: boolean;
  note?: string;
}

export interface EntryFinding {
  cause: string;
  severity: Severity;
  rule: string;
  /** Of the object that has the value, which on an identity may be a partner. */
  account: string | null;
  ou: string | null;
  dn: string | null;
  attribute: string | null;
  value: string | null;
  message: string;
  advice: string;
  proposal: { attribute: string; value: string; safe: boolean; text: string } | null;
  confidence: string;
  status: string | null;
  firstSeen: string | null;
}
