import type { Result } from "../../result/result.js";
import { listNews, NEWS_LABELS } from "../summary/news.js";
import { andMore } from "./frame.js";
import { badge, foldedTable, html, type Markup } from "./markup.js";

const MOST_NEWS = 100;

export function newsSection(result: Result): Markup | false {
  const items = listNews(result);
  if (items.length === 0) return false;
  const rows = items.slice(0, MOST_NEWS).map(({ type, subject, severity, attribute, before, after, message }) => {
    const values =
      type === "changed"
        ? html`${attribute}: <code>${before ?? "none"}</code> becomes <code>${after ?? "none"}</code>`
        : (before ?? after);
    return html`<tr><td>${NEWS_LABELS[type]} ${type === "new" && severity && badge(severity)}</td><td><b>${subject.name}</b> <small>${subject.sAMAccountName}</small></td><td>${message ?? values}</td></tr>`;
  });
  return html`<h2 id="changes">What has changed</h2>
${foldedTable(
  [
    ["Change", 16],
    ["Who", 22],
    ["What", 62],
  ],
  rows,
  "changes-table",
)}
${andMore(items.length, MOST_NEWS, "change")}`;
}
