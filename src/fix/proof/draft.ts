import { append, NONE } from "../../common/collections.js";
import type { DirectoryObject } from "../../directory/object.js";
import type { PredictionDraft } from "../../predict/draft.js";
import type { Pairing } from "../../result/cloud-object.js";
import type { Edit } from "../fixer.js";
import type { NameMove } from "./name-register.js";
import type { CheckedObject } from "./safety.js";

/** An edited copy of an object. */
export interface Draft {
  position: number;
  object: DirectoryObject;
  edits: readonly Edit[];
  /** The names that its edits need to be free, in lower case. */
  names: readonly string[];
  /** Only a person may make it: it causes or stops a match, or has a caveat. */
  needsPerson: boolean;
  /** Where it leads to another cloud object than the original does, or to none: its pairing, were it alone. */
  rematched: Pairing | undefined;
  move: NameMove;
  /** Made to learn its names, and used up by its first audit. */
  predictedAlone: PredictionDraft | null;
  /** The positions of those whose drafts give up a name that this one needs to be free. */
  countsOn: readonly number[];
  /** What is left of it if one of those is refused. */
  fallback: (() => Draft | null) | null;
}

/** By position. */
export type Batch = ReadonlyMap<number, Draft>;

/** Says which drafts may stay. */
export interface Judge {
  allows(before: CheckedObject, after: CheckedObject, edited: boolean): boolean;
  /** Called for every object that was audited with drafts that were allowed. */
  onSettled(position: number, before: CheckedObject, after: CheckedObject, draft: Draft | undefined): void;
}

/**
 * The batch without the drafts that count on one that is neither in it nor kept already. Each of those falls back if it
 * can, so that one refusal does not undo a whole chain.
 */
export function withoutUnfounded(drafts: Iterable<Draft>, isKept: (position: number) => boolean): Batch {
  const batch = new Map<number, Draft>();
  const dependants = new Map<number, number[]>();
  for (const draft of drafts) {
    batch.set(draft.position, draft);
    for (const giver of draft.countsOn) append(dependants, giver, draft.position);
  }
  const failed = new Set([...dependants.keys()].filter((giver) => !batch.has(giver) && !isKept(giver)));
  for (const giver of failed) {
    for (const position of dependants.get(giver) ?? NONE) {
      const draft = batch.get(position);
      if (!draft || draft.countsOn.length === 0) continue;
      const fallback = draft.fallback?.();
      if (fallback) batch.set(position, fallback);
      else {
        batch.delete(position);
        failed.add(position);
      }
    }
  }
  return batch;
}
