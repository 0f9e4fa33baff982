import { groupBy } from "../../common/collections.js";
import { count, formatNumber } from "../../common/text.js";
import { isEnabled, mayHaveNickname } from "../../directory/object.js";
import type { AnnotatedFinding, Finding } from "../../result/finding.js";
import type { RecipeId } from "../../result/recipes.js";
import type { Result } from "../../result/result.js";
import type { RuleDescription } from "../../result/rule-description.js";
import { SEVERITIES } from "../../result/rule-description.js";
import type { ReportAction } from "../json/report.js";
import type { Party } from "./causes.js";
import { causeId, EXPORT_CAUSE, isFresh, partiesTo } from "./causes.js";
import { DELETIONS_CAUSE, deletionAction, deletionsInExport } from "./deletions.js";
import { domainAction } from "./domain-action.js";
import { gravityOf } from "./harm.js";
import { recipesFor } from "./recipes.js";
import type { Standing } from "./standing.js";
import { describeStandings } from "./standing.js";
import type { Unjudged } from "./unjudged.js";
import { exportAgain } from "./unjudged.js";

const LEAVERS =
  " These are all disabled accounts: those whose mail and files nobody needs in the cloud can be left out of the sync instead.";

/** One cause, with whom it touches and what to do about it. */
export interface Action extends ReportAction {
  /** Those whom it harms, as "90 people and 2 groups". */
  reach: string;
  /** What follows that in smaller type. */
  rest: string;
  /** The action for deletions has none. */
  parties: readonly Party[];
  /** It is no error, and harms nobody at work. */
  isHarmless: boolean;
  /** How many of its findings are new since the last run. */
  fresh: number;
  recipes: readonly RecipeId[];
}

/** A better export and deletions come first, and then the causes by the harm that they do. */
export function rankActions(result: Result, unjudged: Unjudged): Action[] {
  const causes = groupBy(result.findings, causeId);
  const countFresh = (items: readonly Pick<AnnotatedFinding, "status">[]) =>
    items.filter((item) => isFresh(item, result)).length;
  const opening = (action: ReportAction, parties: readonly Party[], fresh: number): Action => ({
    ...action,
    reach: action.scale,
    rest: "",
    isHarmless: false,
    parties,
    fresh,
    recipes: [],
  });
  const first = deletionAction(result).map((action) => opening(action, [], countFresh(deletionsInExport(result))));
  if (unjudged.either > 0) {
    const findings = causes.get(EXPORT_CAUSE) ?? [];
    first.unshift(opening(exportAgain(unjudged, result), partiesTo(findings), countFresh(findings)));
    causes.delete(EXPORT_CAUSE);
  }
  const ranked = Array.from(causes, ([id, findings]) => {
    const parties = partiesTo(findings);
    const { tier, weight, harmed } = gravityOf(parties, result.model.tenant);
    const action = { ...toAction(id, findings, parties, harmed, result), fresh: countFresh(findings) };
    return { action, tier, weight, mild: SEVERITIES.indexOf(action.severity) };
  }).sort((a, b) => b.tier - a.tier || b.weight - a.weight || a.mild - b.mild || b.action.objects - a.action.objects);
  return [...first, ...ranked.map(({ action }) => action)];
}

function toAction(
  id: string,
  findings: readonly AnnotatedFinding[],
  parties: readonly Party[],
  harmed: readonly Party[],
  { model, rules }: Result,
): Omit<Action, "fresh"> {
  const cause = findings[0]?.cause;
  const isDomain = cause?.type === "unverified-domain";
  const wording = isDomain
    ? domainAction(cause, findings, model.tenant)
    : ruleAction(id, parties.length, findings, rules);
  const [reach, others] = describeReach(parties, harmed);
  const severity = findings[0]?.severity ?? "info";
  const isHarmless = harmed.length === 0 && severity !== "error";
  const canStayOut = parties.every(({ standing, prediction }) => standing === "leaver" && !prediction.cloudObject);
  const inAll = `${isDomain ? `${wording.scale}, in ` : ""}${count(findings.length, "finding")}.`;
  return {
    ...wording,
    advice: wording.advice + (canStayOut && harmed.length === 0 && severity !== "info" ? LEAVERS : ""),
    severity,
    isHarmless,
    objects: parties.length,
    cause: id,
    rules: [...new Set(findings.map(({ rule }) => rule.id))],
    reach,
    rest: `${isHarmless && severity !== "info" ? "It harms nobody at work. " : ""}${others ? `${others} In all, ` : ""}${inAll}`,
    parties,
    recipes: recipesFor(findings, model),
  };
}

/** Those whom a cause harms lead; where it harms nobody, those at work; and the others follow. */
function describeReach(parties: readonly Party[], harmed: readonly Party[]): [reach: string, others: string] {
  const working = parties.filter(({ standing }) => standing !== "leaver");
  const leading = [harmed, working].find(({ length }) => length > 0) ?? parties;
  const counts: Partial<Record<Standing, number>> = {};
  for (const { standing } of leading) counts[standing] = (counts[standing] ?? 0) + 1;
  const shown = new Set(leading);
  const others = parties.filter((party) => !shown.has(party));
  const disabled = others.filter(({ prediction }) => isEnabled(prediction.object) === false).length;
  const spared = others.length - disabled;
  const rest = [
    disabled > 0 && `Also ${count(disabled, "disabled account")}.`,
    spared > 0 && `For ${formatNumber(spared)} more, nothing that matters changes.`,
  ];
  return [describeStandings(counts), rest.filter(Boolean).join(" ")];
}

function ruleAction(id: string, objects: number, findings: readonly Finding[], rules: readonly RuleDescription[]) {
  const rule = rules.find((candidate) => candidate.id === id);
  if (!rule) throw new RangeError(`No rule ${id}`);
  const { action, remedy, remedyWithoutNicknames = remedy } = rule;
  const general = findings.some(({ prediction }) => mayHaveNickname(prediction.object))
    ? remedy
    : remedyWithoutNicknames;
  // A remedy covers all of a rule's cases. Where the findings are all of one case, their own advice fits better.
  const own = findings[0]?.advice;
  const hasCases = ({ cause }: Finding) => cause.type === "discarded-address" || id === "match-changes-enabled";
  const isOneCase = findings.every((finding) => hasCases(finding) && finding.advice === own);
  return {
    title: action,
    scale: count(objects, /^(?:upn|account)-(?!address)/.test(id) ? "user" : "object"),
    advice: own !== undefined && isOneCase ? own : general,
  };
}

export function toReportAction({ title, scale, advice, severity, objects, cause, rules }: Action): ReportAction {
  return { title, scale, advice, severity, objects, cause, rules };
}

export function actionLabel({ title }: Action, rank: number): string {
  return `${rank + 1}. ${title}`;
}

export function describeFresh({ fresh, cause }: Action): string {
  return fresh > 0 ? count(fresh, cause === DELETIONS_CAUSE ? "new deletion" : "new finding") : "";
}
