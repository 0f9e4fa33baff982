import { sameName } from "../common/text.js";
import { addressOf, hasAddress, isPrimary, isSmtp, localPartOf } from "../directory/address.js";
import { immutableId } from "../directory/object.js";
import type { Tenant } from "../directory/tenant.js";
import type { Assumption } from "./assumptions.js";
import type { Pairing } from "./cloud-object.js";
import type { Discard } from "./discard.js";
import { hasFailed, isLinked, pairedObject } from "./match.js";

export type NicknameSource =
  | "mailNickname"
  | "primary-address"
  | "mail"
  | "sign-in-name"
  | "secondary-address"
  | "name"
  | "contact-name"
  | "earlier-sync"
  | "none";

export type RecipientType =
  "licensed" | "mailbox-plan" | "remote-mailbox" | "cloud-mailbox" | "group" | "mail-user" | "unlicensed" | "contact";

export type PrimarySource =
  "on-premises" | "moera-for-discarded" | "moera-for-secondaries" | "upn" | "moera-for-upn" | "held-moera" | "none";

/** One object's cloud values, with the decisions that led to them. Rules and `explain` read these; none redoes them. */
export interface Prediction extends Pairing {
  /** The sign-in attribute's value or, where `signInBuilt`, the name built from the account. */
  readonly signIn: string | null;
  readonly signInBuilt: boolean;
  /** The export has nobody's sign-in name, so the built one is only our guess. */
  readonly signInUnknown: boolean;
  readonly signInFault: "invalid" | "unverified" | null;
  readonly nickname: string | null;
  readonly nicknameSource: NicknameSource;
  readonly recipientType: RecipientType;
  /** The UPN before any conflict. Where `upn` differs, another object had it first. */
  readonly wantedUpn: string | null;
  readonly upnSource: "sign-in-name" | "fallback" | "earlier-sync" | null;
  readonly upn: string | null;
  readonly moera: string | null;
  /** The on-premises addresses, trimmed and without repeats. Where `mailStandsIn`, `mail` is the first. */
  readonly onPremisesAddresses: readonly string[];
  readonly mailStandsIn: boolean;
  readonly kept: readonly string[];
  readonly discarded: readonly Discard[];
  /** The cloud object's further addresses in the initial domain. */
  readonly retained: readonly string[];
  /** The SMTP addresses that its cloud object has today, and will not have after the sync. */
  readonly dropped: readonly string[];
  readonly mail: string | null;
  readonly primarySource: PrimarySource;
  readonly holdsMoera: boolean;
  readonly holdsUpn: boolean;
  readonly assumptions: readonly Assumption[];
}

/** Entra picks four random digits; we never invent them. */
const DIGITS = "####";

export function withDigits(name: string, tenant: Tenant): string {
  return `${localPartOf(name)}${DIGITS}@${tenant.initialDomain}`;
}

/** Whether this cloud value stands for one with random digits. A directory may hold #### as it is, so the text cannot tell. */
export function hasDigits(prediction: Prediction, value: "upn" | "moera" | "mail"): boolean {
  const { upn, wantedUpn, moera, primarySource } = prediction;
  if (value === "upn") return !sameName(upn, wantedUpn);
  // No nickname holds a #.
  if (value === "moera") return moera?.includes(`${DIGITS}@`) ?? false;
  if (primarySource === "on-premises" || primarySource === "none") return false;
  return hasDigits(prediction, primarySource === "upn" ? "upn" : "moera");
}

/** The MOERA before any conflict. */
export function wantedMoera(prediction: Prediction): string | null {
  const { moera } = prediction;
  return moera !== null && hasDigits(prediction, "moera") ? moera.replace(`${DIGITS}@`, "@") : moera;
}

export function hasRandomDigits(prediction: Prediction): boolean {
  return hasDigits(prediction, "upn") || hasDigits(prediction, "moera");
}

export function isRecipient({ recipientType }: Prediction): boolean {
  return recipientType !== "unlicensed" && recipientType !== "mail-user" && recipientType !== "contact";
}

/** The address that the object sends from on-premises. */
export function onPremisesPrimary({ onPremisesAddresses, object }: Prediction): string | null {
  const primary = onPremisesAddresses.find(isPrimary);
  return primary === undefined ? object.mail?.trim() || null : addressOf(primary);
}

/** The cloud's proxyAddresses, primary first. Made on demand: a million stored lists would double the memory. */
export function cloudAddresses({ mail, kept, retained, moera, upn, holdsMoera, holdsUpn }: Prediction): string[] {
  const addresses = mail === null ? [] : [`SMTP:${mail}`];
  for (const proxy of kept) {
    if (!isSmtp(proxy)) addresses.push(proxy);
    else if (!sameName(addressOf(proxy), mail)) addresses.push(isPrimary(proxy) ? `smtp:${addressOf(proxy)}` : proxy);
  }
  if (holdsMoera && !sameName(moera, mail)) addresses.push(`smtp:${moera}`);
  if (holdsUpn && !sameName(upn, mail) && !sameName(upn, moera) && !hasAddress(kept, upn))
    addresses.push(`smtp:${upn}`);
  for (const address of retained) if (!hasAddress(addresses, address)) addresses.push(`smtp:${address}`);
  return addresses;
}

/** It is linked, and the sync leaves its cloud UPN as it is. */
export function keepsSignIn(prediction: Prediction): boolean {
  return isLinked(prediction) && sameName(prediction.cloudObject?.upn ?? null, prediction.upn);
}

/** Under --synced: the last run had this value too, so it is no change, though it may differ from the directory's. */
export function isAsLastRun(prediction: Prediction, value: "upn" | "mail"): boolean {
  const { match, cloudObject } = prediction;
  return match === null && cloudObject !== null && sameName(cloudObject[value], prediction[value]);
}

/** A linked user keeps the one that the tenant has, and an object that the sync refuses gets none. */
export function cloudImmutableId(prediction: Prediction): string | null {
  if (hasFailed(prediction)) return null;
  return pairedObject(prediction)?.immutableId ?? immutableId(prediction.object);
}
