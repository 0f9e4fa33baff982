import type { RunTotals } from "../../result/history.js";
import { describeTrend } from "../summary/trend.js";
import { badge, html, type Markup, table } from "./markup.js";

const MOST_ROWS = 7;
const [WIDTH, HEIGHT] = [1000, 100];
const LINES = [
  ["info", "infos"],
  ["warning", "warnings"],
  ["error", "errors"],
] as const;

export function trendSection(trend: readonly RunTotals[]): Markup | false {
  const summary = describeTrend(trend);
  if (summary === null) return false;
  const top = Math.max(1, ...trend.flatMap((run) => LINES.map(([, name]) => run[name])));
  const lines = LINES.map(([severity, name]) => {
    const points = trend.map(
      (run, i) =>
        html`${((WIDTH * i) / (trend.length - 1)).toFixed(1)},${(HEIGHT - (HEIGHT * run[name]) / top).toFixed(1)} `,
    );
    return html`<polyline class="${severity}" points="${points}"/>`;
  });
  const rows = trend
    .slice(-MOST_ROWS)
    .reverse()
    .map(
      ({ date, errors, warnings, infos, accepted, deletions, objects }) =>
        html`<tr>${[date, errors, warnings, infos, accepted, deletions, objects].map((cell) => html`<td>${cell}</td>`)}</tr>`,
    );
  const headers = ["Run", "Errors", "Warnings", "Info", "Accepted", "Deletions", "Objects in scope"];
  return html`<h2 id="trend">Trend</h2>
<p>${summary} ${LINES.toReversed().map(([severity]) => html`${badge(severity)} `)}</p>
<div class="trend">
<div class="axis"><span>${top}</span><span>0</span></div>
<svg role="img" aria-label="${summary}" viewBox="0 0 ${String(WIDTH)} ${String(HEIGHT)}" preserveAspectRatio="none">${lines}</svg>
<div class="dates"><span>${trend[0]?.date}</span><span>${trend.at(-1)?.date}</span></div>
</div>
${table(
  headers.map((label) => [label, 14]),
  rows,
  "trend-table",
)}
${trend.length > MOST_ROWS && html`<p class="soft">The workbook's Trend sheet has every run.</p>`}`;
}
