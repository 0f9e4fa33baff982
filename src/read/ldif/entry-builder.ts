import { NONE } from "../../common/collections.js";
import { LIMITS } from "../../common/limits.js";
import type { Attribute, SingleValued } from "../../directory/attributes.js";
import { ATTRIBUTES, isMeasured, isSingleValued } from "../../directory/attributes.js";
import { newEntry, setValue } from "../records/build-entry.js";
import type { ReaderContext } from "../records/reader.js";
import type { EntryRecord } from "../records/record.js";
import { addSize, setAddresses } from "../records/record.js";
import { hideSize, loseFurtherAddresses, loseValue } from "../records/values.js";
import type { Description } from "./line.js";
import { byteLength, isUrl, readValue } from "./line.js";

/** One entry of an LDIF file, while its lines come in. */
export class EntryBuilder {
  readonly #record: EntryRecord;
  readonly #addresses: string[] = [];
  /** Attributes whose last range has not come. */
  #partial: Set<Attribute> | null = null;
  #variants: [SingleValued, string][] | null = null;

  constructor(
    dn: string,
    readonly line: number,
    private readonly context: ReaderContext,
  ) {
    this.#record = newEntry(line);
    setValue(this.#record, "dn", dn, context.log);
  }

  get dn(): string {
    return this.#record.dn ?? "";
  }

  add({ attribute, tagged, range }: Description, spec: string): void {
    if (attribute === undefined) return;
    if (range) this.#noteRange(attribute, range);
    if (!tagged || attribute === "proxyAddresses" || attribute === "objectClass") this.#set(attribute, spec);
    else if (isSingleValued(attribute)) {
      this.#variants ??= [];
      this.#variants.push([attribute, spec]);
    }
  }

  finish(): EntryRecord {
    const record = this.#record;
    for (const [attribute, spec] of this.#variants ?? []) {
      if (record.values[attribute] === undefined) this.#set(attribute, spec);
    }
    setAddresses(record, this.#addresses);
    for (const attribute of this.#partial ?? NONE) {
      if (attribute === "proxyAddresses") loseFurtherAddresses(record, this.context.log);
      else if (isMeasured(attribute))
        hideSize(attribute, "holds only one range of its values", record.line, this.context.log);
    }
    return record;
  }

  #noteRange(attribute: Attribute, range: Description["range"]): void {
    this.#partial ??= new Set();
    if (range === "partial") this.#partial.add(attribute);
    else this.#partial.delete(attribute);
    if (attribute === "proxyAddresses") this.#record.moreAddresses = true;
  }

  #set(attribute: Attribute, spec: string): void {
    const record = this.#record;
    const { text, log } = this.context;
    if (isMeasured(attribute)) {
      if (ATTRIBUTES[attribute].type !== "bytes") addSize(record, attribute, 1);
      else if (isUrl(spec)) hideSize(attribute, "is a URL, which is never opened", record.line, log);
      else addSize(record, attribute, byteLength(spec));
    } else if (isUrl(spec)) loseValue(record, attribute, "is a URL, which is never opened", log);
    else if (attribute === "proxyAddresses") {
      const address = readValue(spec, attribute, text);
      if (address && this.#addresses.push(address) > LIMITS.valuesPerAttribute) setAddresses(record, this.#addresses);
    } else if (attribute === "objectClass" && spec[0] === " " && spec.length > 1) record.classes.push(spec);
    else setValue(record, attribute, readValue(spec, attribute, text), log);
  }
}
