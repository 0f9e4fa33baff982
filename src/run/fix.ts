import { ruleById } from "../check/rule-list.js";
import { PreflightError } from "../common/error.js";
import { planFixes } from "../fix/plan-fixes.js";
import { Outputs, textWriter } from "../io/outputs.js";
import { checkDistinct } from "../io/paths.js";
import { changeFile, undoFile } from "../report/change-file.js";
import { fixNotes } from "../report/summary/fix-notes.js";
import type { FixPlan } from "../result/fix-plan.js";
import type { Result } from "../result/result.js";
import { ouFilter } from "../scope/ou-filter.js";
import { checkOus, resolveSettings } from "../settings/resolve.js";
import type { Settings } from "../settings/settings.js";
import { unusedFixRules } from "../settings/unused.js";
import type { Host } from "./host.js";
import { besideFile, inputFiles } from "./report-files.js";
import { openState, runStages } from "./stages.js";
import { toResult } from "./to-result.js";

export interface Fix {
  result: Result;
  plan: FixPlan;
  files: [changes: string, undo: string];
}

/** Writes the change file and its undo. The state, if there is one, is only read. */
export async function runFix(file: string, settings: Settings, host: Host): Promise<Fix> {
  if (!/[^\\/]\.(?:ldif|ldf)$/i.test(file)) {
    throw new PreflightError("a change file's extension must be .ldif or .ldf. Pass --out fixes.ldif.", { file });
  }
  const undo = besideFile(file, "undo");
  const ruleIds =
    settings.fixRule?.flatMap((list) => list.split(/[\s,]+/).filter(Boolean)).map((id) => ruleById(id).id) ?? [];
  const ous = checkOus("--fix-ou", settings.fixOu);
  const resolved = await resolveSettings(settings);
  checkDistinct(
    [file, undo],
    [...inputFiles(settings, resolved), ...(settings.state === undefined ? [] : [settings.state])],
  );
  const header = await openState(settings, resolved);
  return Outputs.during(host, async (outputs) => {
    // The undo goes first, so that there are never changes without one.
    outputs.reserve(undo);
    outputs.reserve(file);
    const stages = await runStages(settings, resolved, header, host);
    host.progress?.("Proving fixes");
    const mayEdit = ouFilter({ include: stages.binder.ous("--fix-ou", ous), exclude: [] });
    const limits = { suffixes: resolved.suffixes, rules: ruleIds.length ? new Set(ruleIds) : undefined, mayEdit };
    const plan = planFixes(stages.checked, limits, settings.unsafeFixes ?? false);
    const audited = toResult(stages, settings, resolved);
    const result = { ...audited, warnings: [...audited.warnings, ...unusedFixRules(ruleIds, stages.checked)] };
    await outputs.write(file, textWriter(changeFile(plan.fixes, fixNotes(plan))));
    await outputs.write(undo, textWriter(undoFile(plan.fixes)));
    await outputs.commit();
    return { result, plan, files: [file, undo] };
  });
}
