import { count, formatNumber } from "../../common/text.js";
import type { RunTotals } from "../../result/history.js";

/** Null until there are two runs to compare. */
export function describeTrend(trend: readonly RunTotals[]): string | null {
  const [first, last] = [trend[0], trend.at(-1)];
  if (!first || !last || first === last) return null;
  const move = (name: "errors" | "warnings") =>
    first[name] === last[name]
      ? `${name} are unchanged at ${formatNumber(last[name])}`
      : `${name} are ${last[name] < first[name] ? "down" : "up"} from ${formatNumber(first[name])} to ${formatNumber(last[name])}`;
  return `Findings over ${count(trend.length, "run")} since ${first.date}: ${move("errors")}, and ${move("warnings")}.`;
}
