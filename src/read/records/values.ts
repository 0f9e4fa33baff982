import { LIMITS } from "../../common/limits.js";
import { formatNumber, quote } from "../../common/text.js";
import type { Attribute, SingleValued } from "../../directory/attributes.js";
import { ATTRIBUTES, isGuid } from "../../directory/attributes.js";
import { looksLikeDn } from "../../directory/dn.js";
import { parseGuid } from "../../directory/guid.js";
import { parseSid } from "../../directory/sid.js";
import { BadRecord } from "./bad-record.js";
import type { ExportLog } from "./export-log.js";
import { RECIPIENT_TYPES } from "./recipient-types.js";
import type { RecordBase } from "./record.js";
import { markLost } from "./record.js";

export function loseValue(record: RecordBase, attribute: Attribute, cause: string, log: ExportLog): void {
  if (attribute === "objectSid") return;
  markLost(record, attribute);
  const effect = isGuid(attribute)
    ? "The immutable ID may be wrong or missing"
    : "Predictions that use it are uncertain";
  log.warn("value-unreadable", `${attribute} ${cause}, so its value is unknown. ${effect}.`, record.line, attribute);
}

export function loseFurtherAddresses(record: RecordBase, log: ExportLog): void {
  markLost(record, "proxyAddresses");
  const message = "proxyAddresses holds only one range of its values, so predicted addresses may be incomplete.";
  log.warn("partial-range", message, record.line);
}

/** The export shows that there is a value, but not how large it is. */
export function hideSize(attribute: Attribute, cause: string, line: number, log: ExportLog): void {
  const message = `${attribute} ${cause}, so its size is unknown. Predictions miss any object that is over Entra's limit for it.`;
  log.warn("size-hidden", message, line, attribute);
}

export function checkLength(attribute: string, length: number): void {
  if (length <= LIMITS.valueLength) return;
  throw new BadRecord(`${attribute} is over the limit of ${formatNumber(LIMITS.valueLength)} characters. Correct it`);
}

export function readDn(text: string): string {
  const dn = text.endsWith("\\ ") ? text.trimStart() : text.trim();
  if (looksLikeDn(dn)) return dn;
  throw new BadRecord(`${quote(text)} is not a distinguished name. Correct it`);
}

/** A value as we keep it, however the file spells it. Null where it is blank or cannot be known. */
export function canonicalValue(record: RecordBase, attribute: SingleValued, text: string, log: ExportLog) {
  let value: string | null | undefined;
  switch (ATTRIBUTES[attribute].type) {
    case "guid":
      value = parseGuid(text) ?? undefined;
      break;
    case "sid":
      return parseSid(text);
    case "number":
      if (isRounded(text)) {
        warnRounded(record, attribute, text, log);
        return null;
      }
      value = (attribute === "groupType" ? readGroupType(text) : undefined) ?? readNumber(text);
      break;
    case "flag":
      value = readFlag(text);
      break;
    case "remote-type":
      return /^\s*(?:none)?$/i.test(text) ? null : readRemoteType(text);
    case "text":
      if (attribute === "sAMAccountName" && EXPONENT.test(text)) warnRounded(record, attribute, text, log);
      return text;
  }
  if (value !== undefined || text.trim() === "") return value ?? null;
  loseValue(record, attribute, `holds ${quote(text)}`, log);
  return null;
}

const EXPONENT = /^-?\d(?:[.,]\d{1,15})?E\+\d{1,3}$/i;

/** Excel keeps fifteen digits, and shows long numbers with an exponent. */
function isRounded(text: string): boolean {
  return text.length > 4 && (EXPONENT.test(text) || /^-?\d{15}0{1,9}$/.test(text));
}

function warnRounded(record: RecordBase, attribute: Attribute, text: string, log: ExportLog): void {
  markLost(record, attribute);
  const message = `Excel has rounded ${attribute} to ${quote(text)}, so predictions of scope, licence and names that use it are uncertain. Use the export as it was before Excel saved it.`;
  log.warn("number-rounded", message, record.line, attribute);
}

/** Cmdlets write it in words. Only the bit that marks a security group decides anything. */
function readGroupType(text: string): string | undefined {
  if (!/^ *(?:universal|global|domainlocal|builtinlocal|security|distribution)/i.test(text)) return undefined;
  return /security/i.test(text) ? "-2147483640" : "8";
}

/** Bits 0x20 and 0x40 mark a room, equipment or, together, a shared mailbox. Cmdlets write them in words. */
function readRemoteType(text: string): string {
  return (Number(text) & 0x60) !== 0 || /room|equipment|shared/i.test(text) ? "shared" : "personal";
}

function readNumber(text: string): string | undefined {
  const digits = text.trim().toLowerCase();
  if (RECIPIENT_TYPES.has(digits)) return RECIPIENT_TYPES.get(digits);
  // String(number) is cached by V8, so a million accounts share a handful of strings.
  return /^(?:-?\d{1,19}(?:\.0+)?|0x[0-9a-f]{1,16})$/.test(digits) ? String(Number(digits)) : undefined;
}

/** Excel saves TRUE and FALSE in its own language. */
const TRUE = /^(?:true|yes|y|1|enabled|active|wahr|vrai|verdadero|vero|waar|verdadeiro|sant|sand|prawda)$/i;
const FALSE = /^(?:false|no|n|0|disabled|inactive|falsch|faux|falso|onwaar|falskt|falsk|fałsz)$/i;

export function readFlag(text: string): string | undefined {
  if (TRUE.test(text.trim())) return "TRUE";
  return FALSE.test(text.trim()) ? "FALSE" : undefined;
}
