import { NEXT_NAME } from "../report/html/data/page-data.js";
import { fold } from "./fold.js";
import type { Subject } from "./load.js";
import { isDisabled, pathsOf } from "./load.js";

export interface Hits {
  /** Those with exactly this name come first. */
  subjects: Subject[];
  /** The only hit, or the only one with exactly this name. */
  meant: Subject | null;
}

/** Names are pasted as CORP\ann, smtp:ann@contoso.com or Ann Lee <ann@contoso.com>. */
function bare(query: string): string {
  const address = /<([^<>\s]+@[^<>\s]+)>;?$/.exec(query)?.[1] ?? /^['"](.+)['"]$/.exec(query)?.[1] ?? query;
  return address.replace(/^(?:smtp:|mailto:|[\w.-]+\\(?=[^,]))/, "");
}

function workingFirst(subjects: readonly Subject[]): Subject[] {
  return subjects.filter((one) => !isDisabled(one)).concat(subjects.filter(isDisabled));
}

/** Those whom a headline figure counts. */
export function countedAs(subjects: readonly Subject[], figure: string): Hits {
  const all = workingFirst(subjects.filter(({ flags }) => flags.some((flag) => flag === figure)));
  return { subjects: all, meant: (all.length === 1 && all[0]) || null };
}

/** Every word must be somewhere in the object's names. DNs and X500 addresses are searched only for a text that has an =. */
export function search(subjects: readonly Subject[], typed: string): Hits {
  const whole = fold(typed).trim();
  const query = bare(whole);
  const isDn = query.includes("=");
  const parts = query.split(/[\s,;"()]+/).filter(Boolean);
  const words = isDn || parts.length === 0 ? [query || whole] : parts;
  // Findings name people as Ann Lee (alee).
  const account = /\(([^()]+)\)$/.exec(query)?.[1] ?? query;
  const exactly = [...new Set([query, whole, account])].map((name) => NEXT_NAME + name + NEXT_NAME);
  const [exact, others]: [Subject[], Subject[]] = [[], []];
  for (const subject of subjects) {
    const names = isDn ? subject.names + pathsOf(subject) : subject.names;
    if (words.every((word) => names.includes(word)))
      (exactly.some((name) => names.includes(name)) ? exact : others).push(subject);
  }
  const all = workingFirst(exact).concat(workingFirst(others));
  return { subjects: all, meant: (all.length === 1 || exact.length === 1 ? all[0] : null) ?? null };
}
