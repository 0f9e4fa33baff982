import { join } from "node:path";
import { PreflightError } from "../common/error.js";
import { count, printable } from "../common/text.js";
import type { Input } from "../read/input/input.js";
import { auditSummary } from "../report/terminal/audit-summary.js";
import type { Paint } from "../report/terminal/paint.js";
import { createPaint } from "../report/terminal/paint.js";
import type { Result } from "../result/result.js";
import type { Severity } from "../result/rule-description.js";
import { isWorse } from "../result/rule-description.js";
import { runAudit } from "../run/audit.js";
import { fileTime } from "../run/clock.js";
import type { Host } from "../run/host.js";
import type { Settings } from "../settings/settings.js";
import { describeFailure } from "./failure.js";
import type { Exit, Job } from "./messages.js";

const MOST_WARNINGS = 20;
const MOST_TRACES = 5;

export async function runJob(job: Job, stdin: Input, host: Host): Promise<Exit> {
  try {
    const settings = await settingsOf(job, stdin);
    return await runCommand(job, settings, settings.quiet ? { ...host, progress: undefined } : host);
  } catch (error) {
    return { exitCode: 2, stderr: describeFailure(error) };
  }
}

/** Flags win over the config file. Of the two maps, a flag replaces only the entries that it names. */
async function settingsOf({ flags }: Job, stdin: Input): Promise<Settings> {
  const config =
    flags.config === undefined ? {} : await (await import("../settings/config-file.js")).readConfig(flags.config);
  const exports = flags.exports.length > 0 ? flags.exports : (config.exports ?? []);
  const tenant = (flags.tenant ?? config.tenant) || [];
  if ([...exports, ...tenant].filter((input) => input === "-").length > 1) {
    throw new PreflightError("Standard input can be read only once. Give - once, and name the other exports.");
  }
  return {
    ...config,
    ...flags,
    exports: exports.map((input) => (input === "-" ? stdin : input)),
    tenant: tenant.map((input) => (input === "-" ? stdin : input)),
    plan: (flags.plan ?? config.plan) || undefined,
    excludeOu: (flags.excludeOu ?? config.excludeOu) || undefined,
    includeGroup: (flags.includeGroup ?? config.includeGroup) || undefined,
    licensedGroup: (flags.licensedGroup ?? config.licensedGroup) || undefined,
    syncFilter: flags.syncFilter === false ? undefined : (flags.syncFilter ?? config.syncFilter),
    column: { ...config.column, ...flags.column },
    mapSuffix: { ...config.mapSuffix, ...flags.mapSuffix },
  };
}

/** An audit does not wait for the other commands' modules to load. */
async function runCommand(job: Job, settings: Settings, host: Host): Promise<Exit> {
  const paint = createPaint(job.terminal.stderrColour);
  const exit = (result: Pick<Result, "warnings">, summary: () => string, exitCode = 0) => ({
    exitCode,
    stderr: describeWarnings(result, paint) + (settings.quiet ? "" : summary()),
  });
  if (job.command === "fix") {
    const { runFix } = await import("../run/fix.js");
    const { fixSummary } = await import("../report/terminal/fix-summary.js");
    const { result, plan, files } = await runFix(job.out, settings, host);
    return exit(result, () => fixSummary(result, plan, files, paint));
  }
  if (job.command === "explain") {
    const { runExplain } = await import("../run/explain.js");
    const { lookUp } = await import("../report/trace/lookup.js");
    const { trace } = await import("../report/trace/trace.js");
    const { result, matches } = await runExplain(job.who, settings, host);
    const lookup = lookUp(result);
    const traces = matches
      .slice(0, MOST_TRACES)
      .map((object) => trace(object, lookup, createPaint(job.terminal.stdoutColour)));
    if (matches.length > MOST_TRACES) {
      traces.push(
        `The name also matches ${count(matches.length - MOST_TRACES, "other object")}. Give a DN to see one.\n`,
      );
    }
    await host.stdout?.(Buffer.from(traces.join("\n")));
    return exit(result, () => "");
  }
  if (job.command === "verify") {
    const { runVerify } = await import("../run/verify.js");
    const { verifySummary } = await import("../report/verify/terminal.js");
    // The config's `out` is the audit's alone.
    const out = chooseOutputs({ ...settings, out: job.flags.out }, job, "entra-preflight-verify");
    const { verification, files } = await runVerify({ ...settings, out }, host);
    return exit(verification, () => verifySummary(verification, files, paint));
  }
  const out = chooseOutputs(settings, job, "entra-preflight");
  const { result, overview, files } = await runAudit({ ...settings, out }, host);
  const alarms = [...result.findings, ...result.deletions];
  const fails =
    meets(alarms, settings.failOn) ||
    meets(
      alarms.filter(({ status }) => status === "new"),
      settings.failOnNew,
    );
  const dryRun = settings.dryRun ? "The state was not updated (--dry-run).\n" : "";
  return exit(result, () => auditSummary(result, overview, files, paint) + dryRun, fails ? 1 : 0);
}

function chooseOutputs({ out = [], format }: Settings, { flags, terminal }: Job, name: string): string[] {
  if (out.includes("-") && format === "xlsx" && terminal.stdoutIsTty) {
    throw new PreflightError("A workbook cannot be shown on the terminal. Pass --out report.xlsx.");
  }
  if (flags.format !== undefined && out.length === 0) {
    throw new PreflightError(`--format is for standard output. Add --out -, or pass --out report.${flags.format}.`);
  }
  return out.length > 0 ? out : [join("reports", `${name}-${fileTime(new Date())}.xlsx`)];
}

function meets(findings: readonly { severity: Severity }[], level: Settings["failOn"]): boolean {
  if (level === undefined || level === "never") return false;
  return findings.some(({ severity }) => !isWorse(level, severity));
}

function describeWarnings({ warnings }: Pick<Result, "warnings">, paint: Paint): string {
  const messages = warnings.slice(0, MOST_WARNINGS).map(({ message }) => printable(message));
  if (warnings.length > MOST_WARNINGS)
    messages.push(`and ${count(warnings.length - MOST_WARNINGS, "more warning")}; a report lists them all.`);
  return messages.map((message) => `${paint.severity("warning", "warning:")} ${message}\n`).join("");
}
