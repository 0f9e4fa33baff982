import { nameOf } from "../../directory/object.js";
import { ASSUMPTIONS } from "../../result/assumptions.js";
import { REASONS } from "../../result/reasons.js";
import type { Difference, Tally, Verification } from "../../result/verification.js";
import { FIELDS, OUTCOMES } from "../../result/verification.js";
import { PAGE_ROWS } from "../html/data/page-rows.js";
import { menu } from "../html/findings.js";
import { aboutList, opening, warningsSection } from "../html/frame.js";
import { badge, html, longTable, type Markup, table } from "../html/markup.js";
import { ouOf } from "../summary/wording.js";
import {
  aboutTheRun,
  countReasons,
  describeQuarantine,
  describeWhy,
  GLOSSARY,
  headline,
  MEANINGS,
  remarks,
} from "./wording.js";

export function* verifyPage(verification: Verification): Generator<string> {
  const { model, date, compared, fields, assumptions, differences } = verification;
  yield html`${opening(`Predictions against the tenant: ${model.tenant.initialDomain}`, "verify")}<p class="soft">Verified on ${date}</p>
</header>
<main>
<p class="headline">${headline(verification)}</p>
${remarks(verification).map((remark) => html`<p class="soft">${remark}</p>`)}
${warningsSection(verification)}
${
  compared > 0 && [
    html`<p class="soft">${GLOSSARY}</p>`,
    tallies(
      "Field",
      Object.entries(fields).map(([name, tally]) => [name, tally, null]),
    ),
    aboutList(MEANINGS),
  ]
}
${
  assumptions.size > 0 &&
  tallies(
    "Assumption",
    [...assumptions].map(([id, tally]) => [id, tally, ASSUMPTIONS[id]]),
  )
}
${quarantinedSection(verification)}
`.text;
  if (differences.length > 0) for (const { text } of differencesSection(verification)) yield text;
  yield html`<h2 id="about">About this run</h2>
${aboutList(aboutTheRun(verification))}
</main>
</body>
</html>
`.text;
}

function tallies(title: string, rows: [name: string, tally: Tally, note: string | null][]): Markup {
  return html`<h2>By ${title.toLowerCase()}</h2>
${table(
  [[title, 55], ...MEANINGS.map(([outcome]): [string, number] => [outcome, 15])],
  rows.map(
    ([name, tally, note]) =>
      html`<tr><td><b>${name}</b> <small>${note}</small></td>${OUTCOMES.map((outcome) => html`<td>${tally[outcome]}</td>`)}</tr>`,
  ),
  `${title.toLowerCase()}s-table`,
)}`;
}

function quarantinedSection({ quarantined }: Verification): Markup | false {
  const rows = quarantined.map(
    (one) =>
      html`<tr><td><b>${one.target.name}</b> <small>${one.target.upn ?? one.target.mail}</small></td><td><code>${one.value}</code> <small>${one.attribute}${one.since && `, since ${one.since}`}</small></td><td>${describeQuarantine(one)}</td></tr>`,
  );
  const headers: [string, number][] = [
    ["Who", 28],
    ["Value", 28],
    ["Other party, and what to do", 44],
  ];
  return (
    rows.length > 0 &&
    html`<h2 id="quarantined">Quarantined by Entra ID</h2>${table(headers, rows, "quarantined-table")}`
  );
}

function* differencesSection(verification: Verification): Generator<Markup> {
  const reasons = countReasons(verification).map(
    ([code, objects]) =>
      html`<tr><td>${badge(REASONS[code][0])}</td><td>${objects}</td><td>${REASONS[code][1]} <small>${code}</small></td></tr>`,
  );
  yield html`<h2>Likely reasons</h2>
${table(
  [
    ["Outcome", 11],
    ["Objects", 11],
    ["Reason", 78],
  ],
  reasons,
  "reasons-table",
)}
<h2 id="differences">Differences</h2>
<div id="filters" class="scripted" role="search">
<div class="menu"><label for="search">Search</label><input id="search" type="search" placeholder="Name, account, OU or address"></div>
${menu("Outcome", "outcome", ["differs", "explained"])}${menu("Field", "field", FIELDS)}
</div>
<p id="shown" class="soft" role="status"></p>`;
  const headers: [string, number][] = [
    ["Outcome", 13],
    ["Who", 13],
    ["Predicted", 22],
    ["In the tenant", 22],
    ["Likely reason", 30],
  ];
  yield* longTable(headers, rowsOf(verification.differences), "findings-table");
  yield html`<button id="more" type="button" hidden>Show more</button>`;
}

function* rowsOf(differences: readonly Difference[]): Generator<Markup> {
  const values = (list: readonly string[]) =>
    list.length > 0 ? list.map((value) => html`<div>${breakable(value)}</div>`) : "none";
  for (const [index, difference] of differences.entries()) {
    const { outcome, field, predicted, actual } = difference;
    const { object } = difference.prediction;
    yield html`<tr data-outcome="${outcome}" data-field="${field}"${index >= PAGE_ROWS && html` class="off"`}>\
<td>${badge(outcome)} <small>${field}</small></td> \
<td><b>${nameOf(object)}</b> <small>${object.sAMAccountName}</small> <small>${ouOf(object.dn)}</small></td> \
<td>${values(predicted)}</td> <td>${values(actual)}</td> <td>${describeWhy(difference)}</td></tr>
`;
  }
}

/** A long address wraps before its @, and not within a word. */
function breakable(value: string): Markup {
  const at = Math.max(0, value.lastIndexOf("@"));
  return html`<code>${value.slice(0, at)}<wbr>${value.slice(at)}</code>`;
}
