import { count } from "../common/text.js";
import { byId, disclosure, element } from "./dom.js";
import { entryView, findingsView, whoView } from "./entry-view.js";
import type { Audit, Subject } from "./load.js";
import { entryOf, isDisabled } from "./load.js";
import type { Paged } from "./paged.js";
import { paged } from "./paged.js";
import type { Group } from "./select.js";

const FIRST_CAUSES = 20;
/** The rows that are laid out at first, shared among the causes. */
const [FIRST_ROWS, FEWEST_ROWS] = [60, 3];

function rowView(subject: Subject, group: Group, { today }: Audit): HTMLElement {
  const entry = entryOf(subject);
  const findings = group.pick(subject, entry);
  return element(
    "div",
    "party",
    whoView(entry, findings[0] ?? entry),
    findingsView(findings),
    disclosure("full", "Before and after", () => [element("p", "", entry.outcome), entryView(entry, today, false)]),
  );
}

function describeSize({ cause, parties, findings }: Group): string {
  const disabled = parties.filter(isDisabled).length;
  const objects = count(parties.length, "object");
  return `${count(findings, cause.isDeletion ? "deletion" : "finding")} on ${objects}${disabled > 0 ? `, ${count(disabled, "of which is", "of which are")} disabled` : ""}.`;
}

/** Gives a function that lays out up to so many rows of each cause, for printing. */
export function showList(audit: Audit, groups: readonly Group[]): (rows: number) => void {
  const share = Math.max(FEWEST_ROWS, Math.floor(FIRST_ROWS / groups.length));
  const lists: Paged[] = [];
  const causes = paged(groups, FIRST_CAUSES, (group) => {
    const { cause, rank, parties } = group;
    const list = paged(parties, parties.length <= share + 2 ? parties.length : share, (one) =>
      rowView(one, group, audit),
    );
    lists.push(list);
    const heading = element("h3", "", `${rank + 1}. ${cause.title}`);
    return element("section", "cause", heading, element("p", "soft", describeSize(group)), list.node);
  });
  byId("causes", HTMLElement).replaceChildren(causes.node);
  return (rows) => {
    causes.showUpTo(groups.length);
    for (const list of lists) list.showUpTo(rows);
  };
}
