import { extname } from "node:path";
import { PreflightError } from "../common/error.js";
import type { Writer } from "../io/outputs.js";
import { textWriter } from "../io/outputs.js";
import { changesCsv, findingsCsv, objectsCsv } from "../report/csv.js";
import { htmlText } from "../report/html/page.js";
import { jsonText } from "../report/json/json.js";
import { deletionsCsv, matchesCsv } from "../report/match-csv.js";
import type { Overview } from "../report/summary/overview.js";
import type { Result } from "../result/result.js";
import type { ResolvedSettings } from "../settings/resolve.js";
import type { Format, Settings } from "../settings/settings.js";
import { FORMATS } from "../settings/settings.js";

type Render = (result: Result, overview: Overview) => Writer;

export interface ReportFile {
  /** "-" is standard output. */
  file: string;
  render: Render;
}

const RENDERERS: Record<Format, Render> = {
  // exceljs takes longer to load than a small audit takes to run.
  xlsx: (result, overview) => async (out) =>
    (await import("../report/xlsx/workbook.js")).writeWorkbook(result, overview, out),
  csv: (result) => textWriter(objectsCsv(result)),
  json: (result, overview) => textWriter(jsonText(result, overview)),
  html: (result, overview) => textWriter([htmlText(result, overview)]),
};

/** audit.csv and "findings" give audit.findings.csv. */
export function besideFile(file: string, word: string): string {
  return `${file.slice(0, -extname(file).length)}.${word}${extname(file)}`;
}

/** Standard output comes last, as it cannot be taken back if a file fails. */
export function reportFiles({ out = [], format = "json", state, tenant = [] }: Settings): ReportFile[] {
  const files = [...new Set(out)]
    .filter((file) => file !== "-")
    .flatMap((file): ReportFile[] => {
      const known = FORMATS.find((name) => extname(file).toLowerCase() === `.${name}`);
      if (known === undefined) {
        throw new PreflightError(
          "its extension names no format. Use .xlsx, .csv, .json or .html, or - for standard output.",
          { file },
        );
      }
      const own = { file, render: RENDERERS[known] };
      if (known !== "csv") return [own];
      const beside = (word: string, csv: (result: Result) => Iterable<string>): ReportFile => ({
        file: besideFile(file, word),
        render: (result) => textWriter(csv(result)),
      });
      return [
        own,
        beside("findings", findingsCsv),
        ...(state === undefined ? [] : [beside("changes", changesCsv)]),
        ...(tenant.length === 0 ? [] : [beside("matches", matchesCsv)]),
        ...(tenant.length === 0 && state === undefined ? [] : [beside("deletions", deletionsCsv)]),
      ];
    });
  return out.includes("-") ? [...files, { file: "-", render: RENDERERS[format] }] : files;
}

export function inputFiles(
  { domains, licensed, config }: Settings,
  { exports, tenantFiles }: ResolvedSettings,
): string[] {
  const list = licensed === "all" || licensed === "none" ? undefined : licensed;
  return [...exports, ...tenantFiles, domains, list, config].filter((input) => typeof input === "string");
}
