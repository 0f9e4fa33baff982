import { formatNumber, printable, shorten } from "../../common/text.js";

const LONGEST_TEXT = 2000;
const ROWS_IN_VIEW = 10;

/** Text that is HTML already. Only `html` makes it from outside values, so nothing from an export goes unescaped. */
export class Markup {
  constructor(readonly text: string) {}
}

type Content = Markup | string | number | null | false | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === "number") return formatNumber(content);
  if (typeof content !== "string") return content ? content.map(render).join("") : "";
  return printable(shorten(content, LONGEST_TEXT)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function html(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.reduce((text, part, i) => text + render(values[i - 1]) + part));
}

type Headers = [label: string, share: number][];

export function table(headers: Headers, rows: Markup[], id: string): Markup {
  return html`${[...longTable(headers, rows, id)]}`;
}

/** Only its first rows are in view, so that it does not push the rest of the page away. */
export function foldedTable(headers: Headers, rows: Markup[], id: string): Markup {
  if (rows.length <= ROWS_IN_VIEW + 2) return table(headers, rows, id);
  return html`${table(headers, rows.slice(0, ROWS_IN_VIEW), id)}
<details class="more"><summary>${rows.length - ROWS_IN_VIEW} more</summary>${table(headers, rows.slice(ROWS_IN_VIEW), `${id}-continued`)}</details>`;
}

/** In pieces, for one that may be too long for a string. */
export function* longTable(headers: Headers, rows: Iterable<Markup>, id: string): Generator<Markup> {
  yield html`<div class="scroll" tabindex="0" role="group" aria-label="${id.replaceAll("-", " ")}"><table id="${id}">
<thead><tr>${headers.map(([label, share]) => html`<th scope="col" width="${share}%">${label}</th>`)}</tr></thead>
<tbody>`;
  yield* rows;
  yield html`</tbody></table></div>`;
}

export function badge(severity: string): Markup {
  return html`<span class="badge ${severity}">${severity}</span>`;
}
