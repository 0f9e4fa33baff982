import { addCategory, addClass } from "../../assemble/kind.js";
import { NONE } from "../../common/collections.js";
import { LIMITS } from "../../common/limits.js";
import { formatNumber, quote } from "../../common/text.js";
import { looksLikeDn } from "../../directory/dn.js";
import { parseGuid } from "../../directory/guid.js";
import type { Attribute, DirectoryObject, Measured, SingleValued, Source } from "../../directory/object.js";
import { BadRecord } from "./bad-record.js";
import type { ExportLog } from "./export-log.js";

export function newObject(source: Source, line: number): DirectoryObject {
  return {
    id: "",
    kind: "other",
    objectClass: null,
    dn: null,
    source,
    line,
    objectGUID: null,
    "mS-DS-ConsistencyGuid": null,
    sAMAccountName: null,
    cn: null,
    displayName: null,
    givenName: null,
    sn: null,
    userPrincipalName: null,
    mail: null,
    mailNickname: null,
    targetAddress: null,
    adminDescription: null,
    userAccountControl: null,
    groupType: null,
    isCriticalSystemObject: null,
    msExchRecipientTypeDetails: null,
    msExchRemoteRecipientType: null,
    msExchHideFromAddressLists: null,
    enabled: null,
    alternateId: null,
    proxyAddresses: NONE,
    sizes: null,
    lost: NONE,
  };
}

export function isMeasured(attribute: Attribute): attribute is Measured {
  return (
    attribute === "member" ||
    attribute === "userCertificate" ||
    attribute === "userSMIMECertificate" ||
    attribute === "thumbnailPhoto"
  );
}

export function isGuid(attribute: Attribute): boolean {
  return attribute === "objectGUID" || attribute === "mS-DS-ConsistencyGuid";
}

export function addSize(object: DirectoryObject, attribute: Measured, amount: number): void {
  object.sizes ??= {};
  object.sizes[attribute] = (object.sizes[attribute] ?? 0) + amount;
}

export function markLost(object: DirectoryObject, attribute: Attribute): void {
  if (!object.lost.includes(attribute)) object.lost = [...object.lost, attribute];
}

export function loseValue(object: DirectoryObject, attribute: Attribute, cause: string, log: ExportLog): void {
  markLost(object, attribute);
  const effect = isGuid(attribute)
    ? "The immutable ID may be wrong or missing"
    : "Predictions that use it are uncertain";
  log.warn("value-unreadable", `${attribute} ${cause}, so its value is unknown. ${effect}.`, object.line, attribute);
}

export function checkLength(attribute: Attribute, length: number): void {
  if (length <= LIMITS.valueLength) return;
  throw new BadRecord(`${attribute} is over the limit of ${formatNumber(LIMITS.valueLength)} characters. Correct it`);
}

export function setAddresses(object: DirectoryObject, addresses: readonly string[]): void {
  if (addresses.length > LIMITS.valuesPerAttribute) {
    const limit = formatNumber(LIMITS.valuesPerAttribute);
    throw new BadRecord(`proxyAddresses is over the limit of ${limit} values. Correct it`);
  }
  // An array that was grown by push keeps its spare room; a copy has none.
  object.proxyAddresses = addresses.length ? addresses.slice() : NONE;
}

export function setValue(
  object: DirectoryObject,
  attribute: Exclude<Attribute, Measured | "proxyAddresses">,
  text: string,
  log: ExportLog,
): void {
  if (text === "") return;
  if (attribute === "objectClass") addClass(object, text);
  else if (attribute === "objectCategory") addCategory(object, text);
  else if (attribute === "dn") object.dn ??= readDn(text);
  else if (object[attribute] === null) object[attribute] = canonicalValue(object, attribute, text, log);
  else if (attribute !== "cn" && object[attribute] !== canonicalValue(object, attribute, text, log)) {
    markLost(object, attribute);
    const message = `${attribute} has several values, which Active Directory does not allow. Predictions use the first.`;
    log.warn("several-values", message, object.line, attribute);
  }
}

export function readDn(text: string): string {
  const dn = text.endsWith("\\ ") ? text.trimStart() : text.trim();
  if (looksLikeDn(dn)) return dn;
  throw new BadRecord(`${quote(text)} is not a distinguished name. Correct it`);
}

export function canonicalValue(object: DirectoryObject, attribute: SingleValued, text: string, log: ExportLog) {
  let value: string | null | undefined;
  switch (attribute) {
    case "objectGUID":
    case "mS-DS-ConsistencyGuid":
      value = parseGuid(text) ?? undefined;
      break;
    case "userAccountControl":
    case "groupType":
    case "msExchRecipientTypeDetails":
      if (isRounded(text)) {
        warnRounded(object, attribute, text, log);
        return null;
      }
      value = readNumber(text);
      break;
    case "isCriticalSystemObject":
    case "msExchHideFromAddressLists":
    case "enabled":
      value = readFlag(text);
      break;
    case "msExchRemoteRecipientType":
      return /^\s*(?:none)?$/i.test(text) ? null : "set";
    case "sAMAccountName":
      if (EXPONENT.test(text)) warnRounded(object, attribute, text, log);
      return text;
    default:
      return text;
  }
  if (value !== undefined || text.trim() === "") return value ?? null;
  loseValue(object, attribute, `holds ${quote(text)}`, log);
  return null;
}

const EXPONENT = /^-?\d(?:[.,]\d{1,15})?E\+\d{1,3}$/i;

/** Excel keeps fifteen digits, and shows long numbers with an exponent. */
function isRounded(text: string): boolean {
  return text.length > 4 && (EXPONENT.test(text) || /^-?\d{15}0{1,9}$/.test(text));
}

function warnRounded(object: DirectoryObject, attribute: Attribute, text: string, log: ExportLog): void {
  markLost(object, attribute);
  const message = `Excel has rounded ${attribute} to ${quote(text)}, so predictions of scope, licence and names that use it are uncertain. Use the export as it was before Excel saved it.`;
  log.warn("number-rounded", message, object.line, attribute);
}

/** Exchange's own cmdlets write msExchRecipientTypeDetails by name. */
const RECIPIENT_TYPES: Record<string, number> = {
  usermailbox: 1,
  linkedmailbox: 2,
  sharedmailbox: 4,
  roommailbox: 16,
  equipmentmailbox: 32,
  mailcontact: 64,
  mailuser: 128,
  remoteusermailbox: 2 ** 31,
  remoteroommailbox: 2 ** 33,
  remoteequipmentmailbox: 2 ** 34,
  remotesharedmailbox: 2 ** 35,
};

function readNumber(text: string): string | undefined {
  const digits = text.trim().toLowerCase();
  if (Object.hasOwn(RECIPIENT_TYPES, digits)) return String(RECIPIENT_TYPES[digits]);
  // String(number) is cached by V8, so a million accounts share a handful of strings.
  return /^(?:-?\d{1,19}(?:\.0+)?|0x[0-9a-f]{1,16})$/.test(digits) ? String(Number(digits)) : undefined;
}

/** Excel saves TRUE and FALSE in its own language. */
const TRUE = /^(?:true|yes|y|1|enabled|active|wahr|vrai|verdadero|vero|waar|verdadeiro|sant|sand|prawda)$/i;
const FALSE = /^(?:false|no|n|0|disabled|inactive|falsch|faux|falso|onwaar|falskt|falsk|fałsz)$/i;

function readFlag(text: string): string | undefined {
  if (TRUE.test(text.trim())) return "TRUE";
  return FALSE.test(text.trim()) ? "FALSE" : undefined;
}
