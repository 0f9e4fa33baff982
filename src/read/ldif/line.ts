import { quote } from "../../common/text.js";
import type { Attribute } from "../../directory/attributes.js";
import { isGuid, isMeasured } from "../../directory/attributes.js";
import { guidFromBytes, parseGuid } from "../../directory/guid.js";
import { sidFromBytes } from "../../directory/sid.js";
import type { TextStream } from "../input/text-stream.js";
import { BadRecord } from "../records/bad-record.js";
import { checkLength } from "../records/values.js";

/** What stands before the colon. */
export interface Description {
  /** In lower case, without options. */
  name: string;
  attribute: Attribute | undefined;
  /** Its values are kept, not only counted. */
  kept: boolean;
  /** It has an option such as lang-de, which makes it a variant of the attribute. */
  tagged: boolean;
  /** With ;range=, whether it is the last range. */
  range: "partial" | "last" | null;
}

const DESCRIPTION = /^[A-Za-z0-9][\w.-]{0,255}(?:;[\w=*.-]{1,64}){0,16} *$/;

export function describe(text: string, attributes: Map<string, Attribute>): Description | undefined {
  if (!DESCRIPTION.test(text)) return undefined;
  const [name = "", ...options] = text.trimEnd().toLowerCase().split(";");
  const range = options.find((option) => option.startsWith("range="));
  const attribute = attributes.get(name);
  return {
    name,
    attribute,
    kept: attribute !== undefined && !isMeasured(attribute),
    tagged: options.some((option) => option !== range && option !== "binary"),
    range: range === undefined ? null : range.endsWith("*") ? "last" : "partial",
  };
}

/** In these functions, `spec` is what follows the first colon of an unfolded line. */
export function isUrl(spec: string): boolean {
  return spec[0] === "<";
}

export function byteLength(spec: string): number {
  return spec[0] === ":" ? Buffer.byteLength(spec.slice(1).trim(), "base64") : spec.length - 1;
}

export function readValue(spec: string, attribute: Attribute, text: TextStream): string {
  checkLength(attribute, spec.length);
  if (spec[0] !== ":") {
    let start = 0;
    while (spec[start] === " ") start++;
    return text.decode(spec.slice(start));
  }
  const base64 = spec.slice(1).trim();
  if (base64.length % 4 !== 0 || !/^[A-Za-z0-9+/]*={0,2}$/.test(base64)) {
    throw new BadRecord(`${attribute} is not valid base64 (${quote(base64)}), or is cut off. Export again`);
  }
  const bytes = Buffer.from(base64, "base64");
  if (attribute === "objectSid") return sidFromBytes(bytes) ?? bytes.toString("latin1");
  if (!isGuid(attribute) || bytes.length === 0) return text.decodeBytes(bytes);
  const guid = guidFromBytes(bytes) ?? parseGuid(bytes.toString("latin1"));
  if (guid === null) throw new BadRecord(`${attribute} has ${bytes.length} bytes, not 16. Export again`);
  return guid;
}
