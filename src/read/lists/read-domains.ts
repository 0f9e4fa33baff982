import { domainToASCII } from "node:url";
import { groupBy } from "../../common/collections.js";
import type { Place } from "../../common/error.js";
import { describePlace, PreflightError } from "../../common/error.js";
import { LIMITS } from "../../common/limits.js";
import { isPlainAscii, listOf, quote } from "../../common/text.js";
import { isDnsName, typedDomain } from "../../directory/address.js";
import { canBeVerified } from "../../directory/domain-status.js";
import type { Tenant } from "../../directory/tenant.js";
import { canBeInitialDomain, canBeRoutingDomain, createTenant, isTenantDomain } from "../../directory/tenant.js";
import type { InputWarning } from "../../result/input-warning.js";
import { EXPORT_DOMAINS } from "../advice.js";
import type { Input } from "../input/input.js";
import { inputName } from "../input/input.js";
import { endsInEllipsis } from "../input/screen-text.js";
import { readSmallFile } from "../input/small-file.js";
import type { ListedDomain } from "./domain-list.js";
import { parseDomainList } from "./domain-list.js";

export interface DomainSettings {
  domains?: Input;
  verified?: string[];
  initialDomain?: string;
}

/** `origin` is the place in a file, or the option, that the name came from. */
export function readDomainName(text: string, origin: Place | string): string {
  const typed = typedDomain(text);
  const cutShort = endsInEllipsis(typed);
  const name = (isPlainAscii(typed) ? typed : domainToASCII(typed)).replace(/\.$/, "");
  if (isDnsName(name) && !cutShort) return name;
  const cause = `${quote(text)} ${cutShort ? "was cut short for the screen" : "is not a domain name such as contoso.com"}`;
  if (typeof origin === "string") throw new PreflightError(`${origin}: ${cause}.`);
  throw new PreflightError(`${cause}. Type one domain to a line. Or: ${EXPORT_DOMAINS}`, origin);
}

/** `exported` is what the tenant's export says of its domains, where there is one. */
export async function readDomains(
  settings: DomainSettings,
  exported?: { file: string; domains: readonly (ListedDomain & { file: string })[] },
): Promise<{ tenant: Tenant; warnings: InputWarning[] }> {
  const { domains, initialDomain } = settings;
  const listed = [...(exported?.domains ?? []), ...(domains === undefined ? [] : await readDomainList(domains))];
  if (listed.length === 0 && !settings.verified?.length) {
    throw new PreflightError(
      `The tenant's domains are needed${exported ? `, and ${exported.file} lists none` : ""}. Pass --domains FILE, or --verified contoso.com,contoso.onmicrosoft.com. ${EXPORT_DOMAINS}`,
    );
  }
  const verified = new Set(settings.verified?.map((name) => readDomainName(name, "--verified")));
  const warnings = [...verified].flatMap((name) => doubtAbout(name, "--verified"));
  const flagged = new Set<string>();
  if (exported) checkOneTenant(exported, listed, [...verified], initialDomain);
  for (const { name: text, file, line, initial } of listed.filter((candidate) => candidate.verified !== false)) {
    const name = readDomainName(text, { file, line });
    verified.add(name);
    warnings.push(...doubtAbout(name, describePlace({ file, line })));
    if (initial) flagged.add(name);
  }
  for (const file of new Set(listed.flatMap((domain) => (domain.verified === undefined ? domain.file : [])))) {
    const message = `${file}: it does not say which domains are verified, so all were taken to be. Predictions for any that is not are wrong. ${EXPORT_DOMAINS}`;
    warnings.push({ code: "verification-unknown", message });
  }
  const candidates = flagged.size > 0 ? [...flagged] : [...verified].filter(canBeInitialDomain);
  const misplaced = settings.verified?.find(isFileName);
  if (misplaced !== undefined && candidates.length === 0 && initialDomain === undefined) {
    throw new PreflightError(`--verified takes domain names. For a file, use --domains ${misplaced}`);
  }
  const initial = chooseInitialDomain(initialDomain, candidates);
  if (candidates.length > 0 && !verified.has(initial)) {
    const message = `--initial-domain ${initial} is not among the tenant's domains, which have ${listOf(candidates.slice(0, 3))}. If it is misspelt, every predicted onmicrosoft.com name is wrong.`;
    warnings.push({ code: "setting-unused", message });
  }
  return { tenant: createTenant(initial, verified), warnings };
}

async function readDomainList(input: Input) {
  const file = inputName(input);
  const listed = parseDomainList(await readSmallFile(input, LIMITS.domainListBytes, "a domain list"), file);
  if (listed.length === 0) throw new PreflightError(`it lists no domains. ${EXPORT_DOMAINS}`, { file });
  return listed.map((domain) => ({ ...domain, file }));
}

/** A tenant may have several onmicrosoft.com domains, but two tenants never share one. */
function checkOneTenant(
  exported: { domains: readonly (ListedDomain & { file: string })[] },
  listed: readonly (ListedDomain & { file: string })[],
  typed: readonly string[],
  initialDomain: string | undefined,
): void {
  const file = exported.domains.find(({ name }) => canBeInitialDomain(typedDomain(name)))?.file;
  const named = [
    ...listed.map((domain) => ({ name: typedDomain(domain.name), origin: domain.file })),
    ...typed.map((name) => ({ name, origin: "--verified" })),
    ...(initialDomain === undefined ? [] : [{ name: typedDomain(initialDomain), origin: "--initial-domain" }]),
  ].filter(({ name }) => canBeInitialDomain(name));
  const own = named.flatMap(({ name, origin }) => (origin === file ? name : []));
  for (const [origin, domains] of file === undefined ? [] : groupBy(named, (domain) => domain.origin)) {
    if (domains.some(({ name }) => own.includes(name))) continue;
    throw new PreflightError(
      `it is an export of the tenant ${own[0]}, and ${origin} is for another tenant, ${domains[0]?.name}. Give both from one tenant.`,
      { file: file ?? origin },
    );
  }
}

function isFileName(name: string): boolean {
  return /\.(?:csv|txt|json|xlsx|ldif|ldf)$/i.test(name);
}

/** It is taken as verified all the same, so that a lab's names can be tried. */
function doubtAbout(name: string, origin: string): InputWarning[] {
  const isFile = origin === "--verified" && isFileName(name);
  if (isTenantDomain(`.${name}`) ? canBeInitialDomain(name) || canBeRoutingDomain(name) : canBeVerified(name))
    return [];
  const advice = isFile
    ? `For a file, use --domains ${name}`
    : "Leave it out, as predictions for names in it are wrong.";
  const message = `${origin}: ${name} was taken as verified, but no tenant can verify it. ${advice}`;
  return [{ code: "domain-unverifiable", message }];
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
