import type { Filter } from "../report/html/data/filter.js";
import type { Entry, EntryFinding, Mark } from "../report/html/data/page-data.js";
import type { Audit, Subject } from "./load.js";
import { isDisabled } from "./load.js";

export interface Group {
  cause: Audit["causes"][number];
  rank: number;
  /** Each once, in their order. */
  parties: Subject[];
  findings: number;
  /** Those of a party's findings that belong here. */
  pick(subject: Subject, entry: Entry): EntryFinding[];
}

export interface Selection {
  groups: Group[];
  /** The findings that only the filter for enabled accounts keeps out, and those of them that matter all the same. */
  hidden: number;
  hiddenInUse: number;
}

/** The findings of these objects that pass the filter, cause by cause. */
export function select({ causes, tags, ous }: Audit, subjects: readonly Subject[], filter: Filter): Selection {
  const passes = tags.map(
    ({ cause, rule, domain, severity, fresh }) =>
      (!filter.cause || filter.cause === causes[cause]?.id) &&
      (!filter.rule || filter.rule === rule) &&
      (!filter.domain || filter.domain === domain) &&
      (!filter.severity || filter.severity === severity) &&
      (!filter.status || fresh),
  );
  const wanted = filter.ou?.toLowerCase();
  const within: boolean[] = [];
  for (const { path, parent } of ous)
    within.push(path.toLowerCase() === wanted || (filter.sub !== "no" && within[parent] === true));
  /** The cause under which a finding is listed, or -1. */
  const causeOf = (mark: Mark) => (passes[mark[0]] && (!wanted || within[mark[1]]) ? (tags[mark[0]]?.cause ?? -1) : -1);
  const groups = causes.map(
    (cause, rank): Group => ({
      cause,
      rank,
      // Each goes straight to its place, as sorting them on every keystroke would be felt.
      parties: new Array(cause.parties),
      findings: 0,
      pick: ({ marks }, { findings }) => findings.filter((_, i) => marks[i] && causeOf(marks[i]) === rank),
    }),
  );
  let [hidden, hiddenInUse] = [0, 0];
  for (const subject of subjects) {
    const isHidden = !!filter.enabled && isDisabled(subject);
    for (const mark of subject.marks) {
      const rank = causeOf(mark);
      const group = rank >= 0 && groups[rank];
      if (!group) continue;
      if (isHidden) {
        hidden++;
        if (subject.flags.includes("in-use")) hiddenInUse++;
      } else {
        group.parties[mark[2]] = subject;
        group.findings++;
      }
    }
  }
  const filled = groups.filter(({ findings }) => findings > 0);
  return { groups: filled.map((group) => ({ ...group, parties: group.parties.filter(Boolean) })), hidden, hiddenInUse };
}
