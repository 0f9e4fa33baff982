import type { DirectoryObject } from "../../directory/object.js";
import { isEnabled, nameOf } from "../../directory/object.js";
import type { Cause } from "../../result/cause.js";
import { conflictOf } from "../../result/cause.js";
import type { AnnotatedFinding } from "../../result/finding.js";
import { confidenceOf, reasonOf } from "../../result/finding.js";
import type { Result } from "../../result/result.js";
import type { RuleDescription, Severity } from "../../result/rule-description.js";
import { actionLabel } from "../summary/actions.js";
import { causeId } from "../summary/causes.js";
import type { NewsItem } from "../summary/news.js";
import { listNews, NEWS_LABELS } from "../summary/news.js";
import type { Overview } from "../summary/overview.js";
import { workingFirst } from "../summary/standing.js";
import { describeNews, describeProposal, describeRisk, ouOf } from "../summary/wording.js";
import { createPaint } from "../terminal/paint.js";
import { recipeLines } from "../terminal/recipes.js";
import type { Column, Sheet } from "./sheet.js";
import { column, folded } from "./sheet.js";

export function yesOrNo(flag: boolean | null): string | null {
  return flag === null ? null : flag ? "yes" : "no";
}

/** Account and OU say where to make a change, which on an identity may be a partner. */
export function whoColumns<Row>(objectOf: (row: Row) => DirectoryObject, supplierOf = objectOf): Column<Row>[] {
  return [
    column("Name", 21, (row) => nameOf(objectOf(row))),
    column("Account", 14, (row) => supplierOf(row).sAMAccountName),
    column("OU", 26, (row) => ouOf(supplierOf(row).dn)),
  ];
}

export const severity = column<{ severity: Severity }>(
  "Severity",
  11,
  (row) => row.severity,
  (row) => row.severity,
);
const who = whoColumns<AnnotatedFinding>(
  ({ prediction }) => prediction.object,
  ({ supplier }) => supplier,
);
const enabled = column<AnnotatedFinding>("Enabled", 11, ({ prediction }) => yesOrNo(isEnabled(prediction.object)));
const rule = column<AnnotatedFinding>("Rule", 27, (finding) => finding.rule.id);
const attribute = column<AnnotatedFinding>("Attribute", 19, (finding) => finding.attribute);
const value = column<AnnotatedFinding>("Value", 38, (finding) => finding.value);
const message = column<AnnotatedFinding>("What will happen", 64, (finding) => finding.message);
const proposal = column<AnnotatedFinding>("Proposed value", 38, describeProposal);

/** Each rule's findings keep their place, and within it those of enabled users come first. */
function inSheetOrder({ findings }: Result, { byRule }: Overview): AnnotatedFinding[] {
  return byRule.flatMap(({ first, findings: size }) =>
    workingFirst(findings.slice(first, first + size), ({ prediction }) => prediction),
  );
}

export function findingsSheet(result: Result, overview: Overview): Sheet<AnnotatedFinding> {
  const actions = new Map(overview.actions.map((action, rank) => [action.cause, actionLabel(action, rank)]));
  const dated = [
    column<AnnotatedFinding>("Status", 9, ({ status }) => status),
    folded(column<AnnotatedFinding>("First seen", 12, ({ firstSeen }) => firstSeen)),
  ];
  return {
    name: "Findings",
    rows: inSheetOrder(result, overview),
    frozen: 2,
    empty: "No findings.",
    columns: [
      severity,
      ...who,
      enabled,
      ...(result.history ? dated : []),
      ...[rule, attribute, value].map(folded),
      message,
      column("Advice", 48, ({ advice }) => advice),
      proposal,
      column("Proposed fix", 26, ({ proposal: fix }) => fix && `${fix.attribute}, ${describeRisk(fix)}`),
      column("Confidence", 14, confidenceOf),
      column("Action", 40, (finding) => actions.get(causeId(finding)) ?? null),
    ],
  };
}

export function conflictsSheet({ findings }: Result): Sheet<AnnotatedFinding> {
  const numbers = new Map<Cause, number>();
  const rows = findings.filter(({ cause }) => cause.type === "conflict");
  for (const { cause } of rows) if (!numbers.has(cause)) numbers.set(cause, numbers.size + 1);
  const numberOf = ({ cause }: AnnotatedFinding) => numbers.get(cause) ?? 0;
  return {
    name: "Conflicts",
    rows: rows.sort((a, b) => numberOf(a) - numberOf(b)),
    frozen: 2,
    empty: "No conflicts.",
    columns: [
      column("Conflict", 11, numberOf),
      column("Shared value", 30, (finding) => conflictOf(finding)?.name ?? null),
      column("Parties", 10, (finding) => conflictOf(finding)?.parties.length ?? null),
      severity,
      folded(rule),
      ...who.map((each) => (each.header === "OU" ? folded(each) : each)),
      folded(column("Kind", 9, ({ prediction }) => prediction.object.kind)),
      enabled,
      folded(attribute),
      message,
      proposal,
    ],
  };
}

export function acceptedSheet({ accepted }: Result): Sheet<AnnotatedFinding> {
  const reason = column("Why it is accepted", 40, reasonOf);
  return { name: "Accepted", rows: accepted, empty: "", columns: [severity, ...who, rule, reason, value, message] };
}

export function changesSheet(result: Result): Sheet<NewsItem> {
  return {
    name: "Changes",
    rows: listNews(result),
    frozen: 2,
    empty: result.history ? describeNews(result.history, result) : "",
    columns: [
      column("Change", 13, ({ type }) => NEWS_LABELS[type]),
      column("Name", 24, ({ subject }) => subject.name),
      column("Account", 16, ({ subject }) => subject.sAMAccountName),
      folded(column("OU", 30, ({ subject }) => ouOf(subject.dn))),
      column(
        "Severity",
        11,
        (item) => item.severity,
        (item) => (item.type === "new" && item.severity) || "plain",
      ),
      folded(column("Rule", 27, (item) => item.rule)),
      column("Attribute", 19, (item) => item.attribute),
      column("Before", 34, ({ before }) => before),
      column("After", 34, ({ after }) => after),
      column("Finding", 64, (item) => item.message),
    ],
  };
}

export function rulesSheet({ rules }: Result, { byRule }: Overview): Sheet<RuleDescription> {
  const raised = (wanted: RuleDescription) =>
    byRule.reduce((sum, line) => sum + (line.rule.id === wanted.id ? line.findings : 0), 0);
  return {
    name: "Rules",
    rows: rules,
    frozen: 1,
    empty: "",
    columns: [
      column("Rule", 27, ({ id }) => id),
      severity,
      column("Findings", 11, raised),
      column("Title", 28, ({ title }) => title),
      column("What happens", 56, ({ effect }) => effect),
      column("Usual cause", 44, ({ usualCause }) => usualCause),
      column("What to do", 44, ({ remedy }) => remedy),
      column("Microsoft's source", 50, ({ source }) => source),
      column("How", 150, ({ recipes }) => recipeLines(recipes, createPaint(false))),
    ],
  };
}
