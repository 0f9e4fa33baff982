import type { Assumption } from "../../result/assumptions.js";
import type { DiscardReason } from "../../result/discard.js";
import type { RunTotals } from "../../result/history.js";
import type { InputWarning } from "../../result/input-warning.js";
import type { Block, MatchType } from "../../result/match.js";
import type { Severity } from "../../result/rule-description.js";
import type { SkipCode } from "../../result/skipped.js";
import type { Engine } from "../../result/topology.js";

/** The JSON report, which is also what the library returns. Within a format version, fields are only ever added. */
export interface Report {
  formatVersion: 1;
  version: string;
  date: string;
  tenant: { initialDomain: string; verifiedDomains: string[] };
  settings: {
    licensed: "all" | "none" | "list";
    signInAttribute: string;
    nicknameOrder: "smtp-first" | "mail-first";
    synced: boolean;
    tenantFiles: string[];
    engine: Engine;
    /** "once", "sid" or an attribute. */
    matchUsers: string;
    includeGroups: string[];
    licensedGroups: string[];
    syncFilter: string | null;
  };
  /** `assumed` where only the domains' names show it. */
  forests: { name: string; domains: string[]; assumed: boolean }[];
  inputs: { file: string; format: "LDIF" | "CSV" | "XLSX"; entries: number; changes: number }[];
  summary: {
    users: number;
    groups: number;
    contacts: number;
    skipped: number;
    errors: number;
    warnings: number;
    infos: number;
    accepted: number;
    groupsWithoutMail: number;
    otherObjects: number;
  };
  verdict: {
    signInNamesChanged: number;
    primaryAddressesChanged: number;
    addressesLost: number;
    /** Users, and objects, whose export lacks the attribute. The figures above leave them out. */
    signInNamesNotJudged: number;
    addressesNotJudged: number;
    /** Only for an update under --synced: the deletions that are errors. */
    objectsDeleted?: number;
    /** Only with a tenant export. */
    accounts?: ReportAccounts;
  };
  /** The date of the remembered run, where there is one. */
  previousRun: string | null;
  inputWarnings: InputWarning[];
  actions: ReportAction[];
  objects: ReportObject[];
  skipped: ReportSkipped[];
  deletions: ReportDeletion[];
  /** The tenant's own users, guests aside, that nothing matches. */
  cloudOnly: (CloudValues & { cloudId: string; name: string })[];
  findings: ReportFinding[];
  accepted: (ReportFinding & { reason: string })[];
  resolved: ReportFinding[];
  changes: ReportChange[];
  /** With a state: each run's totals, oldest first and this one last. */
  trend: RunTotals[];
}

/** What becomes of the users, groups and contacts, on both sides. */
export interface ReportAccounts {
  linked: number;
  takenOver: number;
  created: number;
  refused: number;
  deleted: number;
  notInExport: number;
  cloudOnly: number;
  /** Takeovers of which the tenant export does not show the aliases. `addressesLost` leaves those out. */
  aliasesNotJudged: number;
  /** There are more deletions than the tenant allows in one sync. */
  stopsSync: boolean;
}

export interface CloudValues {
  userPrincipalName: string | null;
  mail: string | null;
  proxyAddresses: string[];
  /** Only where the tenant export lacks any of the three. `proxyAddresses` then has `mail` at most. */
  notExported?: string[];
}

export interface ReportDeletion {
  name: string;
  dn: string | null;
  cloudId: string | null;
  reason: SkipCode | "not-in-export";
  severity: Severity;
  confidence: "documented" | "assumed";
  message: string;
  status: "new" | "open" | null;
}

/** One cause, and what to do about it. */
export interface ReportAction {
  title: string;
  /** What it would mend, such as "1,204 sign-in names and 3,310 addresses". */
  scale: string;
  advice: string;
  /** Of its worst finding. */
  severity: Severity;
  objects: number;
  /** A domain, a rule's id, "export", "deletions" or "mail-providers". */
  cause: string;
  rules: string[];
}

export interface ReportObject {
  id: string;
  kind: "user" | "group" | "contact";
  dn: string | null;
  source: { file: string; line: number };
  enabled: boolean | null;
  onPremises: {
    sAMAccountName: string | null;
    displayName: string | null;
    userPrincipalName: string | null;
    mail: string | null;
    mailNickname: string | null;
    proxyAddresses: string[];
  };
  cloud: {
    userPrincipalName: string | null;
    mailNickname: string | null;
    moera: string | null;
    mail: string | null;
    proxyAddresses: string[];
    immutableId: string | null;
  };
  discarded: { address: string; reason: DiscardReason }[];
  randomDigits: boolean;
  assumptions: Assumption[];
  /** Null without a tenant export. `cloudId` and `before` are of the cloud object that it has, gets or was refused. */
  match: { type: MatchType; cloudId: string | null; blockedBy: Block | null; before: CloudValues | null } | null;
  /** The DNs of the other objects in this identity. Each is in `skipped` as "joined". */
  joined: string[];
  /** Null unless it is joined: from each value that it has to the DN of the object that supplies it. */
  suppliedBy: Record<string, string> | null;
}

export interface ReportSkipped {
  dn: string | null;
  sAMAccountName: string | null;
  code: SkipCode;
  message: string;
  /** For "joined", its identity's DN. For another code, that of the partner which keeps it out. */
  joinedTo: string | null;
}

export interface ReportFinding {
  rule: string;
  severity: Severity;
  confidence: "documented" | "assumed";
  key: string;
  conflict: string | null;
  object: string;
  attribute: string;
  value: string | null;
  /** The DN of the joined object that has the value, where that is not `object` itself. */
  suppliedBy: string | null;
  message: string;
  advice: string;
  related: string[];
  /** The ids of parties that are only in the tenant. */
  relatedCloud: string[];
  /** A null value means that the finding's value is to be removed. */
  proposal: { attribute: string; value: string | null; safe: boolean; choice?: true } | null;
  status: "new" | "open" | "resolved" | null;
  firstSeen: string | null;
}

export interface ReportChange {
  type: "added" | "removed" | "changed";
  object: string;
  name: string;
  dn: string | null;
  attribute: string | null;
  before: string | null;
  after: string | null;
}
