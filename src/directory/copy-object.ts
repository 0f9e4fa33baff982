import type { Mutable } from "../common/collections.js";
import type { DirectoryObject } from "./object.js";

/**
 * Every object is made here, so that all have one layout. Each spread would make a layout of its own, and V8 compiles
 * every function again for each layout that it meets.
 */
export function copyObject(object: DirectoryObject): Mutable<DirectoryObject> {
  return {
    id: object.id,
    kind: object.kind,
    objectClass: object.objectClass,
    dn: object.dn,
    source: object.source,
    line: object.line,
    proxyAddresses: object.proxyAddresses,
    sizes: object.sizes,
    lost: object.lost,
    lostLetters: object.lostLetters,
    inDoubt: object.inDoubt,
    further: object.further,
    join: object.join,
    objectGUID: object.objectGUID,
    "mS-DS-ConsistencyGuid": object["mS-DS-ConsistencyGuid"],
    objectSid: object.objectSid,
    sAMAccountName: object.sAMAccountName,
    cn: object.cn,
    displayName: object.displayName,
    givenName: object.givenName,
    sn: object.sn,
    userPrincipalName: object.userPrincipalName,
    mail: object.mail,
    mailNickname: object.mailNickname,
    targetAddress: object.targetAddress,
    adminDescription: object.adminDescription,
    userAccountControl: object.userAccountControl,
    groupType: object.groupType,
    isCriticalSystemObject: object.isCriticalSystemObject,
    msExchRecipientTypeDetails: object.msExchRecipientTypeDetails,
    msExchRemoteRecipientType: object.msExchRemoteRecipientType,
    msExchHideFromAddressLists: object.msExchHideFromAddressLists,
    enabled: object.enabled,
    alternateId: object.alternateId,
  };
}

export function withNames(object: DirectoryObject, givenName: string | null, sn: string | null): DirectoryObject {
  const copy = copyObject(object);
  copy.givenName = givenName;
  copy.sn = sn;
  return copy;
}
