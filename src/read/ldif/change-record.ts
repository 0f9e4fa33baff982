import ldif from "ldif";
import { LIMITS } from "../../common/limits.js";
import { formatNumber, quote } from "../../common/text.js";
import type { Attribute } from "../../directory/object.js";
import type { TextStream } from "../input/text-stream.js";
import { BadRecord } from "../records/bad-record.js";
import { isMeasured, readDn } from "../records/values.js";
import type { Description } from "./line.js";
import { describe, isUrl, readValue } from "./line.js";

export interface Modification {
  type: "add" | "delete" | "replace";
  attribute: Attribute;
  values: string[];
}

export type ChangeRecord = { dn: string; line: number } & (
  | { type: "modify"; modifications: Modification[] }
  | { type: "delete" }
  | { type: "rename"; newRdn: string; newParent: string | undefined }
);

const OPERATIONS = new Set(["add", "delete", "replace"]);
const NEW_NAME = new Set(["newrdn", "deleteoldrdn", "newsuperior"]);

/**
 * A modify, delete or modrdn record, while its lines come in.
 *
 * The `ldif` package parses its structure. That parser garbles binary values and stops at raw UTF-8 or a capital
 * letter, so it is shown an outline in lower case in which each value is only a number.
 */
export class ChangeBuilder {
  readonly #outline: string[] = [];
  readonly #values: string[] = [];
  readonly #newName = new Map<string, string>();
  #section: string | null = null;
  #lines = 0;

  constructor(
    private readonly dn: string,
    readonly line: number,
    private readonly type: string,
    private readonly attributes: Map<string, Attribute>,
    private readonly text: TextStream,
  ) {
    if (!/^(?:modify|delete|modrdn|moddn)$/.test(type)) {
      throw new BadRecord(`the changetype ${quote(type)} is not add, modify, delete or modrdn. Correct it`);
    }
  }

  add({ name, attribute }: Description, spec: string): void {
    if (++this.#lines > LIMITS.changeRecordLines) {
      throw new BadRecord(`the record is over the limit of ${formatNumber(LIMITS.changeRecordLines)} lines. Split it`);
    }
    if (this.type.endsWith("dn") && NEW_NAME.has(name)) {
      this.#newName.set(name, readValue(spec, "dn", this.text));
    } else if (this.type === "modify" && OPERATIONS.has(name)) {
      this.endSection();
      this.#section = describe(spec.trim(), this.attributes)?.name ?? "";
      this.#outline.push(`${name}: ${this.#section}`);
    } else if (name !== this.#section) {
      throw new BadRecord(`${quote(name)} does not belong here in a ${this.type} record. Correct it`);
    } else if (attribute !== undefined && !isMeasured(attribute) && isUrl(spec)) {
      throw new BadRecord(`${attribute} is a URL, which is never opened. Put the value itself in the file`);
    } else {
      const kept = attribute !== undefined && !isMeasured(attribute);
      this.#outline.push(`${name}: ${kept ? this.#values.push(readValue(spec, attribute, this.text)) : 0}`);
    }
  }

  endSection(): void {
    if (this.#section !== null) this.#outline.push("-");
    this.#section = null;
  }

  finish(): ChangeRecord {
    const { dn, line } = this;
    if (this.type === "delete") return { dn, line, type: "delete" };
    if (this.type === "modify") return { dn, line, type: "modify", modifications: this.#modifications() };
    const newRdn = this.#newName.get("newrdn");
    if (!newRdn) throw new BadRecord("the modrdn record has no newrdn line. Correct it");
    const newParent = this.#newName.get("newsuperior");
    return { dn, line, type: "rename", newRdn: readDn(newRdn), newParent: newParent ? readDn(newParent) : undefined };
  }

  #modifications(): Modification[] {
    this.endSection();
    let parsed: ReturnType<typeof ldif.parse>;
    try {
      parsed = ldif.parse(`dn: x\nchangetype: modify\n${this.#outline.join("\n")}\n`);
    } catch {
      throw new BadRecord("an add, delete or replace line in this record names no attribute. Correct it");
    }
    return (parsed.entries[0]?.changes ?? []).flatMap(({ type, attribute: { attribute: name }, values }) => {
      const attribute = this.attributes.get(name);
      if (attribute === undefined) return [];
      return { type, attribute, values: values.map(({ value }) => this.#values[Number(value) - 1] ?? "") };
    });
  }
}
