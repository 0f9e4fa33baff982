import { assembleCloudObjects } from "../assemble/cloud-objects.js";
import { checkAgainstDomains } from "../assemble/tenant-domains.js";
import { warnOfTenantGaps } from "../assemble/tenant-warnings.js";
import { PreflightError } from "../common/error.js";
import { listOf } from "../common/text.js";
import type { Tenant } from "../directory/tenant.js";
import type { Input } from "../read/input/input.js";
import { inputName } from "../read/input/input.js";
import type { DomainSettings } from "../read/lists/read-domains.js";
import { readDomains } from "../read/lists/read-domains.js";
import type { ExportLog } from "../read/records/export-log.js";
import type { TenantReadOptions } from "../read/tenant/read-tenant-file.js";
import { readTenantFile } from "../read/tenant/read-tenant-file.js";
import { TenantRecords } from "../read/tenant/tenant-records.js";
import type { Cloud } from "../result/cloud.js";
import { createCloud, DEFAULT_FEATURES } from "../result/cloud.js";
import type { InputWarning } from "../result/input-warning.js";

/** The tenant's domains and, where there are exports of it, its objects. */
export async function loadTenant(
  inputs: readonly Input[],
  settings: DomainSettings,
  options: TenantReadOptions,
): Promise<{ tenant: Tenant; cloud: Cloud | null; warnings: InputWarning[] }> {
  if (inputs.length === 0) return { ...(await readDomains(settings)), cloud: null };
  const records = new TenantRecords();
  const logs: ExportLog[] = [];
  for (const input of inputs) logs.push(...(await readTenantFile(input, options, records)));
  records.finish();
  const files = inputs.map(inputName);
  const file = listOf(files);
  const { sections, tables } = records;
  if (tables.length === 0 && !(["users", "groups", "contacts"] as const).some((name) => sections.has(name))) {
    const advice = sections.has("domains") ? "For a list of domains alone, use --domains." : "Export them too.";
    throw new PreflightError(`it has no list of users, groups or contacts. ${advice} See docs/tenant.md.`, { file });
  }
  const { tenant, warnings } = await readDomains(settings, { file, domains: records.domains });
  const objects = assembleCloudObjects(records, tenant.initialDomain);
  const { deletionShare, ...flags } = records.features;
  const features = { ...DEFAULT_FEATURES, ...flags };
  if (deletionShare !== undefined)
    features.deletionThreshold = Math.floor(deletionShare * objects.filter(({ synced }) => synced).length);
  return {
    tenant,
    cloud: createCloud({ files, objects, features, federatedDomains: records.federatedDomains }),
    warnings: [
      ...warnings,
      ...logs.flatMap((log) => log.warnings),
      ...checkAgainstDomains(tables, tenant),
      ...warnOfTenantGaps(records, objects),
    ],
  };
}
