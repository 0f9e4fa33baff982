import { printable } from "../common/text.js";
import type { Filter } from "../report/html/data/filter.js";
import { byId } from "./dom.js";
import type { Audit } from "./load.js";

const MENUS = ["ou", "cause", "severity"] as const;

const menu = (name: (typeof MENUS)[number]) => byId(name, HTMLSelectElement);
const tick = (name: "enabled" | "sub" | "status") => byId(name, HTMLInputElement);

function showTick(name: "sub" | "status", shown: boolean): void {
  const label = tick(name).closest("label");
  if (label) label.hidden = !shown;
}

export function fillMenus({ ous, causes, tags }: Audit): void {
  const { compare } = new Intl.Collator("en", { numeric: true });
  for (const path of ous.map((ou) => ou.path).sort(compare)) menu("ou").add(new Option(printable(path), path));
  const listed = new Set(tags.map(({ cause }) => cause));
  for (const [rank, { id, title }] of causes.entries())
    if (listed.has(rank)) menu("cause").add(new Option(printable(`${rank + 1}. ${title}`), id));
}

export function hasChildren({ ous }: Audit, path = ""): boolean {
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
  const cause = menu("cause").value;
  return {
    ...filter,
    // A bar's rule or domain has no control, and would leave another cause empty.
    ...(cause !== (filter.cause ?? "") && { rule: "", domain: "" }),
    ou,
    cause,
    severity: menu("severity").value,
    enabled: tick("enabled").checked ? "yes" : "",
    sub: isSameOu && !tick("sub").checked ? "no" : "",
    status: tick("status").checked ? "new" : "",
  };
}
