import type { ObjectLabel } from "../../result/history.js";
import { objectLabelOf } from "../../result/history.js";
import type { Result } from "../../result/result.js";
import type { Severity } from "../../result/rule-description.js";
import { describeDeletion } from "./deletions.js";

/** One line of what has changed since the last run. */
export interface NewsItem {
  type: "new" | "resolved" | "changed" | "added" | "removed";
  subject: ObjectLabel;
  rule: string | null;
  severity: Severity | null;
  attribute: string | null;
  before: string | null;
  after: string | null;
  message: string | null;
}

export const NEWS_LABELS: Record<NewsItem["type"], string> = {
  new: "New finding",
  resolved: "Resolved",
  changed: "Changed",
  added: "Added",
  removed: "Gone",
};

/** On a first run everything is new, which is no news. */
export function listNews({ history, findings, deletions }: Result): NewsItem[] {
  if (!history?.since) return [];
  const items: NewsItem[] = [];
  for (const { status, prediction, rule, severity, attribute, value, message } of findings) {
    if (status !== "new") continue;
    const subject = objectLabelOf(prediction.object);
    items.push({ type: "new", subject, rule: rule.id, severity, attribute, before: null, after: value, message });
  }
  const deleted = new Map(deletions.map((deletion) => [deletion.dn, deletion]));
  for (const change of history.changes) {
    const deletion =
      change.type === "removed" && change.subject.dn !== null ? deleted.get(change.subject.dn) : undefined;
    items.push({ ...change, rule: null, severity: null, message: deletion ? describeDeletion(deletion) : null });
  }
  for (const { subject, rule, severity, attribute, value, message } of history.resolved) {
    items.push({ type: "resolved", subject, rule: rule.id, severity, attribute, before: value, after: null, message });
  }
  return items;
}
