import type { Assumption } from "../../result/assumptions.js";
import type { InputWarning } from "../../result/input-warning.js";
import type { ReasonCode } from "../../result/reasons.js";
import type { Field, Tally } from "../../result/verification.js";

/** What verify writes as JSON, and the library returns. Within a format version, fields are only ever added. */
export interface VerifyReport {
  formatVersion: 1;
  version: string;
  date: string;
  /** The linked objects. Where it is 0, nothing else here is evidence of anything. */
  compared: number;
  /** Of those, the ones that only a name links. That name is bound to agree. */
  linkedByName: number;
  /** Objects in scope that are not compared. */
  notLinked: number;
  /** Synchronised cloud objects that nothing in scope is linked to. */
  withoutPartner: number;
  fields: Record<Field, Tally>;
  /** Those that were exercised, counted by object. */
  assumptions: Partial<Record<Assumption, Tally>>;
  inputWarnings: InputWarning[];
  differences: VerifyDifference[];
  quarantined: VerifyQuarantine[];
}

export interface VerifyDifference {
  object: string;
  dn: string | null;
  name: string;
  cloudId: string;
  field: Field;
  /** Addresses are joined by " | ". */
  predicted: string | null;
  actual: string | null;
  outcome: "explained" | "differs";
  reasons: ReasonCode[];
  why: string;
}

export interface VerifyQuarantine {
  /** Null where nothing in scope is linked to the cloud object. */
  object: string | null;
  dn: string | null;
  name: string;
  cloudId: string;
  attribute: "userPrincipalName" | "proxyAddresses";
  value: string;
  since: string | null;
  /** False where the tenant export has no error for it, and only shows another object with the value. */
  recorded: boolean;
  /** Who has the value. Its `cloudId` is null where it is only in the directory. */
  otherParty: { name: string; cloudId: string | null } | null;
  message: string;
}
