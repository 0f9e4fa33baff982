import { count, formatNumber, listOf, printable, quote } from "../common/text.js";
import type { Filter } from "../report/html/data/filter.js";
import type { Counted } from "../report/summary/effects.js";
import { hasChildren } from "./controls.js";
import type { Audit } from "./load.js";
import type { Selection } from "./select.js";

const COUNTED: Record<Counted, string> = {
  renamed: "those who will sign in under another name",
  resent: "those who will send from another address",
  lost: "those that lose an address that can receive mail",
  shared: "those that go without a shared address",
};

export function describeCounted(who: string): string {
  return Object.entries(COUNTED).find(([id]) => id === who)?.[1] ?? quote(who);
}

function conditionsOf(audit: Audit, { q, who, cause, rule, domain, severity, status, ou, sub, enabled }: Filter) {
  return [
    cause && `the cause ${quote(audit.causes.find(({ id }) => id === cause)?.title ?? cause)}`,
    rule && `the rule ${quote(audit.rules.find(([id]) => id === rule)?.[1] ?? rule)}`,
    domain && `the domain ${domain}`,
    ou && `${ou}${hasChildren(audit, ou) ? `, with${sub === "no" ? "out" : ""} the OUs below it` : ""}`,
    severity && `the severity ${severity}`,
    status && "new ones",
    enabled && "no disabled accounts",
    q?.trim() ? `the search for ${quote(q.trim())}` : who && describeCounted(who),
  ].filter(Boolean);
}

/** In words, since a printout has no controls, and the charts set filters that have none. */
export function describeSelection(audit: Audit, filter: Filter, { groups, hidden, hiddenInUse }: Selection): string {
  const sizeOf = (what: string, isDeletion: boolean) => {
    const size = groups.reduce((sum, { cause, findings }) => sum + (cause.isDeletion === isDeletion ? findings : 0), 0);
    return size > 0 ? [count(size, what)] : [];
  };
  const size = listOf([...sizeOf("finding", false), ...sizeOf("deletion", true)]);
  const conditions = conditionsOf(audit, filter);
  const isUnknownOu = filter.ou && !audit.ous.some(({ path }) => path.toLowerCase() === filter.ou?.toLowerCase());
  const sentences = [
    size ? `${size} from ${count(groups.length, "cause")}.` : "No findings.",
    conditions.length > 0 && `Filtered by: ${conditions.join("; ")}.`,
    isUnknownOu && "Either that OU has none, or the path is wrong: the menu has those with findings.",
    hidden > 0 && `That hides ${count(hidden, "finding")} on disabled accounts.`,
    hiddenInUse > 0 &&
      `Mind ${formatNumber(hiddenInUse)} of those: they are on shared mailboxes, or on cloud accounts that are in use.`,
  ];
  return printable(sentences.filter(Boolean).join(" "));
}
