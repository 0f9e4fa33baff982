import type { ObjectFix } from "../result/fix-plan.js";
import { domainOfFix, upnHandovers } from "../result/fix-plan.js";

/** A directory refuses a UPN that is still another's, so whoever gives one up goes before whoever takes it. */
export function inApplyingOrder(fixes: ObjectFix[]): ObjectFix[] {
  const takers = upnHandovers(fixes);
  const depths = new Map<ObjectFix, number>();
  for (const fix of fixes) {
    const chain = new Set<ObjectFix>();
    let next: ObjectFix | undefined = fix;
    for (; next && !depths.has(next) && !chain.has(next); next = takers.get(next)) chain.add(next);
    let depth = (next && depths.get(next)) ?? 0;
    for (const link of [...chain].reverse()) depths.set(link, ++depth);
  }
  // One that waits for another domain may be rejected, and then holds up the fewest if it is last.
  const waiting = new Set(
    [...takers].flatMap(([giver, taker]) => (domainOfFix(giver) === domainOfFix(taker) ? [] : taker)),
  );
  const waits = (fix: ObjectFix) => Number(waiting.has(fix));
  return fixes.sort(
    (a, b) => (depths.get(b) ?? 0) - (depths.get(a) ?? 0) || waits(a) - waits(b) || a.before.line - b.before.line,
  );
}
