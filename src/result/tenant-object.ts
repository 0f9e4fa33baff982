import { sameName } from "../common/text.js";
import { hasAddress } from "../directory/address.js";
import type { CloudObject } from "./cloud-object.js";

/** What a tenant export may or may not say of an object. */
export type CloudField =
  | "name"
  | "upn"
  | "nickname"
  | "mail"
  | "proxyAddresses"
  | "immutableId"
  | "sid"
  | "objectIdentifier"
  | "onPremisesSignIn"
  | "synced"
  | "enabled"
  | "guest"
  | "unified"
  | "licence"
  | "quarantined";

/** A value that Entra ID withholds from an object, because another has it. */
export interface Quarantined {
  readonly attribute: "userPrincipalName" | "proxyAddresses";
  /** Without smtp: before it. */
  readonly value: string;
  /** As 2026-12-20. */
  readonly since: string | null;
}

/** `other` is a licence that gives no mailbox, and `unnamed` one of which the export does not say what it gives. */
export type Licence = "mailbox" | "other" | "unnamed" | "none";

/** A user, group or contact as a tenant export shows it. */
export interface TenantObject extends CloudObject {
  /** In lower case. Where the export has no ids, the UPN or the address stands in. */
  readonly id: string;
  readonly displayName: string | null;
  /** Its `mail` stands in among its addresses, as the export shows no SMTP one. */
  readonly mailOnly: boolean;
  /** Its `mail` as the export has it, where that is not its primary address. */
  readonly strayMail: string | null;
  readonly quarantined: readonly Quarantined[];
  /** A group's, on-premises. */
  readonly sid: string | null;
  /** The objectGUID that the tenant has recorded for it. */
  readonly objectIdentifier: string | null;
  readonly synced: boolean;
  readonly deleted: boolean;
  readonly enabled: boolean | null;
  readonly guest: boolean;
  /** A Microsoft 365 group. */
  readonly unified: boolean;
  readonly licence: Licence | null;
  readonly role: "held" | "eligible" | null;
  /** An empty value means something only for these. */
  readonly known: ReadonlySet<CloudField>;
}

/** Entra Connect and Cloud Sync sign in as these. They are marked as synchronised, and no directory has them. */
const SYNC_ACCOUNT = /^(?:Sync_.+_[0-9a-f]+|ADToAADSyncServiceAccount)@/i;

export function isSyncAccount({ upn, immutableId }: TenantObject): boolean {
  return immutableId === null && SYNC_ACCOUNT.test(upn ?? "");
}

export function isLiveUser({ kind, deleted }: TenantObject): boolean {
  return kind === "user" && !deleted;
}

export function isCloudOnlyMember(object: TenantObject): boolean {
  return isLiveUser(object) && !object.synced && !object.guest && !isSyncAccount(object);
}

/** As its UPN or as an SMTP address; or, with its prefix, as an address of another type. */
export function holdsName({ upn, proxyAddresses }: CloudObject, name: string): boolean {
  return (
    sameName(upn, name) || hasAddress(proxyAddresses, name) || proxyAddresses.some((proxy) => sameName(proxy, name))
  );
}

export function describeKind({ kind, guest, unified, deleted }: TenantObject): string {
  if (deleted) return "deleted user";
  return guest ? "guest" : unified ? "Microsoft 365 group" : kind;
}

/** The name with the UPN or address, to find it by in the admin centre. */
export function cloudLabel({ name, upn, mail }: CloudObject): string {
  const detail = upn ?? mail;
  return detail === null || detail === name ? name : `${name} (${detail})`;
}
