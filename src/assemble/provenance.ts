import { NONE, tally } from "../common/collections.js";
import { hasLostLetters, isPlainAscii } from "../common/text.js";
import type { Attribute, SingleValued } from "../directory/attributes.js";
import { MEASURED } from "../directory/attributes.js";
import type { FurtherName } from "../directory/further.js";
import { isFurther } from "../directory/further.js";
import type { DirectoryObject, Source } from "../directory/object.js";
import { eitherColumn } from "../directory/object.js";
import type { ExportLog } from "../read/records/export-log.js";
import type { ChangeRecord, EntryRecord } from "../read/records/record.js";
import type { ObjectDraft } from "./object-draft.js";
import { PrimaryGuesses } from "./primary-guesses.js";

/** Where a record stands. */
export interface Origin {
  log: ExportLog;
  line: number;
}

interface Exports {
  /** In the order of reading. */
  logs: ExportLog[];
  /** The source of an object that stands in these and in one more. */
  widened: Map<ExportLog, GrowingSource>;
}

interface GrowingSource extends Source {
  has: Set<Attribute | FurtherName>;
  addressColumn: boolean | null;
  guessed: boolean;
  isAccountForest?: boolean;
}

/** Which exports each object stands in, and which of them gave it what. */
export class Provenance {
  readonly primaries = new PrimaryGuesses();
  readonly #single = new Map<ExportLog, GrowingSource>();
  readonly #exports = new Map<Source, Exports>();
  /** Each with the source that it widens, which comes before it, and the export that it adds. */
  readonly #combined = new Map<GrowingSource, [Source, ExportLog]>();
  /** Only where that is not the object's first export. */
  readonly #addressLogs = new Map<DirectoryObject, ExportLog>();
  /** Only values from a later record that may have lost letters. */
  readonly #suspects = new Map<DirectoryObject, Map<string, Origin>>();
  readonly #accentedChanges: [ObjectDraft, ExportLog][] = [];

  /** The source of objects that stand in this export alone. */
  sourceOf(log: ExportLog): GrowingSource {
    let source = this.#single.get(log);
    if (!source) {
      source = this.#newSource(log.file, [log]);
      this.#single.set(log, source);
    }
    return source;
  }

  /** The exports that have entries. */
  get logs(): ExportLog[] {
    return [...this.#single.keys()];
  }

  logsOf({ source }: DirectoryObject): readonly ExportLog[] {
    return this.#exports.get(source)?.logs ?? NONE;
  }

  /** The object's source, now that it stands in this export too. Objects of the same exports share one. */
  widen({ source }: DirectoryObject, log: ExportLog): Source {
    const exports = this.#exports.get(source);
    if (!exports || exports.logs.includes(log)) return source;
    let widened = exports.widened.get(log);
    if (!widened) {
      widened = this.#newSource(source.file, [...exports.logs, log]);
      exports.widened.set(log, widened);
      this.#combined.set(widened, [source, log]);
    }
    return widened;
  }

  notePresence(record: EntryRecord, log: ExportLog): void {
    const { dn, values, classes, category, proxyAddresses, sizes, further } = record;
    const source = this.sourceOf(log);
    const { has } = source;
    source.addressColumn = eitherColumn(source.addressColumn, record.addressColumn);
    for (const attribute in values) has.add(attribute as SingleValued);
    for (const name in further) has.add(name as FurtherName);
    if (dn !== null) has.add("dn");
    if (classes.length > 0) has.add("objectClass");
    if (category !== null) has.add("objectCategory");
    if (proxyAddresses.length > 0) has.add("proxyAddresses");
    if (sizes) for (const attribute of MEASURED) if (attribute in sizes) has.add(attribute);
  }

  addressLogOf(object: DirectoryObject): ExportLog | undefined {
    return this.#addressLogs.get(object) ?? this.logsOf(object)[0];
  }

  noteAddresses(object: DirectoryObject, log: ExportLog): void {
    if (this.addressLogOf(object) !== log) this.#addressLogs.set(object, log);
  }

  /** Notes a value that a later record has given. Whether it is damaged depends on that record's export. */
  noteValue(object: DirectoryObject, value: string, origin: Origin): void {
    if (!hasLostLetters(value)) return;
    this.#suspects.set(object, (this.#suspects.get(object) ?? new Map()).set(value, origin));
  }

  /** Notes what a change record has given an object. */
  noteChange(object: ObjectDraft, change: ChangeRecord, log: ExportLog): void {
    const values =
      change.type === "rename"
        ? [object.dn ?? ""]
        : change.type === "delete"
          ? []
          : change.modifications.flatMap(({ type, attribute, values }) =>
              type === "delete" || isFurther(attribute) ? [] : values,
            );
    for (const value of values) this.noteValue(object, value, { log, line: change.line });
    if (!values.every(isPlainAscii)) this.#accentedChanges.push([object, log]);
  }

  mayBeDamaged(object: DirectoryObject): boolean {
    return this.#suspects.has(object) || this.logsOf(object).some(({ encoding }) => encoding.hasPlaceholders);
  }

  /** The record that gave a value with a question mark or U+FFFD. */
  originOf(object: DirectoryObject, value: string): Origin | undefined {
    const [log] = this.logsOf(object);
    return this.#suspects.get(object)?.get(value) ?? (log && { log, line: object.line });
  }

  /** Completes every source, once all exports are read. */
  finish(objects: readonly DirectoryObject[]): void {
    this.primaries.finish();
    for (const [object, log] of this.#accentedChanges) object.inDoubt ||= log.encoding.guessed;
    for (const [log, source] of this.#single) source.guessed = log.encoding.guessed;
    for (const [source, [narrower, log]] of this.#combined) {
      const parts = [narrower, this.sourceOf(log)];
      source.has = new Set(parts.flatMap(({ has }) => [...has]));
      source.addressColumn = parts.map(({ addressColumn }) => addressColumn).reduce(eitherColumn, false);
      source.guessed = parts.some(({ guessed }) => guessed);
    }
    if (this.#combined.size > 0) this.#extendAddressColumns(objects);
  }

  /** Where another file lists the addresses of most of an export's objects, the rest have no mailbox. */
  #extendAddressColumns(objects: readonly DirectoryObject[]): void {
    const sizes = new Map<Source, number>();
    for (const { source } of objects) tally(sizes, source);
    const covered = new Map<ExportLog, number>();
    for (const source of this.#combined.keys()) {
      const size = source.has.has("proxyAddresses") && sizes.get(source);
      if (!size) continue;
      for (const log of this.#exports.get(source)?.logs ?? NONE) covered.set(log, (covered.get(log) ?? 0) + size);
    }
    for (const [log, source] of this.#single) {
      if ((covered.get(log) ?? 0) > (sizes.get(source) ?? 0)) source.addressColumn = true;
    }
  }

  #newSource(file: string, logs: ExportLog[]): GrowingSource {
    const source = { file, has: new Set<Attribute | FurtherName>(), addressColumn: false, guessed: false };
    this.#exports.set(source, { logs, widened: new Map() });
    return source;
  }
}
