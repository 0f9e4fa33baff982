import { PreflightError } from "./common/error.js";
import type { ExplainReport, FixReport } from "./report/json/fix-report.js";
import { toReport } from "./report/json/json.js";
import { toExplainReport, toFixReport } from "./report/json/library.js";
import type { Report } from "./report/json/report.js";
import { runAudit } from "./run/audit.js";
import { runExplain } from "./run/explain.js";
import { runFix } from "./run/fix.js";
import { explainOptionsSchema, fixOptionsSchema, optionsSchema, validate } from "./settings/schema.js";
import type { AuditOptions, ExplainOptions, FixOptions } from "./settings/settings.js";

export type { Report, ReportChange, ReportFinding, ReportObject } from "./report/json/report.js";
export type { AuditOptions, ExplainOptions, ExplainReport, FixOptions, FixReport };
export { PreflightError };

/**
 * Runs the audit that the command runs, and returns what its JSON report holds. Files are written only where `out`
 * or `state` names them. Bad input rejects with a PreflightError.
 */
export async function audit(options: AuditOptions): Promise<Report> {
  const { exports = [], ...rest } = validate(optionsSchema, options);
  if (rest.out?.includes("-")) throw new PreflightError("out names files. The report itself is the return value.");
  const { result, overview } = await runAudit({ exports, ...rest });
  return toReport(result, overview);
}

/** Proposes fixes, or proves those of a reviewed `plan`. Files are written only where `out` names them. */
export async function fix(options: FixOptions): Promise<FixReport> {
  const { exports = [], ...rest } = validate(fixOptionsSchema, options);
  const { result, plan, files } = await runFix(rest.out ?? [], { exports, ...rest });
  return toFixReport(result, plan, [...files.plans, ...files.pairs.flatMap(({ changes, undo }) => [changes, undo])]);
}

/** How the cloud values of each object with this UPN, address, account name, DN or GUID come about. */
export async function explain(who: string, options: ExplainOptions): Promise<ExplainReport> {
  if (typeof who !== "string" || who.trim() === "")
    throw new PreflightError('Whom to explain comes first: explain("ann@contoso.com", options).');
  const { exports = [], ...rest } = validate(explainOptionsSchema, options);
  const { result, matches } = await runExplain(who, { exports, ...rest }, {});
  return toExplainReport(result, matches);
}
