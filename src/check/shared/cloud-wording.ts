import { printable, shorten } from "../../common/text.js";
import type { Cause } from "../../result/cause.js";
import type { Prediction } from "../../result/prediction.js";
import type { TenantObject } from "../../result/tenant-object.js";
import { cloudLabel, describeKind } from "../../result/tenant-object.js";

/** As "the cloud user Ann Lee (ann@contoso.com)". */
export function cloudWho(target: TenantObject): string {
  const kind = describeKind(target);
  return `the ${kind === target.kind ? `cloud ${kind}` : kind} ${printable(shorten(cloudLabel(target), 160))}`;
}

export function cloudCause(rule: string, target: TenantObject): Extract<Cause, { type: "cloud-object" }> {
  return { type: "cloud-object", rule, target };
}

/** To open a sentence about a takeover. */
export function takesOver({ match }: Prediction, target: TenantObject): string {
  const by = match?.by === "anchor" ? "immutable ID" : match?.by === "upn" ? "UPN" : "primary address";
  return `The sync will ${target.deleted ? "restore" : "take over"} ${cloudWho(target)}, matched by its ${by}`;
}
