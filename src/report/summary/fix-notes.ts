import type { FixPlan } from "../../result/fix-plan.js";

/** What the admin must know before applying the changes. It stands in the change file too. */
export function fixNotes({ suffixes: { unused, inUse } }: FixPlan): string[] {
  return [
    ...unused.map(
      (suffix) =>
        `First register the UPN suffix ${suffix} in the forest: Get-ADForest | Set-ADForest -UPNSuffixes @{Add="${suffix}"}`,
    ),
    ...inUse.map(
      (suffix) => `The UPN suffix ${suffix} must be registered in the forest. Other UPNs have it, so it probably is.`,
    ),
  ];
}
