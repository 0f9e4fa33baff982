import { count } from "../common/text.js";
import type { DirectoryObject } from "../directory/object.js";
import { lacksAddresses } from "../directory/object.js";
import type { Cloud } from "../result/cloud.js";
import type { Pairing } from "../result/cloud-object.js";
import type { InputWarning } from "../result/input-warning.js";
import { isLinked, pairedObject } from "../result/match.js";
import type { Model } from "../result/model.js";
import type { CloudField } from "../result/tenant-object.js";
import { isLiveUser } from "../result/tenant-object.js";

const PENDING_UPN = "a UPN that has not synchronised yet looks as if it were set in the cloud";

const GAPS: [CloudField, usersOnly: boolean, lacks: string, effect: string][] = [
  ["upn", true, "userPrincipalName", "UPNs are not compared"],
  ["nickname", false, "mailNickname", "nicknames are not compared"],
  ["proxyAddresses", false, "proxyAddresses", "addresses and MOERAs are not compared"],
  [
    "licence",
    true,
    "assignedPlans",
    "--licensed alone decides who has a licence, and the addresses of others may differ",
  ],
  ["onPremisesSignIn", true, "onPremisesUserPrincipalName", PENDING_UPN],
  [
    "quarantined",
    false,
    "onPremisesProvisioningErrors that can be read",
    "a quarantined value is listed only where the export shows who has it",
  ],
];

/** What the exports leave unknown, and what that does to the comparison. An audit's gaps are others. */
export function* warnOfGaps(
  pairings: readonly Pairing[],
  { cloud, signIn }: Model & { cloud: Cloud },
): Generator<InputWarning> {
  const gap = (lacks: string, effect: string): InputWarning => ({
    code: "tenant-incomplete",
    message: `The tenant export has no ${lacks}, so ${effect}.`,
  });
  const linked = pairings.filter(isLinked);
  const targets = linked.flatMap((pairing) => pairedObject(pairing) ?? []);
  if (cloud.objects.some((object) => isLiveUser(object) && !object.known.has("synced")))
    yield gap("onPremisesSyncEnabled", "only a user with an immutable ID is taken to synchronise");
  const hasAlternateId = signIn.field !== "userPrincipalName";
  if (hasAlternateId && targets.some(isLiveUser)) yield gap(`record of ${signIn.name}, the alternate ID`, PENDING_UPN);
  for (const [field, usersOnly, lacks, effect] of GAPS) {
    if (hasAlternateId && field === "onPremisesSignIn") continue;
    const concerned = usersOnly ? targets.filter(isLiveUser) : targets;
    const lacking = concerned.filter(({ known }) => !known.has(field)).length;
    if (lacking > 0) yield gap(lacking < concerned.length ? `${lacks} for ${count(lacking, "object")}` : lacks, effect);
  }
  for (const kind of targets.length > 0 ? (["user", "group", "contact"] as const) : []) {
    const isKind = (object: Pick<DirectoryObject, "kind">) => object.kind === kind;
    if (pairings.some(({ object }) => isKind(object)) && !cloud.objects.some(isKind))
      yield gap(`${kind}s`, "the directory's are not compared");
  }
  const unjudged = linked.filter(({ object }) => lacksAddresses(object)).length;
  if (unjudged > 0) {
    const message = `The export has no proxyAddresses for ${count(unjudged, "linked object")}, so mail and addresses are not compared.`;
    yield { code: "attribute-missing", message };
  }
}
