import { quote } from "../../common/text.js";
import type { Attribute } from "../../directory/attributes.js";
import { isGuid, isMeasured } from "../../directory/attributes.js";
import type { FurtherName } from "../../directory/further.js";
import { furtherName } from "../../directory/further.js";
import { guidFromBytes, parseGuid } from "../../directory/guid.js";
import { sidFromBytes } from "../../directory/sid.js";
import type { TextStream } from "../input/text-stream.js";
import { BadRecord } from "../records/bad-record.js";
import { decodeFurther } from "../records/further-values.js";
import type { ReaderContext } from "../records/reader.js";
import type { Range } from "../records/record.js";
import { readRange } from "../records/record.js";
import { checkLength } from "../records/values.js";

/** What stands before the colon. */
export interface Description {
  /** In lower case, without options. */
  name: string;
  attribute: Attribute | undefined;
  further: FurtherName | undefined;
  /** Its values are kept, not only counted. */
  kept: boolean;
  /** It has an option such as lang-de, which makes it a variant of the attribute. */
  tagged: boolean;
  range: Range | null;
}

const DESCRIPTION = /^[A-Za-z0-9][\w.-]{0,255}(?:;[\w=*.-]{1,64}){0,16} *$/;

export function describe(text: string, { attributes, further }: ReaderContext): Description | undefined {
  if (!DESCRIPTION.test(text)) return undefined;
  const [name = "", ...options] = text.trimEnd().toLowerCase().split(";");
  const attribute = attributes.get(name);
  return {
    name,
    attribute,
    further: further.has(furtherName(name)) ? furtherName(name) : undefined,
    kept: attribute !== undefined && !isMeasured(attribute),
    tagged: options.some((option) => !option.startsWith("range=") && option !== "binary"),
    range: readRange(text),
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
  if (spec[0] !== ":") return plainValue(spec, text);
  const bytes = base64Value(spec, attribute);
  if (attribute === "objectSid") return sidFromBytes(bytes) ?? bytes.toString("latin1");
  if (!isGuid(attribute) || bytes.length === 0) return text.decodeBytes(bytes);
  const guid = guidFromBytes(bytes) ?? parseGuid(bytes.toString("latin1"));
  if (guid === null) throw new BadRecord(`${attribute} has ${bytes.length} bytes, not 16. Export again`);
  return guid;
}

export function readFurther(spec: string, name: FurtherName, context: ReaderContext): string {
  checkLength(name.slice(1), spec.length);
  if (spec[0] !== ":") return plainValue(spec, context.text);
  return decodeFurther(name, base64Value(spec, name.slice(1)), context);
}

function plainValue(spec: string, text: TextStream): string {
  let start = 0;
  while (spec.charCodeAt(start) === 0x20) start++;
  return text.decode(spec.slice(start));
}

function base64Value(spec: string, attribute: string): Buffer {
  const base64 = spec.slice(1).trim();
  if (base64.length % 4 !== 0 || !/^[A-Za-z0-9+/]*={0,2}$/.test(base64)) {
    throw new BadRecord(`${attribute} is not valid base64 (${quote(base64)}), or is cut off. Export again`);
  }
  return Buffer.from(base64, "base64");
}
