import type { Filter } from "../report/html/data/filter.js";
import { toFragment } from "../report/html/data/filter.js";
import { fillMenus, readControls, setControls } from "./controls.js";
import { byId } from "./dom.js";
import { showHits } from "./hits-view.js";
import { showList } from "./list-view.js";
import type { Audit } from "./load.js";
import { saveCsv } from "./save.js";
import type { Hits } from "./search.js";
import { countedAs, search } from "./search.js";
import type { Group } from "./select.js";
import { select } from "./select.js";
import { describeCounted, describeSelection } from "./selection-text.js";

const MOST_PRINTED = 2000;

/** The most rows that each cause may print, so that one flood does not crowd out the rest. */
function fairShare(groups: readonly Group[]): number {
  const sizes = groups.map(({ parties }) => parties.length).sort((a, b) => a - b);
  let left = MOST_PRINTED;
  for (const [i, size] of sizes.entries()) {
    const share = Math.ceil(left / (sizes.length - i));
    if (size > share) return share;
    left -= size;
  }
  return MOST_PRINTED;
}

/** Keeps the search box, the filters, the URL's fragment and what is shown in step. */
export class Explorer {
  readonly #box = byId("search", HTMLInputElement);
  readonly hasList = document.getElementById("list") !== null;
  #filter: Filter = {};
  #hits: Hits | null = null;
  #groups: Group[] = [];
  #layOut: (rows: number) => void = () => {};

  constructor(private readonly audit: Audit) {
    this.#box.addEventListener("input", () => this.#change({ ...this.#filter, q: this.#box.value, who: "" }));
    if (!this.hasList) return;
    fillMenus(audit);
    byId("filters", HTMLElement).addEventListener("change", () => this.#change(readControls(this.#filter)));
    byId("save", HTMLElement).addEventListener("click", () => saveCsv(audit, this.#filter, this.#groups));
    byId("clear", HTMLElement).addEventListener("click", () => {
      this.#change({});
      byId("findings", HTMLElement).focus();
    });
    // Somebody who prints a filtered list wants the whole of it.
    addEventListener("beforeprint", () => {
      if (toFragment(this.#filter) !== "#") this.#layOut(fairShare(this.#groups));
    });
  }

  show(filter: Filter): void {
    const { audit } = this;
    const query = filter.q ?? "";
    const who = query.trim() ? "" : filter.who;
    if (query !== (this.#filter.q ?? "") || filter.who !== this.#filter.who) {
      this.#hits = who ? countedAs(audit.subjects, who) : query.trim() ? search(audit.subjects, query) : null;
      showHits(audit, this.#hits, who ? describeCounted(who) : null);
    }
    document.documentElement.classList.toggle("filtered", toFragment(filter) !== "#");
    if (this.#box.value !== query) this.#box.value = query;
    this.#filter = filter;
    if (!this.hasList) return;
    const selection = select(audit, this.#hits?.subjects ?? audit.subjects, filter);
    this.#groups = selection.groups;
    setControls(audit, filter);
    byId("shown", HTMLElement).textContent = describeSelection(audit, filter, selection);
    byId("clear", HTMLElement).hidden = toFragment(filter) === "#";
    byId("save", HTMLButtonElement).disabled = this.#groups.length === 0;
    this.#layOut = showList(audit, this.#groups);
  }

  #change(filter: Filter): void {
    this.show(filter);
    history.replaceState(null, "", toFragment(filter));
  }
}
