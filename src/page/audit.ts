import { fromFragment } from "../report/html/data/filter.js";
import { byId } from "./dom.js";
import { Explorer } from "./explorer.js";
import { loadAudit } from "./load.js";

function goTo(target: HTMLElement | null): void {
  target?.scrollIntoView();
  target?.focus({ preventScroll: true });
}

function follow(explorer: Explorer): void {
  const filter = fromFragment(location.hash);
  explorer.show(filter);
  const narrowsList = Object.keys(filter).some((key) => key !== "q" && key !== "who");
  if (narrowsList && explorer.hasList) goTo(byId("findings", HTMLElement));
  else if (filter.q || filter.who) {
    byId("lookup", HTMLElement).scrollIntoView();
    byId("hit-count", HTMLElement).focus({ preventScroll: true });
  }
}

async function start(): Promise<void> {
  const box = byId("search", HTMLInputElement);
  const status = byId("hit-count", HTMLElement);
  status.textContent = "Loading…";
  const explorer = new Explorer(await loadAudit());
  status.textContent = "";
  const typedMeanwhile = box.value;
  follow(explorer);
  if (typedMeanwhile && !box.value) {
    box.value = typedMeanwhile;
    box.dispatchEvent(new Event("input"));
  }
  addEventListener("hashchange", () => follow(explorer));
  addEventListener("click", (event) => {
    const link = event.target instanceof Element ? event.target.closest("a") : null;
    if (!link?.hash || event.ctrlKey || event.metaKey || event.shiftKey) return;
    // The fragment holds the filters, so a link to a section must leave it alone.
    const section = document.getElementById(link.hash.slice(1));
    if (section) {
      event.preventDefault();
      goTo(section);
    } else if (link.hash === location.hash) follow(explorer);
  });
  document.documentElement.classList.add("ready");
}

document.documentElement.classList.add("js");
addEventListener("DOMContentLoaded", () => {
  start().catch((error: unknown) => {
    document.documentElement.classList.remove("js");
    byId("no-script", HTMLElement).textContent =
      `The search and the list of findings could not be loaded. The file may be damaged, or the browser too old. (${error})`;
  });
});
