import { firstOfCrowds, lookAlikesOf, namesakesOf } from "../../check/shared/look-alikes.js";
import { sameName } from "../../common/text.js";
import { hasAddress, isSip } from "../../directory/address.js";
import type { Tenant } from "../../directory/tenant.js";
import { anchoredTo } from "../../match/links.js";
import { takesOverByMail } from "../../match/namesakes.js";
import { visitNames } from "../../predict/names.js";
import type { Cloud } from "../../result/cloud.js";
import { holdersOfName } from "../../result/cloud.js";
import { livePartner, pairedObject } from "../../result/match.js";
import type { Prediction } from "../../result/prediction.js";
import type { TenantObject } from "../../result/tenant-object.js";

/** The cloud objects that bear on an object's match, prediction or findings. It may give one twice. */
export function cloudNeighbours(prediction: Prediction, cloud: Cloud, tenant: Tenant): TenantObject[] {
  const { object, match, signIn, wantedUpn, kept } = prediction;
  const [own, live] = [pairedObject(prediction), livePartner(prediction)];
  const neighbours = own ? [own] : [...lookAlikesOf(prediction, cloud).keys(), ...namesakesOf(prediction, cloud)];
  if (own && takesOverByMail(prediction)) neighbours.push(...firstOfCrowds(own, cloud));
  if (match?.by !== "anchor" || !own) neighbours.push(...anchoredTo(object, cloud));
  // What its own cloud object has, in each way in which the object uses it, no other can take from it.
  const isSettled = (name: string) =>
    !!live &&
    hasAddress(live.proxyAddresses, name) &&
    (sameName(live.upn, name) || !(sameName(signIn, name) || sameName(wantedUpn, name)));
  const visit = (name: string) => {
    if (!isSettled(name)) neighbours.push(...holdersOfName(cloud, name));
  };
  visitNames(object, prediction, tenant, (text, start) => visit(text.slice(start)));
  for (const proxy of kept) if (isSip(proxy)) visit(proxy);
  return neighbours;
}
