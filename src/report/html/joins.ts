import { count, listOf } from "../../common/text.js";
import type { DirectoryObject } from "../../directory/object.js";
import { nameOf } from "../../directory/object.js";
import type { Result } from "../../result/result.js";
import { describeMember, identitiesIn, leadFirst, suppliedBy } from "../summary/topology.js";
import { ouOf } from "../summary/wording.js";
import { foldedTable, html, type Markup } from "./markup.js";

const MOST_IDENTITIES = 200;

export function joinsSection(result: Result): Markup | false {
  const identities = identitiesIn(result);
  if (identities.length === 0) return false;
  const headers: [string, number][] = [
    ["Who", 30],
    ["Objects, and what each supplies", 70],
  ];
  return html`<h2 id="joins" tabindex="-1">Joined across forests</h2>
<p>${count(identities.length, "identity has", "identities have")} objects in several forests. The first of each leads.</p>
${foldedTable(headers, identities.slice(0, MOST_IDENTITIES).map(row), "joins-table")}
${identities.length > MOST_IDENTITIES && html`<p class="soft">The workbook's Joins sheet has ${count(identities.length - MOST_IDENTITIES, "more identity", "more identities")}.</p>`}`;
}

function row(identity: DirectoryObject): Markup {
  const members = leadFirst(identity).map(
    (member) =>
      html`<div>${member.sAMAccountName ?? nameOf(member)}, ${describeMember(member)} in ${ouOf(member.dn)} <small>Supplies ${listOf(suppliedBy(identity, member)) || "nothing"}</small></div>`,
  );
  return html`<tr><td><b>${nameOf(identity)}</b> <small>Joined on ${listOf(identity.join?.by ?? [])}</small></td><td>${members}</td></tr>`;
}
