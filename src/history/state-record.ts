import type { Kind } from "../directory/object.js";
import type { Severity } from "../result/rule-description.js";
import { SEVERITIES } from "../result/rule-description.js";

type Text = string | null;

/** Format version 1. A position, once released, keeps its meaning; a change of meaning needs a new version. */
export type StateRecord = [
  id: string,
  firstId: Text,
  objectGUID: Text,
  dn: Text,
  sAMAccountName: Text,
  userPrincipalName: Text,
  kind: Kind,
  name: string,
  signIn: Text,
  onPremisesNickname: Text,
  nickname: Text,
  wantedUpn: Text,
  upn: Text,
  moera: Text,
  holdsMoera: boolean,
  mail: Text,
  proxyAddresses: readonly string[],
  immutableId: Text,
  assumptions: readonly string[],
  findings: readonly StoredFinding[],
];

export interface StoredFinding {
  rule: string;
  about: string;
  firstSeen: string;
  severity: Severity;
  assumed: boolean;
  muted: boolean;
  attribute: string;
  value: Text;
  message: string;
  advice: string;
  conflict: Text;
  related: string[];
}

type Guard<Value> = (value: unknown) => value is Value;
type Guards<Shape> = { [Key in keyof Shape]: Guard<Shape[Key]> };

const isString = (value: unknown) => typeof value === "string";
const isText = (value: unknown) => value === null || typeof value === "string";
const isBoolean = (value: unknown) => typeof value === "boolean";
export const isStrings = arrayOf(isString);

function arrayOf<Item>(isItem: Guard<Item>): Guard<Item[]> {
  return (value): value is Item[] => Array.isArray(value) && value.every(isItem);
}

function oneOf<const Value>(values: readonly Value[]): Guard<Value> {
  const known = new Set<unknown>(values);
  return (value): value is Value => known.has(value);
}

// The compiler holds these two tables to the types above. A schema library would copy each of a million records.
const FINDING_FIELDS = Object.entries({
  rule: isString,
  about: isString,
  firstSeen: isString,
  severity: oneOf(SEVERITIES),
  assumed: isBoolean,
  muted: isBoolean,
  attribute: isString,
  value: isText,
  message: isString,
  advice: isString,
  conflict: isText,
  related: isStrings,
} satisfies Guards<StoredFinding>);

const RECORD_FIELDS: Guards<StateRecord> = [
  isString, // id
  isText, // firstId
  isText, // objectGUID
  isText, // dn
  isText, // sAMAccountName
  isText, // userPrincipalName
  oneOf(["user", "group", "contact"]),
  isString, // name
  isText, // signIn
  isText, // onPremisesNickname
  isText, // nickname
  isText, // wantedUpn
  isText, // upn
  isText, // moera
  isBoolean, // holdsMoera
  isText, // mail
  isStrings, // proxyAddresses
  isText, // immutableId
  isStrings, // assumptions
  arrayOf(isStoredFinding),
];

function isStoredFinding(value: unknown): value is StoredFinding {
  if (typeof value !== "object" || value === null) return false;
  return FINDING_FIELDS.every(([name, isValid]) => isValid(Reflect.get(value, name)));
}

export function isStateRecord(value: unknown): value is StateRecord {
  if (!Array.isArray(value) || value.length !== RECORD_FIELDS.length) return false;
  return RECORD_FIELDS.every((isValid, at) => isValid(value[at]));
}
