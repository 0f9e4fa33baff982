import { domainToASCII } from "node:url";
import type { Place } from "../../common/error.js";
import { PreflightError } from "../../common/error.js";
import { LIMITS } from "../../common/limits.js";
import { isPlainAscii, listOf, quote } from "../../common/text.js";
import { isDnsName } from "../../directory/address.js";
import type { Tenant } from "../../directory/tenant.js";
import { canBeInitialDomain, createTenant } from "../../directory/tenant.js";
import type { InputWarning } from "../../result/input-warning.js";
import { EXPORT_DOMAINS } from "../advice.js";
import type { Input } from "../input/input.js";
import { inputName } from "../input/input.js";
import { readText } from "../input/text-stream.js";
import { parseDomainList } from "./domain-list.js";

export interface TenantSettings {
  domains?: Input;
  verified?: string[];
  initialDomain?: string;
}

/** `origin` is the place in a file, or the option, that the name came from. */
export function readDomainName(text: string, origin: Place | string): string {
  const typed = text.trim().replace(/^@/, "").toLowerCase();
  const cutShort = /(?:\.\.\.|…)$/.test(typed);
  const name = (isPlainAscii(typed) ? typed : domainToASCII(typed)).replace(/\.$/, "");
  if (isDnsName(name) && !cutShort) return name;
  const cause = `${quote(text)} ${cutShort ? "was cut short for the screen" : "is not a domain name such as contoso.com"}`;
  if (typeof origin === "string") throw new PreflightError(`${origin}: ${cause}.`);
  throw new PreflightError(`${cause}. Type one domain to a line. Or: ${EXPORT_DOMAINS}`, origin);
}

export async function readTenant(settings: TenantSettings): Promise<{ tenant: Tenant; warnings: InputWarning[] }> {
  const { domains, initialDomain } = settings;
  if (domains === undefined && !settings.verified?.length) {
    throw new PreflightError(
      `The tenant's domains are needed. Pass --domains FILE, or --verified contoso.com,contoso.onmicrosoft.com. ${EXPORT_DOMAINS}`,
    );
  }
  const verified = new Set(settings.verified?.map((name) => readDomainName(name, "--verified")));
  const flagged = new Set<string>();
  const warnings: InputWarning[] = [];
  if (domains !== undefined) {
    const file = inputName(domains);
    const listed = parseDomainList(await readText(domains, LIMITS.domainListBytes, "a domain list"), file);
    if (listed.length === 0) throw new PreflightError(`it lists no domains. ${EXPORT_DOMAINS}`, { file });
    for (const domain of listed.filter((candidate) => candidate.verified !== false)) {
      const name = readDomainName(domain.name, { file, line: domain.line });
      verified.add(name);
      if (domain.initial) flagged.add(name);
    }
    if (listed.some((domain) => domain.verified === undefined)) {
      const message = `${file}: it does not say which domains are verified, so all were taken to be. Predictions for any that is not are wrong. ${EXPORT_DOMAINS}`;
      warnings.push({ code: "verification-unknown", message });
    }
  }
  const candidates = flagged.size > 0 ? [...flagged] : [...verified].filter(canBeInitialDomain);
  return { tenant: createTenant(chooseInitialDomain(initialDomain, candidates), verified), warnings };
}

function chooseInitialDomain(given: string | undefined, candidates: string[]): string {
  const name = given === undefined ? candidates[0] : readDomainName(given, "--initial-domain");
  if (name === undefined) {
    throw new PreflightError(
      "The domains include no initial domain. Add the tenant's onmicrosoft.com domain, or pass --initial-domain contoso.onmicrosoft.com.",
    );
  }
  if (given === undefined && candidates.length > 1) {
    const several = listOf(candidates.slice(0, 10));
    throw new PreflightError(
      `Several domains could be the initial domain: ${several}. Choose one with --initial-domain.`,
    );
  }
  if (canBeInitialDomain(name)) return name;
  throw new PreflightError(
    `${quote(name)} cannot be the initial domain. Give --initial-domain a name such as contoso.onmicrosoft.com.`,
  );
}
