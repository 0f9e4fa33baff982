import type { DirectoryObject, Kind } from "../directory/object.js";
import type { Assumption } from "./assumptions.js";
import type { Match } from "./match.js";

/** What Entra ID holds for one user, group or contact. It needs no directory object behind it. */
export interface CloudObject {
  readonly kind: Kind;
  readonly name: string;
  readonly upn: string | null;
  readonly nickname: string | null;
  readonly moera: string | null;
  readonly holdsMoera: boolean;
  readonly mail: string | null;
  readonly proxyAddresses: readonly string[];
  readonly immutableId: string | null;
  /** What the last sync sent. The cloud works a name out again only when these change. */
  readonly onPremisesSignIn: string | null;
  readonly onPremisesNickname: string | null;
  /** The UPN that it would have but for a conflict. */
  readonly wantedUpn: string | null;
  /** What these values rest on, where they were predicted and not seen. */
  readonly assumptions: readonly Assumption[];
}

/** A directory object in scope, with what the cloud holds for it already. */
export interface Pairing {
  readonly object: DirectoryObject;
  readonly cloudObject: CloudObject | null;
  /** Null without a tenant export. */
  readonly match: Match | null;
}
