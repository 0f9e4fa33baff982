import { count } from "../common/text.js";
import { SEVERITIES } from "../result/rule-description.js";
import { badge, byId, disclosure, element } from "./dom.js";
import { entryView, whoView } from "./entry-view.js";
import type { Audit, Subject } from "./load.js";
import { entryOf } from "./load.js";
import { paged } from "./paged.js";
import type { Hits } from "./search.js";

const FIRST_HITS = 10;
const NOTHING =
  "Nothing matches. The search knows the names, accounts and addresses of the export's users, groups and contacts.";

export function showHits({ today }: Audit, hits: Hits | null, counted: string | null): void {
  const [status, holder] = [byId("hit-count", HTMLElement), byId("hits", HTMLElement)];
  if (hits === null) {
    status.textContent = "";
    holder.replaceChildren();
    return;
  }
  const { subjects, meant } = hits;
  const found = subjects.length > 0 ? `${count(subjects.length, "object matches", "objects match")}.` : NOTHING;
  status.textContent = counted ? `${count(subjects.length, "object")}: ${counted}.` : found;
  const hit = (subject: Subject) => {
    const entry = entryOf(subject);
    const worst = SEVERITIES.find((severity) => entry.findings.some((finding) => finding.severity === severity));
    const outcome = element("span", "", worst && [badge(worst), " "], entry.outcome);
    const summary = element("span", "answer", whoView(entry, entry), " ", outcome);
    return disclosure("hit", summary, () => entryView(entry, today, true), subject === meant);
  };
  holder.replaceChildren(paged(subjects, FIRST_HITS, hit).node);
}
