import { tally } from "../../common/collections.js";
import type { Kind } from "../../directory/object.js";
import type { Assumption } from "../../result/assumptions.js";
import type { AnnotatedFinding, Finding } from "../../result/finding.js";
import { countSeverities } from "../../result/finding.js";
import type { Result } from "../../result/result.js";
import type { RuleDescription, Severity } from "../../result/rule-description.js";
import type { ReportAccounts } from "../json/report.js";
import type { Action } from "./actions.js";
import { rankActions } from "./actions.js";
import type { Effects } from "./effects.js";
import { effectsOf } from "./effects.js";
import { countAccounts } from "./matches.js";
import type { Unjudged } from "./unjudged.js";
import { countUnjudged } from "./unjudged.js";

export interface RuleCount {
  rule: RuleDescription;
  severity: Severity;
  findings: number;
  fresh: number;
  /** Where its findings start in the result's list. */
  first: number;
}

/** The figures that every summary leads with. */
export interface Overview {
  kinds: Record<Kind, number>;
  severities: Record<Severity, number>;
  effects: Effects;
  /** These are in none of the effects. */
  unjudged: Unjudged;
  accounts: ReportAccounts | null;
  byRule: RuleCount[];
  actions: Action[];
  assumptions: Map<Assumption, number>;
}

/** The findings are in the result's order. */
export function countByRule(findings: readonly (Finding & Partial<AnnotatedFinding>)[]): RuleCount[] {
  const counts: RuleCount[] = [];
  findings.forEach(({ rule, severity, status }, first) => {
    let last = counts.at(-1);
    if (last?.rule !== rule || last.severity !== severity) {
      last = { rule, severity, findings: 0, fresh: 0, first };
      counts.push(last);
    }
    last.findings++;
    if (status === "new") last.fresh++;
  });
  return counts;
}

export function overviewOf(result: Result): Overview {
  const { predictions, findings } = result;
  const unjudged = countUnjudged(result);
  const overview: Overview = {
    kinds: { user: 0, group: 0, contact: 0, other: 0 },
    severities: countSeverities(findings),
    effects: effectsOf(result),
    accounts: countAccounts(result),
    byRule: countByRule(findings),
    unjudged,
    actions: rankActions(result, unjudged),
    assumptions: new Map(),
  };
  for (const { object, assumptions } of predictions) {
    overview.kinds[object.kind]++;
    for (const assumption of assumptions) tally(overview.assumptions, assumption);
  }
  return overview;
}
