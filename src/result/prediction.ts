import { sameName } from "../common/text.js";
import { addressOf, isPrimary, isSmtp, localPartOf } from "../directory/address.js";
import type { SignInAttribute } from "../directory/attributes.js";
import { guidToBase64 } from "../directory/guid.js";
import type { DirectoryObject } from "../directory/object.js";
import type { Tenant } from "../directory/tenant.js";
import type { Assumption } from "./assumptions.js";

export type NicknameOrder = "smtp-first" | "mail-first";

export interface Model {
  tenant: Tenant;
  /** A set holds UPNs, account names and DNs, as typedNameKey spells them. */
  licensed: "all" | "none" | ReadonlySet<string>;
  signIn: SignInAttribute;
  nicknameOrder: NicknameOrder;
  /** What the cloud holds from an earlier sync. Without it, this is a first sync. */
  cloud?: { remembered(object: DirectoryObject): Remembered | undefined; domainsChanged: boolean };
}

/** One object after the last sync. */
export interface Remembered {
  signIn: string | null;
  onPremisesNickname: string | null;
  nickname: string | null;
  wantedUpn: string | null;
  upn: string | null;
  moera: string | null;
  holdsMoera: boolean;
  mail: string | null;
  proxyAddresses: readonly string[];
  assumptions: readonly Assumption[];
}

export type DiscardReason = "malformed" | "reserved-domain" | "legacy-protocol" | "unverified-domain" | "duplicate";

export interface Discard {
  address: string;
  reason: DiscardReason;
}

export type NicknameSource =
  "mailNickname" | "primary-address" | "mail" | "sign-in-name" | "secondary-address" | "name" | "earlier-sync" | "none";

export type RecipientType = "licensed" | "remote-mailbox" | "group" | "mail-user" | "unlicensed" | "contact";

export type PrimarySource =
  "on-premises" | "moera-for-discarded" | "moera-for-secondaries" | "upn" | "moera-for-upn" | "held-moera" | "none";

/** One object's cloud values, with the decisions that led to them. Rules and `explain` read these; none redoes them. */
export interface Prediction {
  object: DirectoryObject;
  remembered: Remembered | undefined;
  /** The sign-in attribute's value or, where `signInBuilt`, the name built from the account. */
  signIn: string | null;
  signInBuilt: boolean;
  signInFault: "invalid" | "unverified" | null;
  nickname: string | null;
  nicknameSource: NicknameSource;
  recipientType: RecipientType;
  /** The UPN before any conflict. Where `upn` differs, another object had it first. */
  wantedUpn: string | null;
  upnSource: "sign-in-name" | "fallback" | "earlier-sync" | null;
  upn: string | null;
  moera: string | null;
  /** The on-premises addresses, trimmed and without repeats. Where `mailStandsIn`, `mail` is the first. */
  onPremisesAddresses: readonly string[];
  mailStandsIn: boolean;
  kept: readonly string[];
  discarded: readonly Discard[];
  mail: string | null;
  primarySource: PrimarySource;
  holdsMoera: boolean;
  holdsUpn: boolean;
  /** For a contact, the user whose `mail` it shares. */
  mergesWith: Prediction | null;
  assumptions: readonly Assumption[];
}

/** Entra picks four random digits; we never invent them. */
const DIGITS = "####";

export function withDigits(name: string, tenant: Tenant): string {
  return `${localPartOf(name)}${DIGITS}@${tenant.initialDomain}`;
}

export function withoutDigits(name: string): string {
  return name.replace(`${DIGITS}@`, "@");
}

export function hasDigits(name: string | null): boolean {
  return name?.includes(`${DIGITS}@`) ?? false;
}

export function hasRandomDigits({ upn, moera }: Prediction): boolean {
  return hasDigits(upn) || hasDigits(moera);
}

export function assume(prediction: Prediction, assumption: Assumption): void {
  if (!prediction.assumptions.includes(assumption)) prediction.assumptions = prediction.assumptions.concat(assumption);
}

export function isRecipient({ recipientType }: Prediction): boolean {
  return recipientType === "licensed" || recipientType === "remote-mailbox" || recipientType === "group";
}

export function hasAddress(proxies: readonly string[], address: string | null): boolean {
  return proxies.some(
    (proxy) => proxy.length - 5 === address?.length && isSmtp(proxy) && sameName(addressOf(proxy), address),
  );
}

/** The address that the object sends from on-premises. */
export function onPremisesPrimary({ onPremisesAddresses, object }: Prediction): string | null {
  const primary = onPremisesAddresses.find(isPrimary);
  return primary === undefined ? object.mail?.trim() || null : addressOf(primary);
}

/** The cloud's proxyAddresses, primary first. Made on demand: a million stored lists would double the memory. */
export function cloudAddresses({ mail, kept, moera, upn, holdsMoera, holdsUpn }: Prediction): string[] {
  const addresses = mail === null ? [] : [`SMTP:${mail}`];
  for (const proxy of kept) {
    if (!isSmtp(proxy)) addresses.push(proxy);
    else if (!sameName(addressOf(proxy), mail)) addresses.push(isPrimary(proxy) ? `smtp:${addressOf(proxy)}` : proxy);
  }
  if (holdsMoera && !sameName(moera, mail)) addresses.push(`smtp:${moera}`);
  if (holdsUpn && !sameName(upn, mail) && !sameName(upn, moera) && !hasAddress(kept, upn))
    addresses.push(`smtp:${upn}`);
  return addresses;
}

export function sourceAnchor(object: DirectoryObject): string | null {
  return (object.kind === "user" ? object["mS-DS-ConsistencyGuid"] : null) ?? object.objectGUID;
}

export function immutableId(object: DirectoryObject): string | null {
  const anchor = sourceAnchor(object);
  return anchor === null ? null : guidToBase64(anchor);
}
