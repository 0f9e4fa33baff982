import { NONE } from "../common/collections.js";
import { FingerprintIndex, itemAt } from "../common/fingerprint-index.js";
import { sameName } from "../common/text.js";
import { addressOf, hasAddress, isSip, isSmtp, PREFIX_LENGTH } from "../directory/address.js";
import type { CloudField, TenantObject } from "./tenant-object.js";
import { isLiveUser } from "./tenant-object.js";

/** The tenant's settings for the sync. */
export interface SyncFeatures {
  readonly softMatchOnUpn: boolean;
  readonly blockSoftMatch: boolean;
  readonly blockHardMatch: boolean;
  readonly allowNewObjectIdentifier: boolean;
  readonly synchronizeUpn: boolean;
  /** More deletions than this stop the sync. */
  readonly deletionThreshold: number;
}

export const DEFAULT_FEATURES: SyncFeatures = {
  softMatchOnUpn: true,
  blockSoftMatch: false,
  blockHardMatch: false,
  allowNewObjectIdentifier: false,
  synchronizeUpn: true,
  deletionThreshold: 500,
};

interface CloudContents {
  readonly files: readonly string[];
  readonly objects: readonly TenantObject[];
  readonly features: SyncFeatures;
  readonly federatedDomains: ReadonlySet<string>;
}

/** What the tenant holds today, with who has which name. Deleted users hold none. */
export interface Cloud extends CloudContents {
  /** What the export says of no live user. `mail` is there only where the addresses do not give it either. */
  readonly lacks: ReadonlySet<CloudField>;
  readonly anySynced: boolean;
  readonly upns: FingerprintIndex;
  /** SMTP addresses without their prefix, and SIP ones with it. */
  readonly addresses: FingerprintIndex;
  /** By immutable ID, which has case, and by a group's SID. A live object comes before a deleted one. */
  readonly anchors: ReadonlyMap<string, TenantObject>;
}

export function createCloud(contents: CloudContents): Cloud {
  const { objects } = contents;
  const upns = new FingerprintIndex(objects.length, (position, name) => sameName(objects[position]?.upn ?? null, name));
  const addresses = new FingerprintIndex(
    objects.reduce((sum, { proxyAddresses }) => sum + proxyAddresses.length, 0),
    (position, name) => {
      const proxies = objects[position]?.proxyAddresses ?? NONE;
      return hasAddress(proxies, name) || (isSip(name) && proxies.some((proxy) => sameName(proxy, name)));
    },
  );
  const anchors = new Map<string, TenantObject>();
  // Several objects can have one `mail`. It belongs to the one that has it among its addresses, and last to a guest.
  const rank = ({ guest, mailOnly }: TenantObject) => (guest ? 2 : Number(mailOnly));
  for (const turn of [0, 1, 2]) {
    objects.forEach((object, position) => {
      if (rank(object) !== turn) return;
      const anchor = object.kind === "group" ? object.sid : object.immutableId;
      if (anchor !== null && anchors.get(anchor)?.deleted !== false) anchors.set(anchor, object);
      if (object.deleted) return;
      if (object.upn !== null) upns.setIfAbsent(object.upn, position);
      for (const proxy of object.proxyAddresses) {
        if (isSmtp(proxy)) addresses.setIfAbsent(proxy, position, PREFIX_LENGTH);
        else if (isSip(proxy)) addresses.setIfAbsent(proxy, position);
      }
    });
  }
  const users = objects.filter(isLiveUser);
  const isUnknown = (field: CloudField) =>
    users.length > 0 &&
    !users.some(({ known }) => known.has(field) || (field === "mail" && known.has("proxyAddresses")));
  const lacks = new Set((["upn", "mail", "immutableId"] as const).filter(isUnknown));
  return { ...contents, lacks, anySynced: objects.some(({ synced }) => synced), upns, addresses, anchors };
}

export function holderOfUpn({ objects, upns }: Cloud, name: string | null): TenantObject | undefined {
  return name === null ? undefined : itemAt(objects, upns.get(name));
}

export function holderOfAddress({ objects, addresses }: Cloud, name: string | null): TenantObject | undefined {
  return name === null ? undefined : itemAt(objects, addresses.get(name));
}

/** As a UPN or as an address. */
export function holdersOfName(cloud: Cloud, name: string): TenantObject[] {
  const [signer, receiver] = [holderOfUpn(cloud, name), holderOfAddress(cloud, name)];
  return [signer, receiver === signer ? undefined : receiver].filter((holder) => holder !== undefined);
}

/** An address of a deleted user that a live object has now. */
export function reusedAddress({ proxyAddresses }: TenantObject, cloud: Cloud): string | undefined {
  return proxyAddresses
    .filter(isSmtp)
    .map(addressOf)
    .find((address) => holderOfAddress(cloud, address) !== undefined);
}
