import type { Operation } from "../directory/operation.js";
import { combineWith } from "../directory/operation.js";
import type { Edit } from "./fixer.js";
import type { Step } from "./planner.js";

/** One value from its first form to its last, with what has touched it on the way. */
export interface NetChange extends Operation {
  causes: { step: Step; edit: Edit }[];
}

export function netChanges(steps: readonly Step[]): NetChange[] {
  const changes: NetChange[] = [];
  for (const step of steps) {
    for (const edit of step.edits) {
      for (const { attribute, from, to } of edit.operations)
        changes.push({ attribute, from, to, causes: [{ step, edit }] });
    }
  }
  return combineWith(changes, (earlier, later) => ({
    ...later,
    from: earlier.from,
    causes: [...earlier.causes, ...later.causes],
  }));
}
