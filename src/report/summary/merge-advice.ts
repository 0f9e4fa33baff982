import { listOf } from "../../common/text.js";

/** One sentence that names a domain's way out, and ends in what to do instead. */
const INSTEAD = /^(.+?(?:; otherwise|, so) )((?:(?!\. ).)+)\.$/;

/** One cause's advice for one object, with what several findings repeat said once. */
export function mergeAdvice(advice: readonly string[]): string[] {
  if (advice.length < 2) return [...advice];
  const endings = new Map<string, Set<string>>();
  for (const text of advice) {
    const [, opening = text, ending] = INSTEAD.exec(text) ?? [];
    const known = endings.get(opening) ?? new Set();
    endings.set(opening, ending === undefined ? known : known.add(ending));
  }
  return Array.from(endings, ([opening, ends]) => (ends.size > 0 ? `${opening}${listOf([...ends])}.` : opening));
}
