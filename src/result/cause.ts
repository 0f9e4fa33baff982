import type { DomainStatus } from "../directory/domain-status.js";
import type { DiscardReason } from "./discard.js";
import type { Prediction } from "./prediction.js";
import type { TenantObject } from "./tenant-object.js";

/** Why a finding is raised, as a fact that reports can group by and fixers can act on. */
export type Cause =
  | Conflict
  | UnverifiedDomain
  | ({ readonly type: "discarded-address"; readonly reason: Exclude<DiscardReason, "unverified-domain"> } & Forwarded)
  | { readonly type: "over-limit"; readonly size: number; readonly limit: number }
  | { readonly type: "mismatch"; readonly other: string | null }
  | { readonly type: "foreign-target"; readonly domain: string }
  | { readonly type: "upn-change"; readonly from: string; readonly remembered: boolean }
  /** Only the state shows that the cloud had the address. */
  | ({ readonly type: "remembered-address" } & Moved)
  /** `rule` is the one that names the cause. */
  | ({ readonly type: "cloud-object"; readonly rule: string; readonly target: TenantObject } & Moved)
  | { readonly type: "invalid-value" | "missing-value" | "not-exported" | "several-primaries" | "join" };

/** Objects that share a name. All its findings point to one of these, so nothing grows with the square of its size. */
export interface Conflict {
  readonly type: "conflict";
  /** In lower case. */
  readonly name: string;
  readonly parties: readonly Prediction[];
  /** Left out where no fix could settle it. */
  readonly keeping?: Keeping;
  /** Those of the parties that may be one person's accounts in different forests, where there are any. */
  readonly twins?: readonly Prediction[];
  /** The parties who are in it only through another conflict, each with the rule that reports that one. */
  readonly follows?: ReadonlyMap<Prediction, string>;
}

/** Why a party should give a shared name up. */
export type Ground = "leaver" | "mail-only" | "alias" | "not-held" | "not-account" | "derived";

/** Who ought to keep a shared name, on the evidence. Who would get it, left alone, is the prediction's matter. */
export interface Keeping {
  /** One is the keeper. Between several, a person decides. */
  readonly contenders: readonly Prediction[];
  /** How many of those receive mail at the name, and do not only sign in with it or have it in `mail`. */
  readonly receivers: number;
  /** How many of the receivers forward to the name too. */
  readonly forwarders: number;
  readonly yielding: ReadonlyMap<Prediction, Ground>;
  /** They are parties only through another conflict, and so neither keep nor yield. */
  readonly bystanders: ReadonlySet<Prediction>;
}

interface Forwarded {
  /** The address is another object's targetAddress. */
  readonly forwarded?: true;
}

interface Moved {
  /** The address that the cloud drops here goes to another object. */
  readonly moved?: true;
}

export interface UnverifiedDomain extends Forwarded {
  readonly type: "unverified-domain";
  readonly domain: string;
  readonly status: DomainStatus;
}

const MOST_RELATED = 5;

export function conflictOf({ cause }: { cause: Cause }): Conflict | null {
  return cause.type === "conflict" ? cause : null;
}

export function cloudPartyOf({ cause }: { cause: Cause }): TenantObject | null {
  return cause.type === "cloud-object" ? cause.target : null;
}

export function unverifiedDomainOf({ cause }: { cause: Cause }): string | null {
  return cause.type === "unverified-domain" ? cause.domain : null;
}

export function relatedParties(conflict: Conflict | null, prediction: Prediction): Prediction[] {
  const parties = conflict?.parties.slice(0, MOST_RELATED + 1) ?? [];
  return parties.filter((party) => party !== prediction).slice(0, MOST_RELATED);
}
