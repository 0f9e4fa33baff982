import { NONE } from "../../common/collections.js";
import { sameName } from "../../common/text.js";
import { addressOf, isPrimary } from "../../directory/address.js";
import { deliverableIn } from "../../directory/deliverable.js";
import type { DirectoryObject } from "../../directory/object.js";
import type { Tenant } from "../../directory/tenant.js";
import type { Finding } from "../../result/finding.js";
import { findingName } from "../../result/finding.js";
import type { Prediction } from "../../result/prediction.js";
import { isWorse } from "../../result/rule-description.js";

/** One object, as an audit leaves it. */
export interface CheckedObject {
  prediction: Prediction;
  findings: readonly Finding[];
}

export function isWorseOff(before: CheckedObject, after: CheckedObject): boolean {
  return startsSendingAsMoera(before, after) || newFindings(before, after).length > 0;
}

export function startsSendingAsMoera(before: CheckedObject, after: CheckedObject): boolean {
  return sendsAsMoera(after.prediction) && !sendsAsMoera(before.prediction);
}

/** A new error or warning counts even where the config would hide it. To give up a remembered address is a choice instead. */
export function newFindings(before: CheckedObject, after: CheckedObject): Finding[] {
  const serious = after.findings.filter(
    ({ severity, ownSeverity, cause }) =>
      (severity !== "info" || ownSeverity !== "info") && cause.type !== "remembered-address",
  );
  if (serious.length === 0) return serious;
  const known = new Map(before.findings.map((finding) => [findingName(finding), finding.ownSeverity]));
  return serious.filter((finding) => {
    const earlier = known.get(findingName(finding));
    return earlier === undefined || isWorse(finding.ownSeverity, earlier);
  });
}

function sendsAsMoera({ primarySource }: Prediction): boolean {
  return primarySource.startsWith("moera-for");
}

export function isSafe(before: Prediction, after: Prediction, tenant: Tenant): boolean {
  return keepsCloudNames(before, after) && keepsAddresses(before.object, after.object, tenant);
}

/** Nothing that works on-premises stops working. That `mail` stays fit for use is asked of every fix. */
function keepsAddresses(before: DirectoryObject, after: DirectoryObject, tenant: Tenant): boolean {
  if (before.mail === after.mail && before.proxyAddresses === after.proxyAddresses) return true;
  const addressesIn = (values: Iterable<string | null>) => [...values].flatMap((value) => deliverableIn(value, tenant));
  const values = new Set([after.mail, ...after.proxyAddresses]);
  const given = addressesIn([before.mail, ...before.proxyAddresses].filter((value) => !values.has(value)));
  const kept = new Set(given.length > 0 ? addressesIn(values) : NONE);
  return given.every((address) => kept.has(address));
}

/** The nickname stays, and the UPN and primary address stay or become the on-premises value that was meant. */
function keepsCloudNames(before: Prediction, after: Prediction): boolean {
  const meantUpn = before.signIn?.trim() ?? null;
  const meantPrimaries = [
    before.object.mail?.trim() ?? null,
    ...before.onPremisesAddresses.filter(isPrimary).map((proxy) => addressOf(proxy).trim()),
    after.primarySource === "upn" ? meantUpn : null,
  ];
  return (
    sameName(before.nickname, after.nickname) &&
    (sameName(before.upn, after.upn) || sameName(meantUpn, after.upn)) &&
    (sameName(before.mail, after.mail) || meantPrimaries.some((meant) => meant && sameName(meant, after.mail)))
  );
}

export function clearedFindings(before: readonly Finding[], after: readonly Finding[]): readonly Finding[] {
  if (after.length === 0) return before;
  const left = new Set(after.map(findingName));
  return before.filter((finding) => !left.has(findingName(finding)));
}
