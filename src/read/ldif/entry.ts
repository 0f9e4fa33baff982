import type { DirectoryBuilder } from "../../assemble/assembler.js";
import { addClass } from "../../assemble/kind.js";
import { LIMITS } from "../../common/limits.js";
import type { Attribute, DirectoryObject } from "../../directory/object.js";
import type { TextStream } from "../input/text-stream.js";
import type { ExportLog } from "../records/export-log.js";
import { addSize, isMeasured, loseValue, markLost, newObject, setAddresses, setValue } from "../records/values.js";
import type { Description } from "./line.js";
import { byteLength, isUrl, readValue } from "./line.js";

/** One entry of an LDIF file, while its lines come in. */
export class Entry {
  readonly object: DirectoryObject;
  readonly #addresses: string[] = [];
  #range: Description["range"] = null;
  #variants: [Attribute, string][] | null = null;

  constructor(
    dn: string,
    line: number,
    private readonly text: TextStream,
    private readonly log: ExportLog,
  ) {
    this.object = newObject(log.source, line);
    setValue(this.object, "dn", dn, log);
  }

  add({ attribute, tagged, range }: Description, spec: string): void {
    if (attribute === undefined) return;
    if (attribute === "proxyAddresses" && range) this.#range = range;
    if (tagged && attribute !== "proxyAddresses") {
      this.#variants ??= [];
      this.#variants.push([attribute, spec]);
    } else this.#set(attribute, spec);
  }

  finish(directory: DirectoryBuilder): void {
    const { object } = this;
    for (const [attribute, spec] of this.#variants ?? []) {
      if (Reflect.get(object, attribute) === null) this.#set(attribute, spec);
    }
    setAddresses(object, this.#addresses);
    if (this.#range === "partial") {
      markLost(object, "proxyAddresses");
      const message = "proxyAddresses holds only one range of its values, so predicted addresses may be incomplete.";
      this.log.warn("partial-range", message, object.line);
    }
    directory.add(object, this.log, this.#range !== null);
  }

  #set(attribute: Attribute, spec: string): void {
    const { object } = this;
    if (isMeasured(attribute)) addSize(object, attribute, attribute === "thumbnailPhoto" ? byteLength(spec) : 1);
    else if (isUrl(spec)) loseValue(object, attribute, "is a URL, which is never opened", this.log);
    else if (attribute === "proxyAddresses") {
      const address = readValue(spec, attribute, this.text);
      if (address && this.#addresses.push(address) > LIMITS.valuesPerAttribute) setAddresses(object, this.#addresses);
    } else if (attribute === "objectClass" && spec[0] === " " && spec.length > 1) addClass(object, spec);
    else setValue(object, attribute, readValue(spec, attribute, this.text), this.log);
  }
}
