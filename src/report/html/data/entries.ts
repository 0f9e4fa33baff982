import { signInOf } from "../../../directory/identity.js";
import type { DirectoryObject } from "../../../directory/object.js";
import { isEnabled, nameOf } from "../../../directory/object.js";
import type { CloudObject } from "../../../result/cloud-object.js";
import type { AnnotatedDeletion } from "../../../result/deletion.js";
import type { AnnotatedFinding } from "../../../result/finding.js";
import { confidenceOf } from "../../../result/finding.js";
import { hasFailed } from "../../../result/match.js";
import type { Prediction } from "../../../result/prediction.js";
import { onPremisesPrimary } from "../../../result/prediction.js";
import type { TenantObject } from "../../../result/tenant-object.js";
import { describeKind } from "../../../result/tenant-object.js";
import { causeId } from "../../summary/causes.js";
import { DELETIONS_CAUSE, describeDeletion } from "../../summary/deletions.js";
import { describeMember } from "../../summary/topology.js";
import { describeProposal, describeRisk, ouOf } from "../../summary/wording.js";
import { createPaint } from "../../terminal/paint.js";
import { addressFates } from "../../trace/address-fates.js";
import type { Lookup } from "../../trace/lookup.js";
import { cloudTrace, fateOf } from "../../trace/match.js";
import { skipLines } from "../../trace/skip.js";
import { predictionTrace, trace } from "../../trace/trace.js";
import { changesSender, changesSignIn, describeMatch, describeOutcome } from "./outcome.js";
import type { Entry, EntryFinding, EntryValue } from "./page-data.js";

const PLAIN = createPaint(false);
const NOTHING = { match: null, values: [], addresses: [], findings: [] };

function who(object: DirectoryObject) {
  const kind = object.kind === "other" ? "object" : describeMember(object);
  return {
    name: nameOf(object),
    account: object.sAMAccountName,
    kind,
    enabled: isEnabled(object),
    ou: ouOf(object.dn),
  };
}

export function predictionEntry(prediction: Prediction, findings: readonly AnnotatedFinding[], lookup: Lookup): Entry {
  const { model } = lookup.result;
  const { object } = prediction;
  const refused = object.proxyAddresses.map((address) => ({ address, fate: "not sent", why: "" }));
  return {
    ...who(object),
    outcome: describeOutcome(prediction, model),
    match: describeMatch(prediction),
    values: valuesOf(prediction, lookup),
    addresses: hasFailed(prediction) ? refused : addressFates(prediction),
    findings: findings.map(toEntryFinding),
    trace: predictionTrace(prediction, lookup, PLAIN),
  };
}

function valuesOf(prediction: Prediction, { result: { model } }: Lookup): EntryValue[] {
  const { object, cloudObject } = prediction;
  const value = (
    label: string,
    field: "upn" | "mail" | "moera" | "nickname",
    onPremises: string | null | undefined,
    changes: boolean,
  ) => ({
    label,
    onPremises,
    ...(cloudObject && { today: field === "moera" && !cloudObject.holdsMoera ? null : cloudObject[field] }),
    after: hasFailed(prediction) ? null : prediction[field],
    changes,
  });
  const signIn = value("Sign-in name (UPN)", "upn", signInOf(object, model.signIn), changesSignIn(prediction));
  const moera = {
    ...value("onmicrosoft.com address (MOERA)", "moera", undefined, false),
    ...(!prediction.holdsMoera &&
      prediction.moera !== null &&
      !hasFailed(prediction) && { note: "It is not yet one of its addresses." }),
  };
  return [
    ...(object.kind === "user" ? [signIn] : []),
    value("Primary address", "mail", onPremisesPrimary(prediction), changesSender(prediction)),
    ...(object.kind === "contact" ? [] : [moera]),
    value("Nickname", "nickname", object.mailNickname, false),
  ];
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
      risk: describeRisk(proposal),
    },
    confidence: confidenceOf(finding),
    status,
    firstSeen,
  };
}

/** One that gets no prediction. Its deletions are listed as findings are. */
export function outsiderEntry(object: DirectoryObject, lookup: Lookup): Entry {
  const deletions = lookup.deletionsOf(object);
  const findings = deletions.map((deletion) => deletionAsFinding(deletion, object));
  return {
    ...who(object),
    ...NOTHING,
    outcome: findings[0]?.message ?? skipLines(object, lookup)[0] ?? "",
    addresses: object.proxyAddresses.map((address) => ({ address, fate: "not sent", why: "" })),
    findings,
    trace: trace(object, lookup, PLAIN),
  };
}

function deletionAsFinding(deletion: AnnotatedDeletion, object: DirectoryObject): EntryFinding {
  const { severity, reason, target, status } = deletion;
  return {
    severity,
    cause: DELETIONS_CAUSE,
    rule: reason,
    account: object.sAMAccountName,
    ou: ouOf(object.dn),
    dn: object.dn,
    attribute: null,
    value: target.upn ?? target.mail,
    message: describeDeletion(deletion),
    advice: "If it must stay, bring it back into scope, or correct this audit's options where they are not the sync's.",
    proposal: null,
    confidence: confidenceOf(deletion),
    status,
    firstSeen: null,
  };
}

function cloudOnly({ name, upn, mail }: CloudObject) {
  return { ...NOTHING, name, account: upn ?? mail };
}

/** One of the tenant's that nothing in the export has. */
export function tenantEntry(target: TenantObject, lookup: Lookup): Entry {
  return {
    ...cloudOnly(target),
    kind: `${describeKind(target)} in the tenant`,
    enabled: target.enabled,
    ou: null,
    outcome: fateOf(target, lookup),
    trace: cloudTrace(target, lookup, PLAIN),
  };
}

/** One that only the state remembers. */
export function departedEntry(deletion: AnnotatedDeletion): Entry {
  const { target, dn } = deletion;
  const kind = `${target.kind} of the last run`;
  return { ...cloudOnly(target), kind, enabled: null, ou: ouOf(dn), outcome: describeDeletion(deletion), trace: "" };
}
