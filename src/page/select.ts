import type { Filter } from "../report/html/data/filter.js";
import type { Audit, Subject } from "./load.js";
import { isDisabled } from "./load.js";

/** One object under one cause. `findings` are positions in its entry's list. */
export interface Row {
  subject: Subject;
  findings: number[];
  place: number;
}

export interface Group {
  cause: Audit["causes"][number];
  rank: number;
  rows: Row[];
  findings: number;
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
  const groups = causes.map((cause, rank): Group => ({ cause, rank, rows: [], findings: 0 }));
  let [hidden, hiddenInUse] = [0, 0];
  for (const subject of subjects) {
    const isHidden = !!filter.enabled && isDisabled(subject);
    subject.marks.forEach(([tag, ou, place], position) => {
      const group = passes[tag] && (!wanted || within[ou]) && groups[tags[tag]?.cause ?? -1];
      if (!group) return;
      if (isHidden) {
        hidden++;
        if (subject.flags.includes("in-use")) hiddenInUse++;
        return;
      }
      const last = group.rows.at(-1);
      if (last?.subject === subject) last.findings.push(position);
      else group.rows.push({ subject, findings: [position], place });
      group.findings++;
    });
  }
  for (const { rows } of groups) rows.sort((a, b) => a.place - b.place);
  return { groups: groups.filter(({ rows }) => rows.length > 0), hidden, hiddenInUse };
}
