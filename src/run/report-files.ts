import { extname } from "node:path";
import { PreflightError } from "../common/error.js";
import type { Writer } from "../io/outputs.js";
import { textWriter } from "../io/outputs.js";
import { holdsPlan } from "../read/plan/holds-plan.js";
import { changesCsv, findingsCsv, objectsCsv } from "../report/csv.js";
import { jsonText } from "../report/json/json.js";
import { deletionsCsv, matchesCsv } from "../report/match-csv.js";
import type { Overview } from "../report/summary/overview.js";
import type { Result } from "../result/result.js";
import type { ResolvedSettings } from "../settings/resolve.js";
import type { Format, Settings } from "../settings/settings.js";
import { FORMATS } from "../settings/settings.js";

type Render = (result: Result, overview: Overview) => Writer;

interface ReportFile<Renderer> {
  /** "-" is standard output. */
  file: string;
  render: Renderer;
}

const RENDERERS: Record<Format, Render> = {
  // exceljs takes longer to load than a small audit takes to run.
  xlsx: (result, overview) => async (out) =>
    (await import("../report/xlsx/workbook.js")).writeWorkbook(result, overview, out),
  csv: (result) => textWriter(objectsCsv(result)),
  json: (result, overview) => textWriter(jsonText(result, overview)),
  html: (result, overview) => async (out) =>
    textWriter((await import("../report/html/page.js")).auditPage(result, overview))(out),
};

/** audit.csv and "findings" give audit.findings.csv. */
export function besideFile(file: string, word: string): string {
  return `${file.slice(0, -extname(file).length)}.${word}${extname(file)}`;
}

export function reportFiles(settings: Settings): ReportFile<Render>[] {
  const { state, tenant = [] } = settings;
  const csv =
    (text: (result: Result) => Iterable<string>): Render =>
    (result) =>
      textWriter(text(result));
  return chooseFiles(settings, RENDERERS, {
    findings: csv(findingsCsv),
    ...(state !== undefined && { changes: csv(changesCsv) }),
    ...(tenant.length > 0 && { matches: csv(matchesCsv) }),
    ...((tenant.length > 0 || state !== undefined) && { deletions: csv(deletionsCsv) }),
  });
}

/** A CSV file has its `companions` beside it. Standard output comes last, as it cannot be taken back if a file fails. */
export function chooseFiles<Renderer>(
  { out = [], format = "json" }: Settings,
  renderers: Record<Format, Renderer>,
  companions: Record<string, Renderer>,
): ReportFile<Renderer>[] {
  const files = [...new Set(out)]
    .filter((file) => file !== "-")
    .flatMap((file) => {
      const known = FORMATS.find((name) => extname(file).toLowerCase() === `.${name}`);
      if (known === undefined) {
        throw new PreflightError(
          "its extension names no format. Use .xlsx, .csv, .json or .html, or - for standard output.",
          { file },
        );
      }
      const beside = Object.entries(known === "csv" ? companions : {});
      return [
        { file, render: renderers[known] },
        ...beside.map(([word, render]) => ({ file: besideFile(file, word), render })),
      ];
    });
  return out.includes("-") ? [...files, { file: "-", render: renderers[format] }] : files;
}

export async function checkNoPlans(paths: readonly string[]): Promise<void> {
  for (const file of paths) {
    if (await holdsPlan(file))
      throw new PreflightError("it holds a plan, which a report would replace. Choose another name.", { file });
  }
}

export function inputFiles(
  { domains, licensed, config }: Settings,
  { exports, tenantFiles }: ResolvedSettings,
): string[] {
  const list = licensed === "all" || licensed === "none" ? undefined : licensed;
  return [...exports, ...tenantFiles, domains, list, config].filter((input) => typeof input === "string");
}
