import type { Mutable } from "../common/collections.js";
import { NONE } from "../common/collections.js";
import type { SingleValued } from "../directory/attributes.js";
import { SINGLE_VALUED } from "../directory/attributes.js";
import { copyObject } from "../directory/copy-object.js";
import { RepeatIndex } from "../directory/identify/repeats.js";
import type { DirectoryObject, Source } from "../directory/object.js";
import type { EntryRecord } from "../read/records/record.js";
import { addCategory, addClass } from "./kind.js";

/** An object while records may still add to it. Its id, kind and damage are judged last. */
export type ObjectDraft = Mutable<DirectoryObject>;

const NO_VALUES = Object.fromEntries(SINGLE_VALUED.map((name) => [name, null])) as Record<SingleValued, null>;

const BLANK = copyObject({
  id: "",
  kind: "other",
  objectClass: null,
  dn: null,
  source: { file: "", has: new Set(), addressColumn: null, guessed: false },
  line: 0,
  proxyAddresses: NONE,
  sizes: null,
  lost: NONE,
  lostLetters: false,
  inDoubt: false,
  further: null,
  join: null,
  ...NO_VALUES,
});

export function draftOf(record: EntryRecord, source: Source, share: (text: string) => string): ObjectDraft {
  const object = copyObject(BLANK);
  object.dn = record.dn;
  object.source = source;
  object.line = record.line;
  object.proxyAddresses = record.proxyAddresses;
  object.sizes = record.sizes;
  object.lost = record.lost;
  Object.assign(object, record.values);
  object.givenName &&= share(object.givenName);
  object.sn &&= share(object.sn);
  for (const name of record.classes) addClass(object, name);
  if (record.category !== null) addCategory(object, record.category);
  compact(object);
  return object;
}

/** Drops what decides nothing, and keeps one copy of what most objects say twice. */
export function compact(object: ObjectDraft): void {
  if (object.dn !== null) object.cn = null;
  if (object.objectClass === "user" || object.userPrincipalName !== null) object.objectSid = null;
  if (object.mail === object.userPrincipalName) object.mail = object.userPrincipalName;
  if (object.mailNickname === object.sAMAccountName) object.mailNickname = object.sAMAccountName;
  if (object["mS-DS-ConsistencyGuid"] === object.objectGUID) object["mS-DS-ConsistencyGuid"] = object.objectGUID;
}

/** Some objects so far. A deleted one leaves a hole, so that the index's positions stay valid. */
export interface DirectoryDraft {
  objects: (ObjectDraft | undefined)[];
  index: RepeatIndex;
}

export function draftDirectory(objects: DirectoryDraft["objects"]): DirectoryDraft {
  const index = new RepeatIndex(objects);
  objects.forEach((object, position) => {
    if (object) index.add(object, position);
  });
  return { objects, index };
}
