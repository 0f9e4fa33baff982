import { closeSync, openSync, readdirSync, readSync } from "node:fs";
import { basename, dirname, extname, resolve } from "node:path";
import { groupBy } from "../common/collections.js";
import { PreflightError } from "../common/error.js";
import type { Outputs, Writer } from "../io/outputs.js";
import { textWriter } from "../io/outputs.js";
import { checkDistinct } from "../io/paths.js";
import { changeFile, domainMark, refusableUndos, undoFile } from "../report/change-file.js";
import { planCsv } from "../report/plan/plan-csv.js";
import { fixScript, SCRIPT_MARK } from "../report/powershell/fix-script.js";
import { allFixNotes, fixNotes } from "../report/summary/fix-notes.js";
import type { FixFiles, FixPlan, GuardedPlan } from "../result/fix-plan.js";
import { domainOfFix } from "../result/fix-plan.js";
import type { Result } from "../result/result.js";
import { keepEarlierFiles } from "./earlier-files.js";
import { besideFile } from "./report-files.js";

type Pair = FixFiles["pairs"][number];

/** The files of one run of `fix`: plans, scripts, and change files with their undos. */
export class FixOutputs {
  readonly #plans: string[];
  readonly #scripts: string[];
  readonly #wholes: string[];

  constructor(out: readonly string[]) {
    const files = [...new Set(out)];
    this.#plans = files.filter((file) => /[^\\/]\.(?:xlsx|csv)$/i.test(file));
    this.#scripts = files.filter((file) => /[^\\/]\.ps1$/i.test(file));
    this.#wholes = files.filter((file) => /[^\\/]\.(?:ldif|ldf)$/i.test(file));
    this.#scripts.forEach(checkIsOurs);
    const file = files.find((name) => ![...this.#singles, ...this.#wholes].includes(name));
    if (file === undefined) return;
    throw new PreflightError(
      "its extension must be .ldif or .ldf for a change file, .ps1 for a PowerShell script, or .xlsx or .csv for a plan to review. Pass --out plan.xlsx.",
      { file },
    );
  }

  get hasScripts(): boolean {
    return this.#scripts.length > 0;
  }

  get #singles(): string[] {
    return [...this.#plans, ...this.#scripts];
  }

  /** Those whose names are known before the export is read. */
  get names(): string[] {
    return [...this.#singles, ...this.#wholes.flatMap((file) => filesOf(pairOf(file, null)))];
  }

  async write(result: Result, plan: GuardedPlan, inputs: readonly string[], outputs: Outputs): Promise<FixFiles> {
    const byDomain = groupBy(plan.fixes, domainOfFix);
    const domains = [...byDomain.keys()].sort();
    const partsOf = (file: string) => (domains.length > 1 ? domains.map((domain) => pairOf(file, domain)) : []);
    const parts = this.#wholes.flatMap(partsOf).flatMap(filesOf);
    checkDistinct([...this.names, ...parts], inputs);
    for (const file of parts) outputs.reserve(file);
    const pairs = this.#wholes.flatMap((file) => [pairOf(file, null), ...partsOf(file)]);
    const [notes, refusable] = [fixNotes(plan, result.model, "ldif"), refusableUndos(plan.fixes)];
    for (const { changes, undo, domain } of pairs) {
      const fixes = domain === null ? plan.fixes : (byDomain.get(domain) ?? []);
      await outputs.write(changes, textWriter(changeFile(fixes, notes, domain)));
      await outputs.write(undo, textWriter(undoFile(fixes, refusable, domain)));
    }
    for (const file of this.#scripts) await outputs.write(file, textWriter(fixScript(result, plan)));
    for (const file of this.#plans) await outputs.write(file, planWriter(file, result, plan));
    // Another domain's pair from an earlier run would pass for one of this run's.
    const sets = this.#wholes.map((file) => {
      const earlier = earlierParts(file).filter((part) => !inputs.some((input) => resolve(input) === resolve(part)));
      return [...new Set([...[pairOf(file, null), ...partsOf(file)].flatMap(filesOf), ...earlier])];
    });
    const earlier = await keepEarlierFiles([...sets, ...this.#singles.map((file) => [file])], outputs);
    return { plans: this.#plans, scripts: this.#scripts, pairs, earlier };
  }
}

/** Whoever next ran it by its old name, as a schedule may run an export, would change the directory. */
function checkIsOurs(file: string): void {
  if (headOf(file, 512)?.includes(SCRIPT_MARK) !== false) return;
  throw new PreflightError("it is another script, which fix will not replace. Choose another name.", { file });
}

/** The undo goes first, so that there are never changes without one. */
function filesOf({ changes, undo }: Pair): string[] {
  return [undo, changes];
}

function safeName(domain: string): string {
  return domain.replace(/[^\p{L}\d.-]/gu, "_").slice(0, 100) || "no-domain";
}

function pairOf(whole: string, domain: string | null): Pair {
  const changes = domain === null ? whole : besideFile(whole, safeName(domain));
  return { changes, undo: besideFile(changes, "undo"), domain };
}

function planWriter(file: string, result: Result, plan: FixPlan): Writer {
  if (extname(file).toLowerCase() === ".csv") return textWriter(planCsv(plan));
  return async (out) =>
    (await import("../report/plan/plan-workbook.js")).writePlanWorkbook(plan, allFixNotes(result, plan), out);
}

/** Known by name and first line together, so that fixes.round2.ldif is not taken for one. */
function earlierParts(whole: string): string[] {
  const extension = extname(whole);
  const start = `${basename(whole, extension)}.`;
  return readdirSync(dirname(whole), { withFileTypes: true })
    .flatMap((entry) => (entry.isFile() ? entry.name : []))
    .filter((name) => name.startsWith(start) && name.endsWith(extension))
    .map((name) => name.slice(start.length, -extension.length))
    .filter((middle) => startsWith(besideFile(whole, middle), domainMark(middle.replace(/\.undo$/, ""))))
    .map((middle) => besideFile(whole, middle));
}

function startsWith(file: string, text: string): boolean {
  return headOf(file, text.length) === text;
}

function headOf(file: string, length: number): string | undefined {
  let descriptor: number | undefined;
  try {
    const head = Buffer.alloc(length);
    descriptor = openSync(file, "r");
    return head.toString("latin1", 0, readSync(descriptor, head)) || undefined;
  } catch {
    // What cannot be read is left where it is.
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
