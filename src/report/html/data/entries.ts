import type { DirectoryObject } from "../../../directory/object.js";
import { isEnabled, nameOf } from "../../../directory/object.js";
import type { CloudObject } from "../../../result/cloud-object.js";
import type { AnnotatedDeletion } from "../../../result/deletion.js";
import type { AnnotatedFinding } from "../../../result/finding.js";
import { confidenceOf, reasonOf } from "../../../result/finding.js";
import { hasFailed } from "../../../result/match.js";
import type { Prediction } from "../../../result/prediction.js";
import type { TenantObject } from "../../../result/tenant-object.js";
import { describeKind } from "../../../result/tenant-object.js";
import { causeId } from "../../summary/causes.js";
import { DELETIONS_CAUSE, deletionAdvice, describeDeletion } from "../../summary/deletions.js";
import { describeStanding } from "../../summary/standing.js";
import { describeProposal, ouOf, suggestChange } from "../../summary/wording.js";
import { createPaint } from "../../terminal/paint.js";
import { addressFates } from "../../trace/address-fates.js";
import type { Lookup } from "../../trace/lookup.js";
import { cloudTrace, fateOf } from "../../trace/match.js";
import { skipLines } from "../../trace/skip.js";
import { predictionTrace, trace } from "../../trace/trace.js";
import { describeMatch, describeOutcome } from "./outcome.js";
import type { Entry, EntryFinding } from "./page-data.js";
import { valuesOf } from "./values.js";

const PLAIN = createPaint(false);
const NOTHING = { match: null, values: [], addresses: [], findings: [], accepted: [] };

function who(object: DirectoryObject) {
  const { sAMAccountName: account, dn } = object;
  return { name: nameOf(object), account, kind: describeStanding(object), enabled: isEnabled(object), ou: ouOf(dn) };
}

function notSent({ proxyAddresses }: DirectoryObject): Entry["addresses"] {
  return proxyAddresses.map((address) => ({ address, fate: "not sent", why: "" }));
}

export function predictionEntry(prediction: Prediction, findings: readonly AnnotatedFinding[], lookup: Lookup): Entry {
  const { model, findingsOf } = lookup.result;
  const accepted = findingsOf.get(prediction)?.filter(({ muted }) => muted !== null && muted !== "off") ?? [];
  const { object } = prediction;
  return {
    ...who(object),
    outcome: describeOutcome(prediction, lookup.result),
    match: describeMatch(prediction),
    values: valuesOf(prediction, model),
    addresses: hasFailed(prediction) ? notSent(object) : addressFates(prediction, model.tenant),
    findings: findings.map(toEntryFinding),
    accepted: accepted.map((finding) => `${finding.message} Accepted: ${reasonOf(finding)}`),
    trace: predictionTrace(prediction, lookup, PLAIN),
  };
}

function toEntryFinding(finding: AnnotatedFinding): EntryFinding {
  const { severity, rule, supplier, attribute, value, message, advice, proposal, status, firstSeen } = finding;
  return {
    severity,
    cause: causeId(finding),
    rule: rule.id,
    account: supplier.sAMAccountName,
    ou: ouOf(supplier.dn),
    dn: supplier.dn,
    attribute,
    value,
    message,
    advice,
    proposal: proposal && {
      attribute: proposal.attribute,
      value: describeProposal(finding) ?? "",
      safe: proposal.safe,
      text: suggestChange(finding) ?? "",
    },
    confidence: confidenceOf(finding),
    status,
    firstSeen,
  };
}

/** One that gets no prediction. Its deletions are listed as findings are. */
export function outsiderEntry(object: DirectoryObject, lookup: Lookup): Entry {
  const deletions = lookup.deletionsOf(object);
  const findings = deletions.map(deletionAsFinding);
  return {
    ...who(object),
    ...NOTHING,
    outcome: findings[0]?.message ?? skipLines(object, lookup)[0] ?? "",
    addresses: notSent(object),
    findings,
    trace: trace(object, lookup, PLAIN),
  };
}

function deletionAsFinding(deletion: AnnotatedDeletion): EntryFinding {
  const { severity, reason, target, status, object, dn } = deletion;
  return {
    severity,
    cause: DELETIONS_CAUSE,
    rule: reason,
    account: object?.sAMAccountName ?? null,
    ou: ouOf(dn),
    dn,
    attribute: null,
    value: target.upn ?? target.mail,
    message: describeDeletion(deletion),
    advice: deletionAdvice(deletion),
    proposal: null,
    confidence: confidenceOf(deletion),
    status,
    firstSeen: null,
  };
}

function cloudOnly({ name, upn, mail }: CloudObject, deletions: readonly AnnotatedDeletion[]) {
  return {
    ...NOTHING,
    name,
    account: upn ?? mail,
    ou: ouOf(deletions[0]?.dn ?? null),
    findings: deletions.map(deletionAsFinding),
  };
}

/** One of the tenant's that nothing in the export has. */
export function tenantEntry(target: TenantObject, lookup: Lookup): Entry {
  return {
    ...cloudOnly(target, lookup.deletionsAt(target)),
    kind: `${describeKind(target)} in the tenant`,
    enabled: target.enabled,
    outcome: fateOf(target, lookup),
    trace: cloudTrace(target, lookup, PLAIN),
  };
}

/** One that only the state remembers. */
export function departedEntry(deletion: AnnotatedDeletion): Entry {
  const { target } = deletion;
  const kind = `${target.kind} of the last run`;
  return { ...cloudOnly(target, [deletion]), kind, enabled: null, outcome: describeDeletion(deletion), trace: "" };
}
