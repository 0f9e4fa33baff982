import { NONE } from "../../common/collections.js";
import { count, formatNumber, sameName } from "../../common/text.js";
import { isSip } from "../../directory/address.js";
import { isEnabled } from "../../directory/object.js";
import { countDeleted, countNotInExport, deletionThreshold, stopsSync } from "../../result/deletion.js";
import type { Finding } from "../../result/finding.js";
import { hasFailed, isLinked, pairedObject, takenOver } from "../../result/match.js";
import type { Prediction } from "../../result/prediction.js";
import type { Result } from "../../result/result.js";
import type { TenantObject } from "../../result/tenant-object.js";
import { isCloudOnlyMember } from "../../result/tenant-object.js";
import type { ReportAccounts } from "../json/report.js";

/** A cloud object with the object that has it, gets it or was refused it; or a cloud-only user with none. */
export interface MatchRow {
  target: TenantObject;
  prediction: Prediction | null;
}

/** Those that need a look come first: blocked, taken over, cloud-only, and last linked. */
export function listMatches(result: Result): MatchRow[] {
  const rows = (wanted: (prediction: Prediction) => unknown) =>
    result.predictions.flatMap((prediction) => {
      const target = prediction.match?.target;
      return target && wanted(prediction) ? { target, prediction } : [];
    });
  return [
    ...rows(({ match }) => match?.blockedBy),
    ...rows(takenOver),
    ...listCloudOnly(result).map((target) => ({ target, prediction: null })),
    ...rows(isLinked),
  ];
}

/** One with which a match is blocked is listed with that. */
export function listCloudOnly({ model: { cloud }, predictions }: Result): TenantObject[] {
  const members = cloud?.objects.filter(isCloudOnlyMember) ?? [];
  const targets = new Set(members.length > 0 ? predictions.map(({ match }) => match?.target) : NONE);
  return members.filter((member) => !targets.has(member));
}

/** What the sync changes on a paired cloud object, as far as the tenant export shows it. */
export function changesTo(prediction: Prediction): string[] {
  const target = pairedObject(prediction);
  if (!target) return [];
  const enabled = isEnabled(prediction.object);
  return [
    !prediction.signInUnknown && target.upn !== null && !sameName(target.upn, prediction.upn) && "sign-in name",
    target.mail !== null && !sameName(target.mail, prediction.mail) && "primary address",
    prediction.dropped.length > 0 && "addresses lost",
    target.kind === "group" && !isLinked(prediction) && "members replaced",
    enabled !== null && target.enabled === !enabled && (enabled ? "sign-in allowed" : "sign-in blocked"),
  ].filter((change) => change !== false);
}

const NOT_EXPORTED = ["(not exported)"];

/** The addresses, unless the tenant export does not show what the cloud object has. */
export function ifAddressesKnown({ known }: TenantObject, addresses: readonly string[]): readonly string[] {
  return known.has("proxyAddresses") ? addresses : NOT_EXPORTED;
}

export function lostFrom(target: TenantObject, prediction: Prediction): readonly string[] {
  const { dropped } = prediction;
  return pairedObject(prediction) ? dropped.concat(ifAddressesKnown(target, NONE)) : dropped;
}

/** A SIP address that a cloud object has makes the sync refuse the whole object. */
export function sharesSip({ rule, about }: Finding): boolean {
  return rule.id === "cloud-conflict" && isSip(about);
}

export function countAccounts(result: Result): ReportAccounts | null {
  const { model, predictions, deletions } = result;
  if (model.cloud === null) return null;
  const having = (test: (prediction: Prediction) => unknown) => predictions.filter(test).length;
  const sharingSip = new Set(
    [...result.findings, ...result.accepted].filter(sharesSip).map(({ prediction }) => prediction),
  );
  return {
    linked: having(isLinked),
    takenOver: having((one) => takenOver(one) && !sharingSip.has(one)),
    created: having((one) => one.match?.type === "new" && !sharingSip.has(one)),
    refused: having((one) => hasFailed(one) || (sharingSip.has(one) && !isLinked(one))),
    deleted: countDeleted(deletions),
    notInExport: countNotInExport(deletions),
    cloudOnly: listCloudOnly(result).length,
    aliasesNotJudged: having((one) => takenOver(one)?.known.has("proxyAddresses") === false),
    stopsSync: stopsSync(deletions, model.cloud),
  };
}

/** Each is a number and what follows it. */
export function accountFigures({ linked, takenOver, created, refused, deleted }: ReportAccounts): [number, string][] {
  return [
    [linked, "already linked"],
    [takenOver, "taken over"],
    [created, "created"],
    [refused, "refused"],
    [deleted, "deleted"],
  ];
}

export function describeAccounts(accounts: ReportAccounts): string {
  const figures = accountFigures(accounts).map(([number, words]) => `${formatNumber(number)} ${words}`);
  return `Accounts: ${figures.join(", ")}.`;
}

/** The cloud objects that nothing in the export stands behind. */
export function describeUnmatched({ deletions, model: { cloud } }: Result, accounts: ReportAccounts | null): string[] {
  const [cloudOnly, notInExport] = [accounts?.cloudOnly ?? 0, countNotInExport(deletions)];
  const threshold = deletionThreshold(cloud);
  const mayStop = deletions.filter(({ fate }) => fate === "pending").length > threshold;
  const stop = mayStop
    ? `If they were deleted, there are over ${formatNumber(threshold)} deletions, which stops the whole sync.`
    : "Deleted ones count towards the threshold that stops the sync.";
  return [
    cloudOnly > 0 &&
      `${count(cloudOnly, "cloud-only user is", "cloud-only users are")} matched by nothing, and left alone.`,
    notInExport > 0 &&
      `${count(notInExport, "synchronised object is", "synchronised objects are")} not in the export: deleted on-premises, or in a ${cloud ? "forest" : "place"} that was left out. ${stop}`,
  ].filter((line) => line !== false);
}
