import { mapLazily } from "../../common/collections.js";
import { listForests } from "../../directory/forest.js";
import { leadOf, partnersOf } from "../../directory/identity.js";
import { isEnabled } from "../../directory/object.js";
import { customDomains } from "../../directory/tenant.js";
import { cloudPartyOf, conflictOf, relatedParties } from "../../result/cause.js";
import type { AnnotatedDeletion } from "../../result/deletion.js";
import { countDeleted } from "../../result/deletion.js";
import type { AnnotatedFinding } from "../../result/finding.js";
import { confidenceOf, reasonOf } from "../../result/finding.js";
import type { ResolvedFinding, RunDifference } from "../../result/history.js";
import { pairedObject } from "../../result/match.js";
import type { Prediction } from "../../result/prediction.js";
import { cloudAddresses, cloudImmutableId, hasRandomDigits } from "../../result/prediction.js";
import type { Result } from "../../result/result.js";
import type { Skipped } from "../../result/skipped.js";
import { describeSkip } from "../../result/skipped.js";
import type { TenantObject } from "../../result/tenant-object.js";
import { toReportAction } from "../summary/actions.js";
import { describeDeletion } from "../summary/deletions.js";
import { total } from "../summary/effects.js";
import { listCloudOnly } from "../summary/matches.js";
import type { Overview } from "../summary/overview.js";
import { matchingName, suppliersOf } from "../summary/topology.js";
import { jsonLines } from "./json-lines.js";
import { conflictKey, findingKey } from "./keys.js";
import type {
  CloudValues,
  Report,
  ReportChange,
  ReportDeletion,
  ReportFinding,
  ReportObject,
  ReportSkipped,
} from "./report.js";

type List =
  "objects" | "skipped" | "deletions" | "cloudOnly" | "findings" | "accepted" | "resolved" | "changes" | "trend";

function head(result: Result, overview: Overview): Omit<Report, List> {
  const { tenant, licensed, signIn, nicknameOrder, laterSync, cloud, setup, topology } = result.model;
  const { kinds, severities } = overview;
  return {
    formatVersion: 1,
    version: result.version,
    date: result.date,
    tenant: { initialDomain: tenant.initialDomain, verifiedDomains: customDomains(tenant) },
    settings: {
      licensed: typeof licensed === "string" ? licensed : "list",
      signInAttribute: signIn.name,
      nicknameOrder,
      synced: laterSync !== null,
      tenantFiles: [...(cloud?.files ?? [])],
      engine: setup.engine,
      matchUsers: matchingName(topology),
      includeGroups: [...setup.includeGroups],
      licensedGroups: [...setup.licensedGroups],
      syncFilter: setup.syncFilter,
    },
    forests: listForests(topology.forests).map(({ name, domains, assumed }) => ({
      name,
      domains: [...domains],
      assumed,
    })),
    inputs: result.exports,
    summary: {
      users: kinds.user,
      groups: kinds.group,
      contacts: kinds.contact,
      skipped: result.skipped.length,
      errors: severities.error,
      warnings: severities.warning,
      infos: severities.info,
      accepted: result.accepted.length,
      groupsWithoutMail: result.groupsWithoutMail.length,
      otherObjects: result.otherObjects,
    },
    verdict: {
      signInNamesChanged: total(overview.effects.renamed),
      primaryAddressesChanged: total(overview.effects.resent),
      addressesLost: total(overview.effects.lost),
      signInNamesNotJudged: overview.unjudged.signInNames,
      addressesNotJudged: overview.unjudged.addresses,
      ...(laterSync && { objectsDeleted: countDeleted(result.deletions) }),
      ...(overview.accounts && { accounts: overview.accounts }),
    },
    previousRun: result.history?.since ?? null,
    inputWarnings: result.warnings,
    actions: overview.actions.map(toReportAction),
  };
}

function lists(result: Result): { [Name in List]: Iterable<Report[Name][number]> } {
  return {
    objects: mapLazily(result.predictions, toObject),
    skipped: mapLazily(result.skipped, toSkipped),
    deletions: mapLazily(result.deletions, toDeletion),
    cloudOnly: mapLazily(listCloudOnly(result), toCloudOnly),
    findings: mapLazily(result.findings, toFinding),
    accepted: mapLazily(result.accepted, (finding) => ({ ...toFinding(finding), reason: reasonOf(finding) })),
    resolved: mapLazily(result.history?.resolved ?? [], toResolved),
    changes: mapLazily(result.history?.changes ?? [], toChange),
    trend: result.history?.trend ?? [],
  };
}

export function toReport(result: Result, overview: Overview): Report {
  const { objects, skipped, deletions, cloudOnly, findings, accepted, resolved, changes, trend } = lists(result);
  return {
    ...head(result, overview),
    objects: [...objects],
    skipped: [...skipped],
    deletions: [...deletions],
    cloudOnly: [...cloudOnly],
    findings: [...findings],
    accepted: [...accepted],
    resolved: [...resolved],
    changes: [...changes],
    trend: [...trend],
  };
}

export function jsonText(result: Result, overview: Overview): Iterable<string> {
  return jsonLines(head(result, overview), lists(result));
}

export function toObject(prediction: Prediction): ReportObject {
  const { object, upn, nickname, moera, mail, match } = prediction;
  const { sAMAccountName, displayName, userPrincipalName, mailNickname } = object;
  return {
    id: object.id,
    kind: object.kind === "other" ? "user" : object.kind,
    dn: object.dn,
    source: { file: object.source.file, line: object.line },
    enabled: isEnabled(object),
    onPremises: {
      sAMAccountName,
      displayName,
      userPrincipalName,
      mail: object.mail,
      mailNickname,
      proxyAddresses: [...object.proxyAddresses],
    },
    cloud: {
      userPrincipalName: upn,
      mailNickname: nickname,
      moera,
      mail,
      proxyAddresses: cloudAddresses(prediction),
      immutableId: cloudImmutableId(prediction),
    },
    discarded: [...prediction.discarded],
    randomDigits: hasRandomDigits(prediction),
    assumptions: [...prediction.assumptions],
    match: match && {
      type: match.type,
      cloudId: match.target?.id ?? null,
      blockedBy: match.blockedBy,
      before: match.target && toCloudValues(match.target),
    },
    joined: partnersOf(object).flatMap(({ dn }) => dn ?? []),
    suppliedBy: object.join && Object.fromEntries(suppliersOf(object).map(([name, { dn }]) => [name, dn ?? ""])),
  };
}

export function toCloudOnly(target: TenantObject): Report["cloudOnly"][number] {
  return { cloudId: target.id, name: target.name, ...toCloudValues(target) };
}

function toCloudValues({ kind, upn, mail, proxyAddresses, known }: TenantObject): CloudValues {
  const notExported = [
    kind === "user" && !known.has("upn") && "userPrincipalName",
    !known.has("proxyAddresses") && !known.has("mail") && "mail",
    !known.has("proxyAddresses") && "proxyAddresses",
  ].filter((name) => name !== false);
  return {
    userPrincipalName: upn,
    mail,
    proxyAddresses: [...proxyAddresses],
    ...(notExported.length > 0 && { notExported }),
  };
}

function toDeletion(deletion: AnnotatedDeletion): ReportDeletion {
  const { target, dn, cloudId, reason, severity, status } = deletion;
  return {
    name: target.name,
    dn,
    cloudId,
    reason,
    severity,
    confidence: confidenceOf(deletion),
    message: describeDeletion(deletion),
    status,
  };
}

export function toSkipped(skipped: Skipped): ReportSkipped {
  const { object, code, partner } = skipped;
  return {
    dn: object.dn,
    sAMAccountName: object.sAMAccountName,
    code,
    message: describeSkip(skipped),
    joinedTo: partner?.dn ?? null,
  };
}

export function toFinding(finding: AnnotatedFinding): ReportFinding {
  const { rule, prediction } = finding;
  const conflict = conflictOf(finding);
  const party = cloudPartyOf(finding);
  const { object } = prediction;
  return {
    rule: rule.id,
    severity: finding.severity,
    confidence: confidenceOf(finding),
    key: findingKey(finding, finding.firstId),
    conflict: conflict && conflictKey(rule.id, conflict.name),
    object: object.id,
    attribute: finding.attribute,
    value: finding.value,
    suppliedBy: finding.supplier === leadOf(object) ? null : finding.supplier.dn,
    message: finding.message,
    advice: finding.advice,
    related: relatedParties(conflict, prediction).map((other) => other.object.id),
    relatedCloud: party && party !== pairedObject(prediction) ? [party.id] : [],
    proposal: finding.proposal,
    status: finding.status,
    firstSeen: finding.firstSeen,
  };
}

function toResolved(finding: ResolvedFinding): ReportFinding {
  const { rule, severity, conflict, attribute, value, message, advice, related, firstSeen } = finding;
  return {
    rule: rule.id,
    severity,
    confidence: confidenceOf(finding),
    key: findingKey(finding, finding.firstId),
    conflict: conflict && conflictKey(rule.id, conflict),
    object: finding.subject.id,
    attribute,
    value,
    suppliedBy: null,
    message,
    advice,
    related,
    relatedCloud: [],
    proposal: null,
    status: "resolved",
    firstSeen,
  };
}

function toChange({ type, subject, attribute, before, after }: RunDifference): ReportChange {
  return { type, object: subject.id, name: subject.name, dn: subject.dn, attribute, before, after };
}
