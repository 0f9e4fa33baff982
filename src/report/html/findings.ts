import { count, formatNumber } from "../../common/text.js";
import { SEVERITIES } from "../../result/rule-description.js";
import { html, type Markup } from "./markup.js";

/** The script fills this, and the list of findings. */
export function searchSection(leftOut: number, most: number): Markup {
  return html`<p id="no-script" class="notice">The search and the list of findings need scripts, in a current browser such as Edge. The workbook has the same predictions.</p>
<section id="lookup" class="scripted" aria-label="Search">
<div role="search"><label for="search">What happens to me?</label>
<input id="search" type="search" placeholder="Name, account or address" autocomplete="off" spellcheck="false"></div>
<p id="hit-count" class="soft" aria-live="polite" tabindex="-1"></p>
<div id="hits"></div>
</section>
${leftOut > 0 && html`<p class="notice">Past ${formatNumber(most)} objects, the search leaves out those without a finding: here ${count(leftOut, "object")}. Every finding is listed, and the workbook and explain have every prediction.</p>`}`;
}

export function findingsSection(): Markup {
  return html`<section id="list" class="scripted"><h2 id="findings" tabindex="-1">Findings, by cause</h2>
<form id="filters" aria-label="Filters">
${menu("OU", "ou", [])}${menu("Cause", "cause", [])}${menu("Severity", "severity", SEVERITIES)}
<div class="ticks">${tick("Enabled accounts only", "enabled")}${tick("With the OUs below it", "sub")}${tick("New since the last run", "status")}</div>
</form>
<p class="bar"><span id="shown" role="status"></span> <button id="clear" type="button">Clear the filters</button> <button id="save" type="button">Save as CSV</button></p>
<div id="causes"></div>
</section>`;
}

export function menu(label: string, name: string, options: readonly string[]): Markup {
  return html`<div class="menu"><label for="${name}">${label}</label><select id="${name}" name="${name}"><option value="">All</option>${options.map((option) => html`<option>${option}</option>`)}</select></div>`;
}

function tick(label: string, name: string): Markup {
  return html`<label><input type="checkbox" id="${name}" name="${name}"> ${label}</label>`;
}
