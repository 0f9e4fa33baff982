import { PreflightError } from "./common/error.js";
import { toReport } from "./report/json/json.js";
import type { Report } from "./report/json/report.js";
import { runAudit } from "./run/audit.js";
import { optionsSchema, validate } from "./settings/schema.js";
import type { AuditOptions } from "./settings/settings.js";

export type { Report, ReportChange, ReportFinding, ReportObject } from "./report/json/report.js";
export type { AuditOptions };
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
