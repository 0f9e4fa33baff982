import type { Verdict } from "./circle-audit.js";
import { isRefused } from "./circle-audit.js";
import type { Batch, Draft, Judge } from "./draft.js";
import { withoutUnfounded } from "./draft.js";
import { worseOffInAnotherOrder } from "./other-orders.js";
import type { WorkingCopy } from "./working-copy.js";

/** A circle whose drafts are still not settled after this many audits goes without the rest of them. */
export const MOST_ROUNDS = 40;

/** So few that they stay in the processor's cache while every rule passes over them. */
const CIRCLES_AT_ONCE = 128;

interface Trial {
  members: readonly number[];
  /** The drafts in batches. The last batch is the one on trial. */
  batches: Draft[][];
}

/** Audits the drafts together with every object that they could affect, and keeps those that the judge allows. */
export function proveInCircles(copy: WorkingCopy, circles: readonly number[][], drafts: Batch, judge: Judge): void {
  const kept = new Set<number>();
  const isKept = (position: number) => kept.has(position);
  for (let start = 0; start < circles.length; start += CIRCLES_AT_ONCE) {
    let trials = circles.slice(start, start + CIRCLES_AT_ONCE).map((members): Trial => {
      const own = members.map((position) => drafts.get(position)).filter((draft) => draft !== undefined);
      return { members, batches: [own] };
    });
    for (let round = 0; round < MOST_ROUNDS && trials.length > 0; round++) {
      const batch = withoutUnfounded(
        trials.flatMap(({ batches }) => batches.pop() ?? []),
        isKept,
      );
      const audited = auditEach(copy, trials, batch).map(([{ batches }, verdicts]) => ({
        batches,
        verdicts,
        refused: verdicts.filter((verdict) => isRefused(verdict, judge)),
      }));
      const passed = audited.filter(({ refused }) => refused.length === 0).map(({ verdicts }) => verdicts);
      const worse = worseOffInAnotherOrder(passed, copy.checked);
      for (const { batches, verdicts, refused } of audited) {
        const own = verdicts.map(({ draft }) => draft).filter((draft) => draft !== undefined);
        if (worse.size > 0) refused.push(...verdicts.filter((verdict) => worse.has(verdict)));
        if (refused.length > 0) batches.push(...nextBatches(own, refused));
        else if (own.length > 0) {
          copy.keep(verdicts, judge);
          for (const { position } of own) kept.add(position);
        }
      }
      trials = trials.filter(({ batches }) => batches.length > 0);
    }
  }
}

function nextBatches(batch: Draft[], refused: readonly Verdict[]): Draft[][] {
  const blameless = batch.filter((draft) => !refused.some((verdict) => verdict.draft === draft));
  if (blameless.length < batch.length) return blameless.length > 0 ? [blameless] : [];
  // A bystander is worse off, so halving finds whose draft is to blame.
  return batch.length > 1 ? [batch.slice(batch.length >> 1), batch.slice(0, batch.length >> 1)] : [];
}

/** Many circles at once: they cannot affect each other, and an audit has a cost even for one object. */
export function auditEach<Circle extends { members: readonly number[] }>(
  copy: WorkingCopy,
  circles: readonly Circle[],
  batch: Batch,
): [Circle, Verdict[]][] {
  const everybody: number[] = [];
  for (const { members } of circles) everybody.push(...members);
  const verdicts = copy.audit(everybody, batch);
  let end = 0;
  return circles.map((circle) => {
    end += circle.members.length;
    return [circle, verdicts.slice(end - circle.members.length, end)];
  });
}
