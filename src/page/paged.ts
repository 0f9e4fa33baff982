import { formatNumber } from "../common/text.js";
import { button, element } from "./dom.js";

const STEP = 200;

export interface Paged {
  node: HTMLElement;
  /** Lays out up to so many items in all. */
  showUpTo(limit: number): void;
}

/** A list that lays out only its first items, and more on request: layout, not filtering, is what makes a long one slow. */
export function paged<Item>(items: readonly Item[], first: number, render: (item: Item) => HTMLElement): Paged {
  const list = element("div", "items");
  const note = element("span", "soft");
  const more = button("Show more", () => {
    const next = list.childElementCount;
    showUpTo(next + STEP);
    list.children[next]?.querySelector("summary")?.focus();
  });
  const footer = element("p", "", note, " ", more);
  const showUpTo = (limit: number) => {
    list.append(...items.slice(list.childElementCount, limit).map((item) => render(item)));
    note.textContent = `These are the first ${formatNumber(list.childElementCount)} of ${formatNumber(items.length)}.`;
    footer.hidden = list.childElementCount === items.length;
  };
  showUpTo(first);
  return { node: element("div", "", list, footer), showUpTo };
}
