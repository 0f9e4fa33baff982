import type { Filter } from "../report/html/data/filter.js";
import type { Audit, Subject } from "./load.js";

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

/** The findings of these objects that pass the filter, cause by cause. */
export function select({ causes, tags, ous }: Audit, subjects: readonly Subject[], filter: Filter): Group[] {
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
  for (const subject of subjects) {
    if (filter.enabled && subject.disabled) continue;
    subject.marks.forEach(([tag, ou, place], position) => {
      const group = passes[tag] && (!wanted || within[ou]) && groups[tags[tag]?.cause ?? -1];
      if (!group) return;
      const last = group.rows.at(-1);
      if (last?.subject === subject) last.findings.push(position);
      else group.rows.push({ subject, findings: [position], place });
      group.findings++;
    });
  }
  for (const { rows } of groups) rows.sort((a, b) => a.place - b.place);
  return groups.filter(({ rows }) => rows.length > 0);
}
