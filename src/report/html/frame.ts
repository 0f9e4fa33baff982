import { createHash } from "node:crypto";
import { count } from "../../common/text.js";
import type { Result } from "../../result/result.js";
import { SCRIPT, STYLE } from "./assets.js";
import { html, Markup } from "./markup.js";

const MOST_WARNINGS = 20;

const hash = (text: string) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

/** The page may load nothing, and may run only the script and style that it was written with. */
const POLICY = `default-src 'none'; img-src data:; style-src ${hash(STYLE)}; script-src ${hash(SCRIPT)}; base-uri 'none'; form-action 'none'`;

/** A page up to its heading, within an open header. */
export function opening(title: string): Markup {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${new Markup(POLICY)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${new Markup(STYLE)}</style>
<script>${new Markup(SCRIPT)}</script>
</head>
<body>
<header>
<h1>${title}</h1>
`;
}

export function andMore(total: number, shown: number, what: string): Markup | false {
  return total > shown && html`<p class="soft">The workbook has ${count(total - shown, `more ${what}`)}.</p>`;
}

export function warningsSection({ warnings }: Pick<Result, "warnings">): Markup | false {
  if (warnings.length === 0) return false;
  return html`<section class="notice"><h2>Input warnings: these weaken the predictions</h2>
<ul>${warnings.slice(0, MOST_WARNINGS).map(({ message }) => html`<li>${message}</li>`)}</ul>
${andMore(warnings.length, MOST_WARNINGS, "warning")}</section>`;
}

export function aboutList(facts: readonly [label: string, text: string][]): Markup {
  return html`<dl>${facts.map(([label, text]) => html`<dt>${label}</dt><dd>${text}</dd>`)}</dl>`;
}
