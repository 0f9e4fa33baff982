import { count } from "../../common/text.js";
import type { Recipe } from "../../result/recipes.js";
import { RECIPES } from "../../result/recipes.js";
import type { Action } from "../summary/actions.js";
import { describeFresh } from "../summary/actions.js";
import { EXPORT_CAUSE } from "../summary/causes.js";
import { RECIPE_NOTE } from "../summary/recipes.js";
import { toFragment } from "./data/filter.js";
import { badge, html, type Markup } from "./markup.js";

const [FEWEST_IN_VIEW, MOST_IN_VIEW, MOST_ACTIONS] = [8, 15, 300];

export function actionsSection(actions: readonly Action[]): Markup | false {
  if (actions.length === 0) return false;
  const errors = actions.findLastIndex(({ severity }) => severity === "error") + 1;
  const wanted = Math.min(Math.max(errors, FEWEST_IN_VIEW), MOST_IN_VIEW);
  const inView = actions.length <= wanted + 2 ? actions.length : wanted;
  const rest = actions.slice(inView, MOST_ACTIONS);
  return html`<h2 id="actions" tabindex="-1">What to do first</h2>
<ol class="actions">${actions.slice(0, inView).map(item)}</ol>
${rest.length > 0 && html`<details class="more"><summary>${count(rest.length, "lesser cause")}</summary><ol class="actions" start="${String(inView + 1)}">${rest.map(item)}</ol></details>`}
${actions.length > MOST_ACTIONS && html`<p class="soft">The list of findings has ${count(actions.length - MOST_ACTIONS, "further cause")}.</p>`}`;
}

function item(action: Action): Markup {
  const { title, cause, severity, reach, rest, advice, fresh, parties, recipes } = action;
  // An export that only lacks the addresses has no findings to lead to.
  const leads = parties.length > 0 || cause !== EXPORT_CAUSE;
  return html`<li>${leads ? html`<a href="${toFragment({ cause })}"><b>${title}</b></a>` : html`<b>${title}</b>`}: ${reach} ${badge(severity)}${fresh > 0 && html` <b>${describeFresh(action)}</b>`}
<p>${advice}</p>${rest && html`<small>${rest}</small>`}${recipes.length > 0 && how(recipes.map((id) => RECIPES[id]))}</li>
`;
}

function how(recipes: readonly Recipe[]): Markup {
  const steps = recipes.map(
    ({ goal, how, commands = [] }) =>
      html`<p><b>To ${goal}:</b> ${how}</p>${commands.map((command) => html`<p><code>${command}</code></p>`)}`,
  );
  return html`<details class="how"><summary>How</summary>${steps}${recipes.some(({ commands }) => commands) && html`<small>${RECIPE_NOTE}</small>`}</details>`;
}
