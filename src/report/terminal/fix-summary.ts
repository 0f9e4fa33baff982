import { count, printable } from "../../common/text.js";
import { worstFirst } from "../../result/finding.js";
import type { FixPlan } from "../../result/fix-plan.js";
import type { Result } from "../../result/result.js";
import { fixNotes } from "../summary/fix-notes.js";
import { countSeverities } from "../summary/overview.js";
import { countUnjudged } from "../summary/unjudged.js";
import { severityCounts } from "../summary/wording.js";
import type { Paint } from "./paint.js";
import { joinLines } from "./paint.js";
import { ruleLines } from "./rules.js";

export function fixSummary(result: Result, plan: FixPlan, files: string[], paint: Paint): string {
  const { fixes, after, sharedPrimaries, untrusted, withheld } = plan;
  const unseen = countUnjudged(result).addresses;
  const notes = [
    unseen > 0 &&
      fixes.length > 0 &&
      `The export has no proxyAddresses for ${count(unseen, "object")}, so the proof could not see a clash with those.`,
    sharedPrimaries > 0 &&
      `${count(sharedPrimaries, "shared primary address", "shared primary addresses")}: who keeps one is a person's decision, so none was changed.`,
    untrusted > 0 &&
      `${count(untrusted, "object")} with findings got no change: the export has lost, damaged or only guessed at the DN or a value, or its copies differ or may be somebody else's.`,
    withheld > 0 && `--unsafe-fixes would make changes to ${count(withheld, "object")}, such as to sign-in names.`,
    ...fixNotes(plan),
  ].filter((note) => note !== false);
  return joinLines([
    paint.bold(
      fixes.length > 0
        ? `Changes to ${count(fixes.length, "object")}, proven by a second audit.`
        : "There is nothing to change.",
    ),
    `  Before: ${severityCounts(countSeverities(result.findings))}`,
    `  After:  ${severityCounts(countSeverities(after))}`,
    ...(after.length > 0 ? ["", "Left for a person:", ...ruleLines(worstFirst(after), paint, false)] : []),
    ...(notes.length > 0 ? ["", ...notes.map(printable)] : []),
    "",
    printable(`Changes: ${files[0]}`),
    printable(`Undo:    ${files[1]}`),
  ]);
}
