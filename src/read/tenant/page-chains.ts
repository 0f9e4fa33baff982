import type { Place } from "../../common/error.js";
import { PreflightError } from "../../common/error.js";
import type { Section } from "./properties.js";

export interface Page extends Place {
  section: Section | null;
  /** Its @odata.context, which is the same on every page of one list. */
  context: string | null;
  /** It has a nextLink. */
  goesOn: boolean;
}

/** Refuses a list that has no last page. Files may come in any order, so one that is missing from the middle is unseen. */
export function checkListsEnd(pages: readonly Page[]): void {
  const ended = new Map<Page["section"], Set<Page["context"]>>();
  for (const { section, context, goesOn } of pages) {
    if (!goesOn) ended.set(section, (ended.get(section) ?? new Set<Page["context"]>()).add(context));
  }
  const ends = ({ section, context }: Page) => {
    const contexts = ended.get(section);
    return contexts !== undefined && (context === null || contexts.has(null) || contexts.has(context));
  };
  const cut = pages.findLast((page) => page.goesOn && !ends(page));
  if (!cut) return;
  throw new PreflightError(
    `the ${cut.section === null ? "list is" : `${cut.section} are`} cut off: this page has a nextLink, and no last page follows. Give each page its own --tenant, or a pattern in quotes; or export with a command from docs/tenant.md.`,
    cut,
  );
}
