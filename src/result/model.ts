import type { SignInAttribute } from "../directory/attributes.js";
import type { Tenant } from "../directory/tenant.js";

export type NicknameOrder = "smtp-first" | "mail-first";

/** What predictions take for granted about the tenant and its sync. */
export interface Model {
  tenant: Tenant;
  /** A set holds the ids of those who are. */
  licensed: "all" | "none" | ReadonlySet<string>;
  signIn: SignInAttribute;
  nicknameOrder: NicknameOrder;
  /** Null for a first sync. */
  laterSync: { domainsChanged: boolean } | null;
}
