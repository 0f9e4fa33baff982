import { PreflightError } from "../../common/error.js";
import { NotAnExport } from "../input/foreign-formats.js";

const CLOUD_JSON =
  /"(?:@odata\.context|onPremisesSyncEnabled|onPremisesImmutableId|DirSyncEnabled|deletedUsers|userType)"\s*:|"(?:id|ObjectId)"\s*:\s*"[0-9a-f-]{36}".*"userPrincipalName"|^\s*\{\s*"(?:domains|users)"\s*:/is;

export function isTenantJson(head: string): boolean {
  return /^\s*[[{]/.test(head) && CLOUD_JSON.test(head.slice(0, 16_384)) && /@\w[\w.-]*"|"users"/.test(head);
}

export function tenantAsDirectory(file: string): NotAnExport {
  return new NotAnExport(
    "it is an export of a tenant, not of Active Directory",
    `Name the Active Directory export first, and then --tenant ${file}`,
    file,
  );
}

export function directoryAsTenant(file: string): PreflightError {
  return new PreflightError(
    "it is an export of Active Directory, not of a tenant. Name it without --tenant, and give that the tenant's export; docs/tenant.md shows how to make one.",
    { file },
  );
}

export function ourReport(file: string): PreflightError {
  return new PreflightError(
    "it is one of our own reports or states, not a tenant export. docs/tenant.md shows how to make one.",
    { file },
  );
}
