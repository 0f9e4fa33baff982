import { append } from "../common/collections.js";
import { quote } from "../common/text.js";
import type { SignInAttribute } from "../directory/attributes.js";
import { assignIds } from "../directory/identify/ids.js";
import { RepeatIndex } from "../directory/identify/repeats.js";
import type { DirectoryObject } from "../directory/object.js";
import type { ExportLog } from "../read/records/export-log.js";
import type { ChangeRecord, EntryRecord, ExportRecord } from "../read/records/record.js";
import { applyChange } from "./apply-change.js";
import { judgeDamage } from "./damage.js";
import { warnOfGaps, warnOfUnknownClass } from "./export-warnings.js";
import { kindOf } from "./kind.js";
import { merge, warnOfRepeat } from "./merge.js";
import type { ObjectDraft } from "./object-draft.js";
import { draftOf } from "./object-draft.js";
import { Provenance } from "./provenance.js";

export interface Directory {
  /** In the order of the input. Of other classes, only those that hold a name which a fix must avoid. */
  objects: DirectoryObject[];
  /** How many computers, OUs and the like there are. */
  otherObjects: number;
}

interface WaitingChange {
  change: ChangeRecord;
  log: ExportLog;
  refusal: string;
}

/**
 * Makes one object of each real one from the records of every export. Nothing is judged before the last record is in,
 * so the order of the files decides only which of two differing values is kept.
 */
export class Assembler {
  readonly #objects: (ObjectDraft | undefined)[] = [];
  readonly #index = new RepeatIndex(this.#objects);
  readonly #provenance = new Provenance();
  readonly #waiting: WaitingChange[] = [];
  /** What is to be done only if a later record shows the object to be a user, group or contact. */
  readonly #undecided: [ObjectDraft, () => void][] = [];

  add(record: ExportRecord, log: ExportLog): void {
    if (record.type === "entry") this.#addEntry(record, log);
    else this.#addChange(record, log);
  }

  /** A change that was named before its export is tried again once that is read. */
  endExport(ended: ExportLog): void {
    if (ended.entries === 0) return;
    for (const waiting of this.#waiting.splice(0)) {
      const { change, log } = waiting;
      if (log === ended) this.#waiting.push(waiting);
      else {
        try {
          this.#addChange(change, log);
        } catch (error) {
          log.reject(error, change.line);
        }
      }
    }
  }

  finish(signIn: SignInAttribute): Directory {
    for (const { change, log, refusal } of this.#waiting) {
      const message = `the change to ${quote(change.dn)} was not applied: ${refusal}. Predictions show the directory without it.`;
      log.warn("change-not-applied", message, change.line);
    }
    const all = this.#objects.filter((object) => object !== undefined);
    for (const object of all) object.kind = kindOf(object);
    for (const [object, action] of this.#undecided) if (object.kind !== "other") action();
    this.#provenance.finish();
    const objects = all.filter((object) => object.kind !== "other" || holdsName(object));
    assignIds(objects);
    this.#judge(objects, signIn);
    return { objects, otherObjects: all.filter(({ kind }) => kind === "other").length };
  }

  #addEntry(record: EntryRecord, log: ExportLog): void {
    const provenance = this.#provenance;
    const copy = draftOf(record, provenance.sourceOf(log));
    const position = this.#index.twinOf(copy);
    const first = this.#objects[position];
    if (first) {
      const origin = { log, line: record.line };
      const differing = merge(first, { ...origin, object: copy, moreAddresses: record.moreAddresses }, provenance);
      if (differing) this.#unlessOther(first, () => warnOfRepeat(first, origin, differing));
      this.#index.add(first, position);
    } else this.#index.add(copy, this.#objects.push(copy) - 1);
    this.#unlessOther(first ?? copy, () => provenance.notePresence(record, log));
  }

  #addChange(change: ChangeRecord, log: ExportLog): void {
    const refusal = applyChange(change, { objects: this.#objects, index: this.#index });
    if (refusal !== null) this.#waiting.push({ change, log, refusal });
  }

  #unlessOther(object: ObjectDraft, action: () => void): void {
    if (kindOf(object) !== "other") action();
    else if (object.objectClass !== "computer") this.#undecided.push([object, action]);
  }

  #judge(objects: readonly ObjectDraft[], signIn: SignInAttribute): void {
    const provenance = this.#provenance;
    const members = new Map<ExportLog, ObjectDraft[]>();
    for (const object of objects) warnOfUnknownClass(object, provenance);
    for (const object of objects) {
      if (object.kind === "other") continue;
      const logs = provenance.logsOf(object);
      for (const log of logs) append(members, log, object);
      if (logs.some(({ encoding }) => encoding.hasPlaceholders)) judgeDamage(object, provenance);
    }
    for (const [log, own] of members) warnOfGaps(log, own, signIn, provenance);
  }
}

function holdsName({ userPrincipalName, mail, proxyAddresses }: DirectoryObject): boolean {
  return userPrincipalName !== null || mail !== null || proxyAddresses.length > 0;
}
