import type { Block, Entry, Flag, Mark, PageIndex } from "../report/html/data/page-data.js";
import { fillShape } from "../report/html/data/shapes.js";
import { byId } from "./dom.js";
import { fold, foldNames } from "./fold.js";

/** One object. Only what searches and filters ask for is unpacked until it is shown. */
export interface Subject {
  /** Folded. */
  names: string;
  pathsShape: string;
  paths?: string;
  flags: readonly Flag[];
  marks: readonly Mark[];
  shape: string;
  values: readonly string[];
}

export interface Audit extends PageIndex {
  subjects: readonly Subject[];
}

export const isDisabled = ({ flags }: Subject) => flags.includes("disabled");

/** Folded. Few search for one, so they are not unpacked until somebody does. */
export function pathsOf(subject: Subject): string {
  subject.paths ??= fold(fillShape(subject.pathsShape, subject.values));
  return subject.paths;
}

export function entryOf({ shape, values }: Subject): Entry {
  return JSON.parse(fillShape(shape, values));
}

async function unpack<Value>(holder: Element | undefined): Promise<Value> {
  const binary = atob(holder?.textContent ?? "");
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return new Response(new Response(bytes).body?.pipeThrough(new DecompressionStream("deflate"))).json();
}

export async function loadAudit(): Promise<Audit> {
  const data = byId("data", HTMLTemplateElement);
  // It is the last thing on the page, and a file that was cut off lacks it.
  byId("end", HTMLElement);
  const [first, ...blocks] = Array.from(data.content.children);
  const index = await unpack<PageIndex>(first);
  const subjects: Subject[] = [];
  for (const block of blocks) {
    const { shapes, rows } = await unpack<Block>(block);
    for (const [names, paths, entry, flags, marks, values] of rows) {
      const folded = foldNames(fillShape(shapes[names] ?? "", values));
      subjects.push({
        names: folded,
        pathsShape: shapes[paths] ?? "",
        flags,
        marks,
        shape: shapes[entry] ?? "",
        values,
      });
    }
  }
  data.remove();
  return { ...index, subjects };
}
