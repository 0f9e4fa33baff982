import { groupBy } from "../../common/collections.js";
import { count } from "../../common/text.js";
import type { Finding } from "../../result/finding.js";
import { countSeverities, domainOfFinding } from "../../result/finding.js";
import { SEVERITIES } from "../../result/rule-description.js";
import { ouOf, severityCounts } from "../summary/wording.js";
import type { Filter } from "./data/filter.js";
import { toFragment } from "./data/filter.js";
import { badge, html, type Markup } from "./markup.js";

const MOST_BARS = 10;

/** What a finding's bar is called, and the filter that gives that bar's findings. An empty label is no bar. */
type Axis = { label(finding: Finding): string; filter(finding: Finding): Filter };

const ou = ({ supplier }: Finding) => ouOf(supplier.dn) ?? "";

const AXES: Record<string, Axis> = {
  "By rule": { label: ({ rule }) => rule.title, filter: ({ rule }) => ({ rule: rule.id }) },
  "By domain": { label: domainOfFinding, filter: (finding) => ({ domain: domainOfFinding(finding) }) },
  "By OU": { label: ou, filter: (finding) => ({ ou: ou(finding), sub: "no" }) },
};

export function charts(findings: readonly Finding[]): Markup {
  return html`<h2 id="charts" tabindex="-1">Where the findings are</h2>
<p>${SEVERITIES.map((severity) => html`${badge(severity)} `)}</p>
<div class="charts">
${Object.entries(AXES).map(([title, axis]) => chart(title, findings, axis))}
</div>`;
}

function chart(title: string, findings: readonly Finding[], axis: Axis): Markup {
  const groups = groupBy(findings, (finding) => axis.label(finding).toLowerCase());
  groups.delete("");
  const ranked = [...groups.values()].sort((a, b) => b.length - a.length);
  const largest = ranked[0]?.length ?? 0;
  const rest = ranked.slice(MOST_BARS).reduce((sum, group) => sum + group.length, 0);
  return html`<section class="chart"><h3>${title}</h3>
<ul>${ranked.slice(0, MOST_BARS).map((group) => bar(group, axis, largest))}</ul>
${rest > 0 && html`<small>Not shown: ${count(ranked.length - MOST_BARS, "more bar")} with ${count(rest, "finding")}.</small>`}
${ranked.length === 0 && html`<small>The findings name none.</small>`}
</section>`;
}

function bar(findings: Finding[], { label, filter }: Axis, largest: number): Markup | undefined {
  const [first] = findings;
  const counts = countSeverities(findings);
  let start = 0;
  const parts = SEVERITIES.filter((severity) => counts[severity] > 0).map((severity) => {
    const [x, width] = [start, (100 * counts[severity]) / largest];
    start += width;
    return html`<rect class="${severity}" x="${x.toFixed(2)}%" width="${Math.max(width, 0.4).toFixed(2)}%" height="9"/>`;
  });
  return (
    first &&
    html`<li><a href="${toFragment(filter(first))}"><div><span>${label(first)}</span> <b>${findings.length}</b></div><svg role="img" aria-label="${severityCounts(counts)}">${parts}</svg></a></li>`
  );
}
