import { append, NONE } from "../common/collections.js";
import { NOBODY } from "../common/name-index.js";
import { quote } from "../common/text.js";
import type { SignInAttribute } from "../directory/attributes.js";
import { findRepeats } from "../directory/identify/across-exports.js";
import { assignIds } from "../directory/identify/ids.js";
import type { DirectoryObject } from "../directory/object.js";
import type { ExportLog } from "../read/records/export-log.js";
import type { ChangeRecord, EntryRecord, ExportRecord } from "../read/records/record.js";
import { applyChange } from "./apply-change.js";
import { ChangeQueue } from "./change-queue.js";
import { judgeDamage } from "./damage.js";
import { warnOfGaps, warnOfUnknownClass } from "./export-warnings.js";
import { kindOf } from "./kind.js";
import type { Repeat } from "./merge.js";
import { merge, warnOfAmbiguity, warnOfRepeat } from "./merge.js";
import type { DirectoryDraft, ObjectDraft } from "./object-draft.js";
import { draftDirectory, draftOf } from "./object-draft.js";
import { Provenance } from "./provenance.js";

export interface AssembledDirectory {
  /** In the order of the input. Of other classes, only those that hold a name which a fix must avoid. */
  objects: DirectoryObject[];
  /** How many computers, OUs and the like there are. */
  otherObjects: number;
}

/**
 * Makes one object of each real one. Repeats within an export are merged as they come. Once the last record is in, the
 * exports are merged, then the changes are applied in turn, and then each object's kind and damage are judged.
 */
export class Assembler {
  readonly #exports = new Map<ExportLog, DirectoryDraft>();
  readonly #changes = new ChangeQueue();
  readonly #provenance = new Provenance();
  /** What is to be done only if a later record shows the object to be a user, group or contact. */
  readonly #undecided = new Map<ObjectDraft, (() => void)[]>();

  add(record: ExportRecord, log: ExportLog): void {
    if (record.type !== "entry") {
      const wasRead = (dn: string) => [...this.#exports.values()].some(({ index }) => index.positionOf(dn) !== NOBODY);
      this.#changes.addChange(record, log, wasRead);
    } else if (!this.#changes.takesEntry(record, log)) {
      const own = this.#exports.get(log) ?? draftDirectory([]);
      this.#exports.set(log, own);
      this.#addEntry(own, record, log);
    }
  }

  finish(signIn: SignInAttribute): AssembledDirectory {
    const all = this.#applyChanges(this.#mergeExports());
    for (const object of all) object.kind = kindOf(object);
    for (const [{ kind }, actions] of this.#undecided) if (kind !== "other") for (const action of actions) action();
    this.#provenance.finish();
    const objects = all.filter((object) => object.kind !== "other" || holdsName(object));
    assignIds(objects);
    this.#judge(objects, signIn);
    return { objects, otherObjects: all.filter(({ kind }) => kind === "other").length };
  }

  #addEntry({ objects, index }: DirectoryDraft, record: EntryRecord, log: ExportLog): void {
    const copy = draftOf(record, this.#provenance.sourceOf(log));
    const [position = objects.length] = index.twinsOf(copy);
    const first = objects[position];
    if (first) this.#merge(first, { log, line: record.line, object: copy, moreAddresses: record.moreAddresses });
    else objects.push(copy);
    index.add(first ?? copy, position);
    this.#unlessOther(first ?? copy, () => this.#provenance.notePresence(record, log));
  }

  #mergeExports(): ObjectDraft[] {
    const objects: ObjectDraft[] = [];
    for (const own of this.#exports.values()) for (const object of own.objects) if (object) objects.push(object);
    if (this.#exports.size < 2) return objects;
    const { groups, ambiguous } = findRepeats(objects);
    const dropped = new Set<ObjectDraft>();
    const drop = (positions: number[], handle: (object: ObjectDraft, log: ExportLog) => void) => {
      for (const object of positions.flatMap((position) => objects[position] ?? [])) {
        dropped.add(object);
        for (const log of this.#provenance.logsOf(object)) handle(object, log);
      }
    };
    drop(ambiguous, warnOfAmbiguity);
    for (const [position = NOBODY, ...repeats] of groups) {
      const first = objects[position];
      if (!first) continue;
      drop(repeats, (object, log) => {
        this.#merge(first, { log, line: object.line, object, moreAddresses: false });
        for (const action of this.#undecided.get(object) ?? NONE) this.#unlessOther(first, action);
      });
    }
    return objects.filter((object) => !dropped.has(object));
  }

  #merge(first: ObjectDraft, repeat: Repeat): void {
    const differing = merge(first, repeat, this.#provenance);
    if (differing) this.#unlessOther(first, () => warnOfRepeat(first, repeat, differing));
  }

  #applyChanges(objects: ObjectDraft[]): ObjectDraft[] {
    if (this.#changes.items.length === 0) return objects;
    const directory = draftDirectory(objects);
    for (const { record, log } of this.#changes.items) {
      try {
        if (record.type === "entry") this.#addEntry(directory, record, log);
        else this.#applyChange(directory, record, log);
      } catch (error) {
        log.reject(error, record.line);
      }
    }
    return directory.objects.filter((object) => object !== undefined);
  }

  #applyChange(directory: DirectoryDraft, change: ChangeRecord, log: ExportLog): void {
    const object = directory.objects[directory.index.positionOf(change.dn)];
    const refusal = applyChange(change, directory);
    if (refusal !== null) {
      const message = `the change to ${quote(change.dn)} was not applied: ${refusal}. Predictions show the directory without it.`;
      log.warn("change-not-applied", message, change.line);
    } else if (object) this.#provenance.noteChange(object, change, log);
  }

  #unlessOther(object: ObjectDraft, action: () => void): void {
    if (kindOf(object) !== "other") action();
    else if (object.objectClass !== "computer") append(this.#undecided, object, action);
  }

  #judge(objects: readonly ObjectDraft[], signIn: SignInAttribute): void {
    const provenance = this.#provenance;
    const members = new Map<ExportLog, ObjectDraft[]>();
    for (const object of objects) warnOfUnknownClass(object, provenance);
    for (const object of objects) {
      if (object.kind === "other") continue;
      for (const log of provenance.logsOf(object)) append(members, log, object);
      if (provenance.mayBeDamaged(object)) judgeDamage(object, provenance);
    }
    for (const [log, own] of members) warnOfGaps(log, own, signIn, provenance);
  }
}

function holdsName({ userPrincipalName, mail, proxyAddresses }: DirectoryObject): boolean {
  return userPrincipalName !== null || mail !== null || proxyAddresses.length > 0;
}
