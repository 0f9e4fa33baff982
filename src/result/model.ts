import type { SignInAttribute } from "../directory/attributes.js";
import type { Tenant } from "../directory/tenant.js";
import type { Cloud } from "./cloud.js";
import type { CloudObject } from "./cloud-object.js";

export type NicknameOrder = "smtp-first" | "mail-first";

/** What predictions take for granted about the tenant and its sync. */
export interface Model {
  tenant: Tenant;
  /** A set holds the ids of those who are. */
  licensed: "all" | "none" | ReadonlySet<string>;
  signIn: SignInAttribute;
  nicknameOrder: NicknameOrder;
  /** `licensed` is only the default, which gives way to what the tenant shows. */
  licensedByDefault: boolean;
  /** What the tenant holds today. Null where it is taken to be empty. */
  cloud: Cloud | null;
  /** Null for a first sync. */
  laterSync: LaterSync | null;
}

interface LaterSync {
  domainsChanged: boolean;
  /** An attribute that the whole export lacks is gone from the directory, and was not merely left out. */
  gapsAreReal: boolean;
  /** Beside a tenant export: by object id, the addresses that the directory has dropped since the last run. */
  withdrawn: ReadonlyMap<string, readonly string[]>;
  /** Beside a tenant export: by object id, what the last run had of a user whose UPN may have moved since. */
  renamed: ReadonlyMap<string, CloudObject>;
}
