import type { DirectoryObject } from "../../directory/object.js";
import type { Finding } from "../../result/finding.js";
import { countSeverities } from "../../result/finding.js";
import type { FixPlan } from "../../result/fix-plan.js";
import type { Result } from "../../result/result.js";
import type { TenantObject } from "../../result/tenant-object.js";
import { toPlanItem } from "../plan/items.js";
import { allFixNotes } from "../summary/fix-notes.js";
import { createPaint } from "../terminal/paint.js";
import { lookUp } from "../trace/lookup.js";
import { trace } from "../trace/trace.js";
import type { ExplainReport, FixReport } from "./fix-report.js";
import { toCloudOnly, toFinding, toObject, toSkipped } from "./json.js";

export function toFixReport(result: Result, plan: FixPlan, files: string[]): FixReport {
  const totals = (findings: readonly Finding[]) => {
    const { error, warning, info } = countSeverities(findings);
    return { errors: error, warnings: warning, infos: info };
  };
  return {
    rows: plan.rows.map(toPlanItem),
    before: totals(result.findings),
    after: totals(plan.after),
    notes: allFixNotes(result, plan),
    inputWarnings: result.warnings,
    files,
  };
}

export function toExplainReport(result: Result, objects: readonly (DirectoryObject | TenantObject)[]): ExplainReport {
  const lookup = lookUp(result);
  const matches = objects.map((object) => {
    const [prediction] = "dn" in object ? lookup.predictionsOf(object) : [];
    const [skipped] = "dn" in object ? lookup.skipsOf(object) : [];
    const findings = (prediction && result.findingsOf.get(prediction)) ?? [];
    return {
      dn: "dn" in object ? object.dn : null,
      ...(!("dn" in object) && { cloudOnly: toCloudOnly(object) }),
      object: prediction ? toObject(prediction) : null,
      skipped: skipped ? toSkipped(skipped) : null,
      findings: findings.filter(({ muted }) => muted === null).map(toFinding),
      text: trace(object, lookup, createPaint(false)),
    };
  });
  return { matches, inputWarnings: result.warnings };
}
