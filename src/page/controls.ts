import { count, printable, quote } from "../common/text.js";
import type { Filter } from "../report/html/data/filter.js";
import { byId } from "./dom.js";
import type { Audit } from "./load.js";
import type { Group } from "./select.js";

const MENUS = ["ou", "cause", "severity"] as const;

const menu = (name: (typeof MENUS)[number]) => byId(name, HTMLSelectElement);
const tick = (name: "enabled" | "sub" | "status") => byId(name, HTMLInputElement);

function showTick(name: "sub" | "status", shown: boolean): void {
  const label = tick(name).closest("label");
  if (label) label.hidden = !shown;
}

export function fillMenus({ ous, causes }: Audit): void {
  const { compare } = new Intl.Collator("en", { numeric: true });
  for (const path of ous.map((ou) => ou.path).sort(compare)) menu("ou").add(new Option(printable(path), path));
  for (const [rank, { id, title }] of causes.entries())
    menu("cause").add(new Option(printable(`${rank + 1}. ${title}`), id));
}

function hasChildren({ ous }: Audit, path = ""): boolean {
  return ous.some(({ parent }) => ous[parent]?.path.toLowerCase() === path.toLowerCase());
}

export function setControls(audit: Audit, filter: Filter): void {
  for (const name of MENUS) {
    const wanted = filter[name] ?? "";
    const known = Array.from(menu(name).options).find(({ value }) => value.toLowerCase() === wanted.toLowerCase());
    // A link from an earlier night may name an OU or a cause that has no findings now.
    if (!known) menu(name).add(new Option(printable(wanted), wanted));
    menu(name).value = known?.value ?? wanted;
  }
  tick("enabled").checked = !!filter.enabled;
  tick("sub").checked = filter.sub !== "no";
  tick("status").checked = !!filter.status;
  showTick("sub", hasChildren(audit, filter.ou));
  showTick("status", audit.hasNews || !!filter.status);
}

/** The filter, after a change to one of the controls. */
export function readControls(filter: Filter): Filter {
  const ou = menu("ou").value;
  const isSameOu = ou.toLowerCase() === filter.ou?.toLowerCase();
  return {
    ...filter,
    ou,
    cause: menu("cause").value,
    severity: menu("severity").value,
    enabled: tick("enabled").checked ? "yes" : "",
    sub: isSameOu && !tick("sub").checked ? "no" : "",
    status: tick("status").checked ? "new" : "",
  };
}

/** In words, since a printout has no controls, and the charts set filters that have none. */
export function describeSelection(audit: Audit, filter: Filter, groups: readonly Group[]): string {
  const { q, cause, rule, domain, severity, status, ou, sub, enabled } = filter;
  const conditions = [
    cause && `the cause ${quote(audit.causes.find(({ id }) => id === cause)?.title ?? cause)}`,
    rule && `the rule ${quote(audit.rules.find(([id]) => id === rule)?.[1] ?? rule)}`,
    domain && `the domain ${domain}`,
    ou && `${ou}${hasChildren(audit, ou) ? `, with${sub === "no" ? "out" : ""} the OUs below it` : ""}`,
    severity && `the severity ${severity}`,
    status && "new ones",
    enabled && "no disabled accounts",
    q?.trim() && `the search for ${quote(q.trim())}`,
  ].filter(Boolean);
  const findings = groups.reduce((sum, group) => sum + group.findings, 0);
  const size = findings > 0 ? `${count(findings, "finding")} from ${count(groups.length, "cause")}.` : "No findings.";
  return printable(conditions.length > 0 ? `${size} Filtered by: ${conditions.join("; ")}.` : size);
}
