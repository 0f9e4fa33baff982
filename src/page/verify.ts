import { formatNumber } from "../common/text.js";
import { PAGE_ROWS } from "../report/html/data/page-rows.js";
import { byId } from "./dom.js";

function start(filters: HTMLElement): void {
  const rows = Array.from(byId("findings-table", HTMLTableElement).tBodies[0]?.rows ?? []);
  const menus = Array.from(filters.querySelectorAll("select"));
  const more = byId("more", HTMLElement);
  let texts: string[] | undefined;
  let limit = PAGE_ROWS;
  const show = (upTo: number) => {
    limit = upTo;
    const words = byId("search", HTMLInputElement).value.toLowerCase().split(" ").filter(Boolean);
    if (words.length > 0) texts ??= rows.map((row) => row.textContent.toLowerCase());
    let matches = 0;
    rows.forEach((row, i) => {
      const isMatch =
        menus.every(({ name, value }) => !value || row.dataset[name] === value) &&
        words.every((word) => texts?.[i]?.includes(word));
      row.classList.toggle("off", !isMatch || ++matches > limit);
    });
    byId("shown", HTMLElement).textContent = matches
      ? `Showing ${formatNumber(Math.min(matches, limit))} of ${formatNumber(matches)} matching.`
      : "Nothing matches.";
    more.hidden = matches <= limit;
  };
  filters.addEventListener("input", () => show(PAGE_ROWS));
  more.addEventListener("click", () => show(limit + 2 * PAGE_ROWS));
  show(PAGE_ROWS);
}

document.documentElement.classList.add("js");
addEventListener("DOMContentLoaded", () => {
  const filters = document.getElementById("filters");
  if (filters) start(filters);
});
