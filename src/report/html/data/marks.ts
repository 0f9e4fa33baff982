import { parentDn } from "../../../directory/dn.js";
import type { AnnotatedDeletion } from "../../../result/deletion.js";
import type { AnnotatedFinding } from "../../../result/finding.js";
import { domainOfFinding } from "../../../result/finding.js";
import type { Result } from "../../../result/result.js";
import { isFresh } from "../../summary/causes.js";
import { DELETIONS_CAUSE } from "../../summary/deletions.js";
import type { Overview } from "../../summary/overview.js";
import { ouOf } from "../../summary/wording.js";
import type { Mark, PageIndex, Tag } from "./page-data.js";

/** Gives each finding and deletion its mark, and gathers the tags and OUs that the marks refer to. */
export class Marks {
  readonly #marks = new Map<AnnotatedFinding | AnnotatedDeletion, Mark>();
  readonly #tags = new Map<string, [number, Tag]>();
  readonly #ous = new Map<string, [number, PageIndex["ous"][number]]>();

  constructor(result: Result, { actions }: Overview) {
    for (const [cause, { parties }] of actions.entries()) {
      for (const [place, { findings }] of parties.entries()) {
        for (const finding of findings) {
          const { severity, rule, supplier } = finding;
          const tag = {
            cause,
            severity,
            rule: rule.id,
            domain: domainOfFinding(finding),
            fresh: isFresh(finding, result),
          };
          this.#marks.set(finding, [this.#tag(tag), this.#ou(supplier.dn), place]);
        }
      }
    }
    const deleting = actions.findIndex((action) => action.cause === DELETIONS_CAUSE);
    for (const [place, deletion] of result.deletions.entries()) {
      const cause = deletion.object === null ? actions.length : deleting;
      const tag = { cause, severity: deletion.severity, rule: "", domain: "", fresh: isFresh(deletion, result) };
      this.#marks.set(deletion, [this.#tag(tag), this.#ou(deletion.dn), place]);
    }
  }

  of(items: readonly (AnnotatedFinding | AnnotatedDeletion)[]): Mark[] {
    return items.map((item) => this.#marks.get(item)).filter((mark) => mark !== undefined);
  }

  get tables(): Pick<PageIndex, "tags" | "ous"> {
    return {
      tags: Array.from(this.#tags.values(), ([, tag]) => tag),
      ous: Array.from(this.#ous.values(), ([, ou]) => ou),
    };
  }

  #tag(tag: Tag): number {
    const key = Object.values(tag).join();
    const known = this.#tags.get(key) ?? [this.#tags.size, tag];
    this.#tags.set(key, known);
    return known[0];
  }

  #ou(dn: string | null): number {
    const path = ouOf(dn);
    if (dn === null || !path) return -1;
    const known = this.#ous.get(path.toLowerCase());
    if (known) return known[0];
    const container = parentDn(dn);
    const parent = /^\s*dc *=/i.test(container) ? -1 : this.#ou(container);
    const index = this.#ous.size;
    this.#ous.set(path.toLowerCase(), [index, { path, parent }]);
    return index;
  }
}
