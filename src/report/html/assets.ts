export const STYLE = `
:root { --ink: #1b2430; --soft: #55606e; --line: #d9dee5; --navy: #1f3864; --error: #b3261e; --warning: #b97800; --info: #4a78b5; }
* { box-sizing: border-box; }
body { margin: 0 auto; max-width: 1240px; padding: 24px; font: 15px/1.45 "Segoe UI", system-ui, sans-serif; color: var(--ink); background: #fff; }
h1 { margin: 0; font-size: 26px; color: var(--navy); }
h2 { margin: 32px 0 10px; font-size: 19px; color: var(--navy); }
h3 { margin: 0 0 8px; font-size: 15px; }
p { margin: 6px 0; }
h1, p, li, td, th, dd { overflow-wrap: anywhere; }
a { color: #0b57a4; }
:focus-visible { outline: 3px solid #0b57a4; outline-offset: 2px; }
nav a { margin-right: 14px; }
small, .soft { color: var(--soft); }
small { display: block; font-size: 13px; }
.headline { margin: 18px 0 12px; font-size: 19px; font-weight: 600; }
.cards { display: grid; grid-template-columns: repeat(auto-fit, minmax(220px, 1fr)); gap: 14px; margin: 0; padding: 0; list-style: none; }
.cards li { padding: 12px 16px; border: 1px solid var(--line); border-left: 5px solid var(--error); border-radius: 6px; }
.cards li.none { border-left-color: #2e7d32; }
.cards b { display: block; font-size: 32px; line-height: 1.15; }
.accounts { display: flex; flex-wrap: wrap; gap: 4px 28px; margin: 14px 0 0; padding: 0; list-style: none; }
.accounts b { font-size: 22px; }
.notice { margin: 12px 0; padding: 8px 14px; border-left: 5px solid var(--warning); background: #fff7e0; }
.notice h2 { margin: 4px 0; font-size: 16px; }
.news { margin: 16px 0 0; padding: 8px 14px; border-left: 5px solid var(--info); background: #eef4fb; font-size: 17px; }
.actions li { margin: 0 0 8px; }
.badge { padding: 1px 7px; border-radius: 4px; font-size: 13px; font-weight: 600; white-space: nowrap; }
.badge.error, .badge.differs { color: #8c1008; background: #ffdad6; }
.badge.warning { color: #664200; background: #ffe9a8; }
.badge.info, .badge.explained { color: #1f3864; background: #dde9f7; }
.charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(330px, 100%), 1fr)); gap: 26px; }
.chart ul { margin: 0; padding: 0; list-style: none; font-size: 13px; }
.chart li { margin-bottom: 6px; }
.chart li div { display: flex; justify-content: space-between; gap: 10px; }
.chart li div b { flex: none; }
.chart svg { display: block; width: 100%; height: 9px; }
rect.error { fill: var(--error); } rect.warning { fill: var(--warning); } rect.info { fill: var(--info); }
.trend { display: grid; grid-template-columns: auto 1fr; gap: 2px 8px; margin: 12px 0; font-size: 13px; color: var(--soft); }
.trend svg { width: 100%; height: 150px; overflow: visible; border: solid var(--line); border-width: 0 0 1px 1px; }
.axis, .dates { display: flex; justify-content: space-between; }
.axis { flex-direction: column; text-align: right; line-height: 1; } .dates { grid-column: 2; }
polyline { fill: none; stroke-width: 2.5; stroke-linejoin: round; vector-effect: non-scaling-stroke; }
polyline.error { stroke: var(--error); } polyline.warning { stroke: var(--warning); stroke-dasharray: 9 4; } polyline.info { stroke: var(--info); stroke-dasharray: 2 4; }
.scroll { overflow-x: auto; }
table { width: 100%; min-width: 760px; border-collapse: collapse; table-layout: fixed; font-size: 14px; }
th, td { padding: 6px 8px; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
th { background: #eef1f5; }
code { font: 13px/1.5 Consolas, monospace; white-space: pre-wrap; }
#filters { display: none; flex-wrap: wrap; gap: 12px; margin: 8px 0; }
.js #filters { display: flex; }
#filters label { display: flex; flex-direction: column; font-size: 13px; color: var(--soft); }
input, select, button { max-width: 100%; padding: 6px 8px; font: inherit; font-size: 15px; color: var(--ink); }
input { width: 320px; }
#more { margin-top: 10px; }
.js tr.off { display: none; }
dl { display: grid; grid-template-columns: 150px 1fr; gap: 4px 14px; }
dt { color: var(--soft); } dd { margin: 0; }
@page { margin: 14mm; }
@media print {
  body { max-width: none; padding: 0; font-size: 12px; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
  nav, .js #filters, #more { display: none; }
  table { min-width: 0; font-size: 10px; } code, small, .badge { font-size: 9px; }
  .charts { grid-template-columns: repeat(3, 1fr); } .chart ul { font-size: 10px; }
  .cards { grid-template-columns: repeat(3, 1fr); }
  .scroll { overflow: visible; }
  tr, li, .chart { break-inside: avoid; } h2 { break-after: avoid; }
}
`;

/** Rows are laid out a page at a time: layout, not searching, is what makes a long table slow. */
export const PAGE_ROWS = 200;

export const SCRIPT = `
document.documentElement.className = "js";
addEventListener("DOMContentLoaded", () => {
  const byId = (id) => document.getElementById(id);
  const filters = byId("filters");
  if (!filters) return;
  const rows = [...byId("findings-table").tBodies[0].rows];
  const menus = [...filters.querySelectorAll("select")];
  let texts;
  let limit = ${PAGE_ROWS};
  const show = () => {
    const words = byId("search").value.toLowerCase().split(" ").filter(Boolean);
    if (words.length) texts ??= rows.map((row) => row.textContent.toLowerCase());
    let matches = 0;
    rows.forEach((row, i) => {
      const match =
        menus.every((menu) => !menu.value || row.dataset[menu.name] === menu.value) &&
        words.every((word) => texts[i].includes(word));
      row.classList.toggle("off", !match || ++matches > limit);
    });
    const number = (value) => value.toLocaleString("en");
    byId("shown").textContent = matches
      ? "Showing " + number(Math.min(matches, limit)) + " of " + number(matches) + " matching."
      : "Nothing matches.";
    byId("more").hidden = matches <= limit;
  };
  filters.addEventListener("input", () => {
    limit = ${PAGE_ROWS};
    show();
  });
  byId("more").addEventListener("click", () => {
    limit += ${PAGE_ROWS * 2};
    show();
  });
  show();
});
`;
