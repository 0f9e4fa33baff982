import { tally } from "../../common/collections.js";
import { count, formatNumber, listOf, listSome, quote } from "../../common/text.js";
import { isPrimary } from "../../directory/address.js";
import { byContainer, containerPath } from "../../directory/dn.js";
import { customDomains } from "../../directory/tenant.js";
import type { Cloud } from "../../result/cloud.js";
import { countDeleted } from "../../result/deletion.js";
import type { AnnotatedFinding, Proposal } from "../../result/finding.js";
import type { History } from "../../result/history.js";
import type { Model } from "../../result/model.js";
import type { Result } from "../../result/result.js";
import type { Severity } from "../../result/rule-description.js";
import { describeKind } from "../../result/tenant-object.js";
import { isNew } from "./causes.js";
import type { Overview } from "./overview.js";
import { setupFacts } from "./topology.js";

export const CAVEAT =
  "Predictions follow Microsoft's documentation and have not been checked against a live tenant. #### stands for four digits that Entra ID picks at random.";

export const MOERA_NOTE =
  "MOERA (Microsoft Online Email Routing Address): an object's own nickname@tenant.onmicrosoft.com.";

export function severityCounts({ error, warning, info }: Record<Severity, number>): string {
  return `${count(error, "error")}, ${count(warning, "warning")} and ${formatNumber(info)} for information`;
}

export function describeNews({ since, changes, resolved }: History, { findings, deletions }: Result): string {
  if (since === null) return "This is the first run with this state, so every finding is new.";
  const fresh = findings.filter(isNew).length;
  const deleted = countDeleted(deletions.filter(isNew));
  const objects = (wanted: string) =>
    new Set(changes.flatMap(({ type, subject }) => (type === wanted ? subject.id : []))).size;
  if (fresh + resolved.length + changes.length === 0 && !deletions.some(isNew))
    return `Nothing has changed since ${since}.`;
  const findingNews = `${deleted > 0 ? `${count(deleted, "new deletion")}, ` : ""}${count(fresh, "new finding")} and ${formatNumber(resolved.length)} resolved`;
  const objectNews = `${count(objects("changed"), "object")} with changed predictions, ${formatNumber(objects("added"))} added and ${formatNumber(objects("removed"))} gone`;
  return `Since ${since}: ${findingNews}; ${objectNews}.`;
}

export function describeObjects({ kinds }: Overview): string {
  return listOf([count(kinds.user, "user"), count(kinds.group, "group"), count(kinds.contact, "contact")]);
}

export function describeLeftOut({ skipped, groupsWithoutMail: { length: groups }, otherObjects }: Result): string {
  const counted = [
    ...(groups ? [count(groups, "group without mail", "groups without mail")] : []),
    ...(otherObjects ? [count(otherObjects, "object of another class", "objects of other classes")] : []),
  ];
  const joined = skipped.filter(({ code }) => code === "joined").length;
  const partners = joined > 0 ? `${count(joined, "further object")} joined to those; ` : "";
  return `${partners}${count(skipped.length - joined, "object")} skipped${counted.length ? `; nothing to predict for ${listOf(counted)}` : ""}`;
}

export function describeLicences({ model, licenceList }: Pick<Result, "model" | "licenceList">): string {
  const { licensed, licensedByDefault, cloud } = model;
  const hasLicences = cloud?.objects.some(({ licence }) => licence !== null);
  const opening = hasLicences ? "Takes licences from the tenant. Beyond those, assumes" : "Assumes";
  if (licensed === "none") return `${opening} that nobody holds an Exchange Online licence.`;
  if (hasLicences && licensedByDefault)
    return `${opening} that every user who does not synchronise yet, Exchange mail users aside, will hold an Exchange Online licence.`;
  const holders =
    licensed === "all" ? "every user, Exchange mail users aside," : `only ${describeLicensees({ model, licenceList })}`;
  return `${opening} that ${holders} will hold an Exchange Online licence.`;
}

export function licenceOption({ setup }: Model): string {
  return setup.licensedGroups.length > 0 ? "--licensed-group" : "--licensed";
}

export function describeLicensees({ model, licenceList }: Pick<Result, "model" | "licenceList">): string {
  const groups = model.setup.licensedGroups.map(quote).join(" or ");
  return [licenceList && `a user listed in ${licenceList}`, groups && `a direct member of ${groups}`]
    .filter(Boolean)
    .join(" or ");
}

export function describeExport({ file, format, entries, changes }: Result["exports"][number]): string {
  const parts = [
    ...(entries || !changes ? [count(entries, "entry", "entries")] : []),
    ...(changes ? [count(changes, "change record")] : []),
  ];
  return `${file} (${format}, ${listOf(parts)})`;
}

export function describeCloud({ files, objects }: Cloud): string {
  const counts = new Map<string, number>();
  for (const object of objects) tally(counts, object.unified ? "group" : describeKind(object));
  return `${listOf(files.length > 5 ? [`${files[0]}`, count(files.length - 1, "other file")] : files)} (${listOf([...counts].map(([kind, number]) => count(number, kind))) || "no objects"})`;
}

function describeSync({ cloud, laterSync }: Model): string {
  if (cloud) return "The next sync, to the tenant as its export shows it.";
  return laterSync
    ? "An update: the last run is taken to have reached the cloud."
    : "A first sync, to a tenant that holds none of these names yet.";
}

/** What the audit was given and what it took for granted, as label and text. */
export function aboutTheAudit(result: Result, overview: Overview): [string, string][] {
  const { model, accepted } = result;
  const facts: [string, string | false][] = [
    ["Tenant", model.tenant.initialDomain],
    ["Verified domains", listSome(customDomains(model.tenant), 40) || "Only the initial domain"],
    ...result.exports.map((summary): [string, string] => ["Export", describeExport(summary)]),
    ["Tenant export", model.cloud !== null && describeCloud(model.cloud)],
    ["Predicted", describeObjects(overview)],
    ["Left out", describeLeftOut(result)],
    ...setupFacts(model),
    ["Accepted", accepted.length > 0 && `${count(accepted.length, "finding")}, which the config accepts`],
    ["Sync", describeSync(model)],
    ["Licences", describeLicences(result)],
    ["Sign-in name", `From ${model.signIn.name}`],
    ["Nickname order", model.nicknameOrder],
    ["Date", result.date],
    ["Version", `entra-preflight ${result.version}`],
  ];
  return facts.filter((fact): fact is [string, string] => fact[1] !== false);
}

export function describeRisk({ safe, choice }: Proposal): string {
  return safe ? "safe" : choice ? "unsafe, and a person's choice" : "unsafe";
}

export function describeProposal({ proposal }: AnnotatedFinding): string | null {
  return proposal && (proposal.value ?? "(remove it)");
}

/** To follow a proposal. `fix` writes both, and somebody who adds only the alias by hand loses the primary address. */
export function besidePrimary({ proposal, prediction }: AnnotatedFinding): string {
  const isLoneAlias = proposal?.value?.startsWith("smtp:") && !prediction.object.proxyAddresses.some(isPrimary);
  return isLoneAlias ? ", together with an SMTP: value for the primary address" : "";
}

/** The proposal in a sentence. */
export function suggestChange(finding: AnnotatedFinding): string | null {
  const { proposal, value } = finding;
  if (!proposal) return null;
  const { attribute } = proposal;
  const change =
    proposal.value === null
      ? `take ${quote(value)} out of ${attribute}`
      : `write ${quote(proposal.value)} in ${attribute}`;
  return `Proposed (${describeRisk(proposal)}): ${change}${besidePrimary(finding)}.`;
}

const pathOf = byContainer((container) => containerPath(container, "\\/"));

/** The OU as corp.test/Staff/Sales. */
export function ouOf(dn: string | null): string | null {
  return dn === null ? null : pathOf(dn);
}
