import type { DirectoryObject } from "../directory/object.js";
import type { Assumption } from "./assumptions.js";
import type { Cloud } from "./cloud.js";
import type { ExportSummary } from "./export-summary.js";
import type { InputWarning } from "./input-warning.js";
import type { Model } from "./model.js";
import type { Prediction } from "./prediction.js";
import type { ReasonCode } from "./reasons.js";
import type { Quarantined, TenantObject } from "./tenant-object.js";

export const FIELDS = ["userPrincipalName", "mailNickname", "moera", "mail", "proxyAddresses"] as const;
export type Field = (typeof FIELDS)[number];

/** Best first. */
export const OUTCOMES = ["agrees", "explained", "differs"] as const;
export type Outcome = (typeof OUTCOMES)[number];

export type Tally = Record<Outcome, number>;

/** The other side of a conflict, in the tenant or in the directory. */
export type Party = TenantObject | DirectoryObject;

export interface Reason {
  readonly code: ReasonCode;
  /** The address that it is about, where the field has several. */
  readonly address?: { readonly value: string; readonly side: "missing" | "extra" | "primary" };
  readonly party?: Party | null;
}

/** A field of a linked object whose real value is not the predicted one. */
export interface Difference {
  /** As for a first sync, and made without its cloud values. */
  readonly prediction: Prediction;
  readonly target: TenantObject;
  readonly field: Field;
  /** One value at most, but for proxyAddresses. */
  readonly predicted: readonly string[];
  readonly actual: readonly string[];
  readonly outcome: Exclude<Outcome, "agrees">;
  readonly reasons: readonly Reason[];
}

export interface Withholding extends Quarantined {
  readonly target: TenantObject;
  /** Null where nothing in scope is linked to it. */
  readonly object: DirectoryObject | null;
  readonly party: Party | null;
  /** The tenant export has the error. Otherwise it only shows another object with the value. */
  readonly recorded: boolean;
}

export interface Quarantine extends Withholding {
  /** The side to which the directory no longer gives the value. */
  readonly releasedBy: "object" | "party" | null;
}

export interface Comparison {
  compared: number;
  /** Of those, the ones that only a name links. That name is bound to agree. */
  linkedByName: number;
  notLinked: number;
  fields: Record<Field, Tally>;
  /** For each object that rests on one, the worst outcome among the fields that it bears on. */
  assumptions: Map<Assumption, Tally>;
  /** Those that differ come first. */
  differences: Difference[];
  quarantined: Quarantine[];
}

/** Predictions held against a tenant, as plain data. */
export interface Verification extends Comparison {
  /** Synchronised cloud objects that nothing in scope is linked to. */
  withoutPartner: number;
  version: string;
  date: string;
  model: Model & { cloud: Cloud };
  licenceList: string | null;
  exports: ExportSummary[];
  warnings: InputWarning[];
}
