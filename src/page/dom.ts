import { printable, shorten } from "../common/text.js";

const LONGEST_TEXT = 2000;

export type Child = Node | string | null | false | undefined | readonly Child[];

function nodesOf(child: Child): (Node | string)[] {
  if (typeof child === "string") return [printable(shorten(child, LONGEST_TEXT))];
  if (child instanceof Node) return [child];
  return child ? child.flatMap(nodesOf) : [];
}

/** A string only ever becomes a text node, so nothing from an export is taken for markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  if (className) node.className = className;
  for (const child of nodesOf(children)) node.append(child);
  return node;
}

export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const node = document.getElementById(id);
  if (!(node instanceof kind)) throw new Error(`The page has no ${id}.`);
  return node;
}

export function badge(severity: string): HTMLElement {
  return element("span", `badge ${severity}`, severity);
}

export function button(label: string, press: () => void): HTMLButtonElement {
  const node = element("button", "", label);
  node.type = "button";
  node.addEventListener("click", press);
  return node;
}

/** Its content is made when it is first open. */
export function disclosure(className: string, summary: Child, content: () => Child, open = false): HTMLDetailsElement {
  const node = element("details", className, element("summary", "", summary));
  const fill = () => {
    if (node.open && node.childElementCount === 1) node.append(element("div", "", content()));
  };
  node.addEventListener("toggle", fill);
  node.open = open;
  fill();
  return node;
}

/** A long address wraps before its @, and not within a word. */
export function breakable(value: string): Child {
  const at = Math.max(0, value.lastIndexOf("@"));
  return element("code", "", value.slice(0, at), element("wbr", ""), value.slice(at));
}
