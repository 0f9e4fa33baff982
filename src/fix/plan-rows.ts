import type { CheckedDirectory } from "../check/checked-directory.js";
import { NONE } from "../common/collections.js";
import type { Finding } from "../result/finding.js";
import type { PlanRow } from "../result/fix-plan.js";
import { REMOVE_ALIASES } from "../result/fix-plan.js";
import type { Edit } from "./fixer.js";
import type { NetChange } from "./net-changes.js";
import { netChanges } from "./net-changes.js";
import type { Step, Steps } from "./planner.js";
import { sealOf } from "./seal.js";

/** For each object in turn: the changes that are made, those that --unsafe-fixes would add, and each choice. */
export function planRows(
  { predictions, findingsOf }: CheckedDirectory,
  steps: Steps,
  choices: Steps,
  unsafe: boolean,
): PlanRow[] {
  const rows: PlanRow[] = [];
  const numbers = new Map<Edit | undefined, number>();
  for (const position of Int32Array.from(new Set([...steps.keys(), ...choices.keys()])).sort()) {
    const prediction = predictions[position];
    if (!prediction) continue;
    const { object } = prediction;
    const add = (earlier: readonly Step[], own: readonly Step[], apply: boolean) => {
      for (const change of own.length > 0 ? netChanges([...earlier, ...own]) : NONE) {
        const last = change.causes.at(-1);
        if (!last || !own.includes(last.step)) continue;
        if (!numbers.has(last.edit)) numbers.set(last.edit, numbers.size + 1);
        const seal = sealOf({ object, ...change }, findingsOf.get(prediction) ?? NONE);
        rows.push({ object, apply, seal, change: numbers.get(last.edit) ?? 0, ...describe(change) });
      }
    };
    const all = steps.get(position) ?? NONE;
    const made = all.filter(({ tier }) => unsafe || tier !== "unsafe");
    add(NONE, made, true);
    add(made, all.slice(made.length), false);
    for (const choice of choices.get(position) ?? NONE) add(all, [choice], false);
  }
  return rows;
}

function describe({ attribute, from, to, causes }: NetChange): Omit<PlanRow, "object" | "apply" | "change" | "seal"> {
  const last = causes.slice(-1);
  // A choice that replaces a single value owes nothing to the fix before it.
  const telling = attribute !== "proxyAddresses" && last[0]?.step.tier === "choice" ? last : causes;
  const unique = <Item>(items: Item[]) => [...new Set(items)];
  return {
    attribute,
    from,
    to,
    safe: causes.every(({ step }) => step.tier === "safe"),
    choice: causes.some(({ step }) => step.tier === "choice"),
    why: telling.map(({ edit: { why } }) => `${why.charAt(0).toUpperCase()}${why.slice(1)}.`).join(" "),
    rules: unique(causes.flatMap(({ step }) => rulesOf(step))),
    others: unique(causes.flatMap(({ edit }) => edit.others?.map(({ object }) => object) ?? [])),
  };
}

function rulesOf({ fixer, findings }: Step): string[] {
  const isAim = ({ rule }: Finding) => fixer.rules.some((id) => id === rule.id);
  return fixer.tier === "requested" ? [REMOVE_ALIASES] : findings.filter(isAim).map(({ rule }) => rule.id);
}
