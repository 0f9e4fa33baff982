import { count } from "../../common/text.js";
import type { Result } from "../../result/result.js";
import type { ReportAccounts } from "../json/report.js";
import { describeDeletion } from "../summary/deletions.js";
import { accountFigures, describeUnmatched } from "../summary/matches.js";
import { ouOf } from "../summary/wording.js";
import { badge, foldedTable, html, type Markup } from "./markup.js";

const MOST_DELETIONS = 200;

export function accountsSection(result: Result, accounts: ReportAccounts | null): Markup | false {
  const unmatched = describeUnmatched(result, accounts).join(" ");
  if (!accounts) return unmatched !== "" && html`<p class="soft">${unmatched}</p>`;
  const figures = accountFigures(accounts).map(([number, words]) => html`<li><b>${number}</b> ${words}</li>`);
  return html`<ul class="accounts" aria-label="Accounts">${figures}</ul>
<p class="soft">${unmatched} Search for anybody to see their match; the workbook's Matches sheet has them all.</p>`;
}

export function deletionsSection({ deletions }: Result): Markup | false {
  if (deletions.length === 0) return false;
  const rows = deletions.slice(0, MOST_DELETIONS).map((deletion) => {
    const { severity, target, dn, assumed } = deletion;
    return html`<tr><td>${badge(severity)}</td><td><b>${target.name}</b> <small>${target.upn ?? target.mail}</small> <small>${ouOf(dn)}</small></td><td>${describeDeletion(deletion)}${assumed && html`<small>Only a name ties the two together.</small>`}</td></tr>`;
  });
  const headers: [string, number][] = [
    ["Severity", 11],
    ["Who", 30],
    ["What will happen", 59],
  ];
  return html`<h2 id="deletions">Deletions</h2>
${foldedTable(headers, rows, "deletions-table")}
${deletions.length > MOST_DELETIONS && html`<p class="soft">The workbook has ${count(deletions.length - MOST_DELETIONS, "more deletion")}.</p>`}`;
}
