import { accessSync, constants, statSync } from "node:fs";
import { fileError, PreflightError } from "../common/error.js";
import { quote } from "../common/text.js";
import { signInAttribute } from "../directory/attributes.js";
import { looksLikeDn } from "../directory/dn.js";
import type { Tenant } from "../directory/tenant.js";
import type { Input } from "../read/input/input.js";
import { inputName } from "../read/input/input.js";
import { checkEncoding } from "../read/input/unicode.js";
import { readLicenceList } from "../read/lists/licence-list.js";
import { readDomainName, readTenant } from "../read/lists/read-tenant.js";
import type { ReadOptions } from "../read/read-export.js";
import type { InputWarning } from "../result/input-warning.js";
import type { Model } from "../result/model.js";
import type { OuScope } from "../result/skipped.js";
import type { Settings } from "./settings.js";

/** All that can be checked and read before the exports are. */
export interface ResolvedSettings {
  model: Model;
  licenceList: string | null;
  ous: OuScope;
  reading: ReadOptions;
  suffixes: Map<string, string>;
  warnings: InputWarning[];
  /** Unknown where an export is not a file. */
  exportBytes: number | undefined;
}

export async function resolveSettings(settings: Settings): Promise<ResolvedSettings> {
  const { exports, encoding, alternateId, licensed = "all", nicknameOrder = "smtp-first" } = settings;
  if (exports.length === 0) {
    throw new PreflightError(
      "No export is named. Give an LDIF, CSV or XLSX file; docs/exporting.md shows how to make one.",
    );
  }
  checkStateOptions(settings);
  if (encoding !== undefined) checkEncoding(encoding);
  if (alternateId !== undefined && !/^[A-Za-z][\w-]*$/.test(alternateId)) {
    throw new PreflightError(`--alternate-id ${quote(alternateId)} is not the name of an attribute, such as mail.`);
  }
  const signIn = signInAttribute(alternateId);
  const delimiter = readDelimiter(settings.delimiter);
  const ous = {
    include: checkOus("--include-ou", settings.includeOu),
    exclude: checkOus("--exclude-ou", settings.excludeOu),
  };
  const exportBytes = exports.reduce((sum, input) => sum + sizeOf(input), 0);
  const { tenant, warnings } = await readTenant({ ...settings, verified: splitDomains(settings.verified) });
  const everyoneAlike = licensed === "all" || licensed === "none";
  return {
    model: {
      tenant,
      licensed: everyoneAlike ? licensed : await readLicenceList(licensed),
      signIn,
      nicknameOrder,
      laterSync: null,
    },
    licenceList: everyoneAlike ? null : inputName(licensed),
    ous,
    reading: { signIn, encoding, delimiter, columns: settings.column, skipBadRecords: settings.skipBadRecords },
    suffixes: readSuffixes(settings.mapSuffix ?? {}, tenant),
    warnings,
    exportBytes: exportBytes || undefined,
  };
}

function checkStateOptions({ state, synced, dryRun, failOnNew }: Settings): void {
  const needy =
    (synced && "--synced") || (dryRun && "--dry-run") || (failOnNew && failOnNew !== "never" && "--fail-on-new");
  if (needy && state === undefined) {
    throw new PreflightError(`${needy} needs the last run to compare with. Pass --state FILE too.`);
  }
}

function splitDomains(lists: string[] = []): string[] {
  return lists.flatMap((list) => list.split(/[\s,;]+/)).filter(Boolean);
}

function readDelimiter(given: string | undefined): string | undefined {
  if (given === undefined) return undefined;
  if (/^(?:tab|\\t|`t)$/i.test(given)) return "\t";
  if (/^[\t !#-/:-@[-`{-~]$/.test(given)) return given;
  throw new PreflightError(
    `--delimiter ${quote(given)} is not one punctuation mark. Use one such as ; or the word tab.`,
  );
}

export function checkOus(flag: string, dns: string[] = []): string[] {
  const wrong = dns.find((dn) => !looksLikeDn(dn.trim()));
  if (wrong === undefined) return dns.map((dn) => dn.trim());
  throw new PreflightError(`${flag} ${quote(wrong)} is not a DN. Write it in full, as "OU=Staff,DC=corp,DC=test".`);
}

/** NaN where the size cannot be known. Fails where the file cannot be read. */
function sizeOf(input: Input): number {
  if (typeof input !== "string") return Number.NaN;
  try {
    accessSync(input, constants.R_OK);
    const stats = statSync(input);
    if (stats.isDirectory()) throw new PreflightError("it is a folder. Name the export files in it.", { file: input });
    return stats.isFile() ? stats.size : Number.NaN;
  } catch (error) {
    throw fileError(error, "read", input);
  }
}

function readSuffixes(pairs: Record<string, string>, tenant: Tenant): Map<string, string> {
  return new Map(
    Object.entries(pairs).map(([from, to]) => {
      const suffix = readDomainName(to, "--map-suffix");
      if (tenant.verified.has(suffix)) return [from.trim().replace(/^@/, "").toLowerCase(), suffix];
      throw new PreflightError(`--map-suffix ${from}=${to}: ${suffix} is not a verified domain. Map to one that is.`);
    }),
  );
}
