import { countSeverities } from "../result/finding.js";
import type { RunTotals } from "../result/history.js";
import type { Severity } from "../result/rule-description.js";

/** Ten years of nights. */
const MOST_RUNS = 3660;

export function totalsOf(
  run: Pick<RunTotals, "date" | "objects" | "accepted" | "deletions">,
  findings: readonly { severity: Severity }[],
): RunTotals {
  const { date, objects, accepted, deletions } = run;
  const { error, warning, info } = countSeverities(findings);
  return { date, objects, errors: error, warnings: warning, infos: info, accepted, deletions };
}

/** The first run is where the cleanup started, so it is the one after it that makes room. */
export function extendTrend(runs: readonly RunTotals[], latest: RunTotals): RunTotals[] {
  return [...runs, latest].toSpliced(1, Math.max(0, runs.length + 1 - MOST_RUNS));
}
