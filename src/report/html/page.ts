import { count } from "../../common/text.js";
import { ASSUMPTIONS } from "../../result/assumptions.js";
import type { Result } from "../../result/result.js";
import { headline } from "../summary/headline.js";
import type { Overview } from "../summary/overview.js";
import type { Figure } from "../summary/verdict.js";
import { verdict } from "../summary/verdict.js";
import { aboutTheAudit, CAVEAT, describeNews, describeObjects, MOERA_NOTE } from "../summary/wording.js";
import { actionsSection } from "./actions.js";
import { charts } from "./charts.js";
import { toFragment } from "./data/filter.js";
import { countLeftOut, MOST_OBJECTS, pageData } from "./data/pack.js";
import { findingsSection, searchSection } from "./findings.js";
import { aboutList, opening, warningsSection } from "./frame.js";
import { joinsSection } from "./joins.js";
import { html, type Markup } from "./markup.js";
import { newsSection } from "./news.js";
import { accountsSection, deletionsSection } from "./tenant.js";
import { trendSection } from "./trend.js";

export function* auditPage(result: Result, overview: Overview, mostObjects = MOST_OBJECTS): Generator<string> {
  const { history, findings } = result;
  const joins = joinsSection(result);
  const { text, rest } = headline(overview, result);
  const leftOut = countLeftOut(result, mostObjects);
  const hasList = findings.length > 0 || result.deletions.length > 0;
  yield html`${opening(`Entra ID preflight: ${result.model.tenant.initialDomain}`, "audit")}<p class="soft">${describeObjects(overview)}, audited on ${result.date}</p>
${findings.length > 0 && html`<nav aria-label="Sections"><a href="#actions">What to do first</a> <a href="#charts">Charts</a> <a class="scripted" href="#findings">Findings</a> ${joins && html`<a href="#joins">Joins</a> `}<a href="#about">About this audit</a></nav>`}
</header>
<main>
${history && html`<p class="news">${describeNews(history, result)}</p>`}
<p class="headline">${text} <small>${rest}</small></p>
<ul class="cards">${verdict(overview, result).map(card)}</ul>
${accountsSection(result, overview.accounts)}
${warningsSection(result)}
${searchSection(leftOut, mostObjects)}
<p><small>${MOERA_NOTE}</small></p>
${actionsSection(overview.actions)}
${deletionsSection(result)}
${newsSection(result)}
${history && trendSection(history.trend)}
${findings.length > 0 && charts(findings)}
${hasList && findingsSection()}
${joins}
${aboutSection(result, overview)}
<p class="printed"><small>${CAVEAT}</small></p>
</main>
`.text;
  yield* pageData(result, overview, leftOut === 0);
  yield "</body>\n</html>\n";
}

function card({ number, words, rest, counts }: Figure): Markup {
  const text = html`<b>${number}</b> ${words}`;
  return html`<li class="${number === 0 && "none"}">${counts && number > 0 ? html`<a href="${toFragment({ who: counts })}">${text}</a>` : text} <small>${rest}</small></li>`;
}

function aboutSection(result: Result, overview: Overview): Markup {
  return html`<h2 id="about" tabindex="-1">About this audit</h2>
${aboutList(aboutTheAudit(result, overview))}
<h2>What is assumed</h2>
<p>${CAVEAT}</p>
<dl>${[...overview.assumptions].map(([id, objects]) => html`<dt>${count(objects, "object")}</dt><dd>${ASSUMPTIONS[id]}</dd>`)}</dl>`;
}
