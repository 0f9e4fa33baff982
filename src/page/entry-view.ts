import { groupBy } from "../common/collections.js";
import type { Entry, EntryFinding } from "../report/html/data/page-data.js";
import { NOT_EXPORTED } from "../report/html/data/page-data.js";
import { mergeAdvice } from "../report/summary/merge-advice.js";
import type { Child } from "./dom.js";
import { badge, breakable, disclosure, element } from "./dom.js";

const MOST_ROWS = 400;

export function whoView({ name, kind }: Entry, { account, ou }: Pick<Entry, "account" | "ou">): HTMLElement {
  const detail = [account, kind !== "user" && kind].filter(Boolean).join(", ");
  return element(
    "span",
    "who",
    element("b", "", name),
    " ",
    element("small", "", detail),
    " ",
    element("small", "", ou),
  );
}

/** What happens, beside what to do. The findings are one cause's. */
export function findingsView(findings: readonly EntryFinding[]): HTMLElement {
  const shown = findings.slice(0, MOST_ROWS);
  const messages = shown.map(({ severity, message, rule, confidence, status, firstSeen }) => {
    const since = status === "new" ? "new" : firstSeen && `since ${firstSeen}`;
    const facts = element("small", "", [rule, confidence, since].filter(Boolean).join(", "));
    return element("p", "", badge(severity), " ", message, " ", facts);
  });
  const advice = mergeAdvice(shown.map((finding) => finding.advice)).map((text) => element("p", "", text));
  const changes = new Set(shown.flatMap(({ proposal }) => proposal?.text ?? []));
  const proposals = Array.from(changes, (text) => element("small", "", text));
  const rest = findings.length > MOST_ROWS && element("p", "soft", "The saved CSV has the rest of its findings.");
  return element("div", "finding", element("div", "", messages, rest), element("div", "advice", advice, proposals));
}

/** On a narrow screen each cell stands under its heading, which the style takes from data-label. */
function table(
  kind: string,
  caption: string,
  headers: readonly string[],
  rows: readonly [className: string, ...cells: Child[]][],
): Child {
  const body = rows.map(([className, first, ...cells]) => {
    const data = cells.map((cell, i) => {
      const node = element("td", "", cell);
      node.dataset.label = headers[i + 1];
      return node;
    });
    return element("tr", className, Object.assign(element("th", "", first), { scope: "row" }), data);
  });
  const head = element(
    "tr",
    "",
    headers.map((header) => element("th", "", header)),
  );
  return (
    rows.length > 0 &&
    element(
      "table",
      `values ${kind}`,
      element("caption", "", caption),
      element("thead", "", head),
      element("tbody", "", body),
    )
  );
}

function valuesView({ values }: Entry, today: string): Child {
  const hasCloud = values.some((value) => value.today !== undefined);
  const cell = (value: string | null = null) =>
    value ? breakable(value) : element("span", "soft", value === NOT_EXPORTED ? "not exported" : "none");
  return table(
    "names",
    "Before and after",
    ["Value", "On-premises", ...(hasCloud ? [today] : []), "After the sync"],
    values.map((value) => [
      value.changes ? "changes" : "",
      value.label,
      value.onPremises !== undefined && cell(value.onPremises),
      ...(hasCloud ? [cell(value.today)] : []),
      [
        cell(value.after),
        value.changes && [" ", element("span", "badge warning", "changes")],
        value.note && element("small", "", value.note),
      ],
    ]),
  );
}

function addressesView({ addresses }: Entry): Child {
  return [
    table(
      "addresses",
      "Addresses",
      ["Address", "Fate", "Why"],
      addresses
        .slice(0, MOST_ROWS)
        .map(({ address, fate, why }) => [
          fate === "discarded" || fate === "removed" ? "changes" : "",
          breakable(address),
          fate,
          why,
        ]),
    ),
    addresses.length > MOST_ROWS && element("p", "soft", "The trace below has the rest of its addresses."),
  ];
}

/** An object in full. In the list, its findings stand above it already. */
export function entryView(entry: Entry, today: string, withFindings: boolean): Child {
  const { match, findings, accepted, trace, values } = entry;
  // The trace is printable already, but for its line ends.
  const text = () => Object.assign(element("pre", ""), { textContent: trace });
  return [
    match !== null && element("p", "", element("b", "", "Match in the tenant: "), match),
    valuesView(entry, today),
    addressesView(entry),
    withFindings &&
      findings.length > 0 && [
        element("p", "caption", "Findings"),
        Array.from(groupBy(findings, ({ cause }) => cause).values(), findingsView),
      ],
    withFindings && findings.length + accepted.length === 0 && values.length > 0 && element("p", "", "No findings."),
    accepted.length > 0 && [
      element("p", "caption", "Findings that the config accepts"),
      accepted.map((text) => element("p", "", text)),
    ],
    trace !== "" && disclosure("trace", "How this comes about, as explain gives it", text, withFindings),
  ];
}
