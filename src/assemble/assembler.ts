import { NameIndex, NOBODY } from "../common/name-index.js";
import { quote } from "../common/text.js";
import { dnKey } from "../directory/dn.js";
import { assignIds, RepeatIndex } from "../directory/identify/repeats.js";
import type { DirectoryObject, Source } from "../directory/object.js";
import { isDamaged, LONGEST_NAME_PART, nameOf, SINGLE_VALUED } from "../directory/object.js";
import type { ExportLog } from "../read/records/export-log.js";
import { markLost, setAddresses } from "../read/records/values.js";
import { kindOf } from "./kind.js";

/** Gathers the records of every export into one directory, in which each object stands once. */
export class DirectoryBuilder {
  /** A deleted object leaves a hole, so that positions stay valid. */
  readonly objects: (DirectoryObject | undefined)[] = [];
  readonly identities = new RepeatIndex(this.objects);
  /** Computers, OUs and the like. They are only counted, unless they hold a name that a fix must avoid. */
  otherObjects = 0;
  readonly #otherDns = new NameIndex();
  /** Which export gave an object its addresses, where that is not the one it was first read from. */
  readonly #addressSources = new Map<DirectoryObject, Source>();

  /** `partial` says that the record may carry only some of the object's addresses. */
  add(object: DirectoryObject, log: ExportLog, partial: boolean): void {
    log.entries++;
    object.kind = kindOf(object);
    if (object.kind === "other") {
      if (object.dn !== null && this.#otherDns.setIfAbsent(dnKey(object.dn), this.otherObjects) !== this.otherObjects)
        return;
      this.otherObjects++;
      if (object.userPrincipalName === null && object.mail === null && object.proxyAddresses.length === 0) return;
    } else notePresence(object);
    compact(object);
    const position = this.identities.twinOf(object);
    const twin = this.objects[position];
    if (twin) {
      this.#merge(twin, object, log, partial);
      this.identities.add(twin, position);
    } else this.identities.add(object, this.objects.push(object) - 1);
  }

  isOther(dn: string): boolean {
    return this.#otherDns.get(dnKey(dn)) !== NOBODY;
  }

  finish(): DirectoryObject[] {
    const objects = this.objects.filter((object) => object !== undefined);
    assignIds(objects);
    return objects;
  }

  #merge(first: DirectoryObject, repeat: DirectoryObject, log: ExportLog, partial: boolean): void {
    const known = new Set(first.proxyAddresses);
    const fresh = repeat.proxyAddresses.filter((address) => !known.has(address));
    const sameSource = (this.#addressSources.get(first) ?? first.source) === repeat.source;
    const takesAddresses = fresh.length > 0 && (known.size === 0 || (partial && sameSource));
    if (takesAddresses) {
      setAddresses(first, [...first.proxyAddresses, ...fresh]);
      if (!sameSource) this.#addressSources.set(first, repeat.source);
    }
    const differing: string[] = fresh.length > 0 && !takesAddresses ? ["proxyAddresses"] : [];
    for (const attribute of SINGLE_VALUED) {
      const value = repeat[attribute];
      if (value === null || value === first[attribute]) continue;
      if (first[attribute] !== null) differing.push(attribute);
      else {
        first[attribute] = value;
        if (isDamaged(repeat.source, value)) markLost(first, attribute);
      }
    }
    first.dn ??= repeat.dn;
    if (first.objectClass === null && repeat.objectClass !== null) {
      first.objectClass = repeat.objectClass;
      first.kind = repeat.kind;
    }
    if (takesAddresses && partial && sameSource && differing.length === 0) return;
    const earlier = `${quote(nameOf(first))} was read already (${first.source.file}, line ${first.line}) and counts once.`;
    if (differing.length === 0) log.warn("repeated-object", earlier, repeat.line);
    else {
      const message = `${earlier} The copies differ in ${differing.join(", ")}; predictions use the first.`;
      log.warn("repeated-object", message, repeat.line, "differing");
    }
  }
}

function notePresence(object: DirectoryObject): void {
  const { has } = object.source;
  if (object.sAMAccountName !== null) has.add("sAMAccountName");
  if (object.displayName !== null) has.add("displayName");
  if (object.userPrincipalName !== null) has.add("userPrincipalName");
  if (object.alternateId !== null) has.add("alternateId");
  if (object.mail !== null) has.add("mail");
  if (object.mailNickname !== null) has.add("mailNickname");
  if (object.isCriticalSystemObject !== null) has.add("isCriticalSystemObject");
  if (object.proxyAddresses.length > 0) has.add("proxyAddresses");
}

/** Drops what decides nothing, and keeps one copy of what most objects say twice. */
export function compact(object: DirectoryObject): void {
  if (object.dn !== null) object.cn = null;
  if ((object.givenName?.length ?? 0) <= LONGEST_NAME_PART) object.givenName = null;
  if ((object.sn?.length ?? 0) <= LONGEST_NAME_PART) object.sn = null;
  if (object.mail === object.userPrincipalName) object.mail = object.userPrincipalName;
  if (object.mailNickname === object.sAMAccountName) object.mailNickname = object.sAMAccountName;
  if (object["mS-DS-ConsistencyGuid"] === object.objectGUID) object["mS-DS-ConsistencyGuid"] = object.objectGUID;
}
