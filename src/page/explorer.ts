import type { Filter } from "../report/html/data/filter.js";
import { toFragment } from "../report/html/data/filter.js";
import { describeSelection, fillMenus, readControls, setControls } from "./controls.js";
import { byId } from "./dom.js";
import { showHits } from "./hits-view.js";
import { showList } from "./list-view.js";
import type { Audit } from "./load.js";
import { saveCsv } from "./save.js";
import type { Hits } from "./search.js";
import { search } from "./search.js";
import type { Group } from "./select.js";
import { select } from "./select.js";

const MOST_PRINTED = 2000;

/** Keeps the search box, the filters, the URL's fragment and what is shown in step. */
export class Explorer {
  readonly #box = byId("search", HTMLInputElement);
  readonly hasList = document.getElementById("list") !== null;
  #filter: Filter = {};
  #hits: Hits | null = null;
  #groups: Group[] = [];
  #layOut: (rows: number) => void = () => {};

  constructor(private readonly audit: Audit) {
    this.#box.addEventListener("input", () => this.#change({ ...this.#filter, q: this.#box.value }));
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
      if (toFragment(this.#filter) !== "#") this.#layOut(Math.ceil(MOST_PRINTED / this.#groups.length));
    });
  }

  show(filter: Filter): void {
    const { audit } = this;
    const query = filter.q ?? "";
    if (query !== (this.#filter.q ?? "")) {
      this.#hits = query.trim() ? search(audit.subjects, query) : null;
      showHits(audit, this.#hits);
    }
    if (this.#box.value !== query) this.#box.value = query;
    this.#filter = filter;
    if (!this.hasList) return;
    this.#groups = select(audit, this.#hits?.subjects ?? audit.subjects, filter);
    setControls(audit, filter);
    byId("shown", HTMLElement).textContent = describeSelection(audit, filter, this.#groups);
    byId("clear", HTMLElement).hidden = toFragment(filter) === "#";
    byId("save", HTMLButtonElement).disabled = this.#groups.length === 0;
    this.#layOut = showList(audit, this.#groups);
  }

  #change(filter: Filter): void {
    this.show(filter);
    history.replaceState(null, "", toFragment(filter));
  }
}
