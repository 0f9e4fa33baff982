import { NONE } from "../common/collections.js";
import { sameName } from "../common/text.js";
import { domainOf, hasAddress } from "../directory/address.js";
import { holderOfAddress, holderOfUpn } from "../result/cloud.js";
import { livePartner, pairedBy } from "../result/match.js";
import type { Model } from "../result/model.js";
import type { TenantObject } from "../result/tenant-object.js";
import type { PredictionDraft } from "./draft.js";
import { assume } from "./draft.js";
import type { HeldAgainst } from "./name-holders.js";

/** What the cloud objects that nothing is paired with hold against all others, in each namespace. */
export function heldByUnpaired(
  predictions: readonly PredictionDraft[],
  { cloud, tenant }: Model,
): { names?: HeldAgainst; addresses?: HeldAgainst } {
  if (cloud === null) return {};
  const paired = pairedBy(predictions);
  const isUnpaired = (holder: TenantObject | undefined) => holder !== undefined && !paired.has(holder);
  const addresses: HeldAgainst = (name, prediction) => {
    const { object } = prediction;
    if (hasAddress(livePartner(prediction)?.proxyAddresses ?? NONE, name)) return false;
    const holder = holderOfAddress(cloud, name);
    if (!isUnpaired(holder)) return false;
    if (holder?.guest && object.kind === "user" && sameName(holder.mail, name)) assume(prediction, "guest-not-matched");
    return !(holder?.guest && object.kind === "contact");
  };
  const names: HeldAgainst = (name, prediction) =>
    !sameName(livePartner(prediction)?.upn ?? null, name) &&
    ((domainOf(name) === tenant.initialDomain && addresses(name, prediction)) || isUnpaired(holderOfUpn(cloud, name)));
  return { names, addresses };
}
