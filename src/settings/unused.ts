import type { CheckedDirectory } from "../check/checked-directory.js";
import type { BoundAcceptance } from "../check/policy.js";
import { didYouMean } from "../common/suggest.js";
import { quote } from "../common/text.js";
import { domainOf } from "../directory/address.js";
import { isEnabled } from "../directory/object.js";
import type { InputWarning } from "../result/input-warning.js";
import type { Settings } from "./settings.js";

function unused(message: string): InputWarning {
  return { code: "setting-unused", message };
}

export function unusedSuffixes(
  suffixes: ReadonlyMap<string, string>,
  { predictions }: CheckedDirectory,
): InputWarning[] {
  if (suffixes.size === 0) return [];
  const inUse = new Set<string>();
  for (const { signIn } of predictions) if (signIn !== null) inUse.add(domainOf(signIn.trim()));
  return [...suffixes]
    .filter(([from]) => !inUse.has(from))
    .map(([from, to]) =>
      unused(
        `--map-suffix ${from}=${to}: no sign-in name in scope ends in @${from}, so it changes nothing.${didYouMean(from, inUse)}`,
      ),
    );
}

/** An OU that holds nothing has been warned of already. */
export function unusedAcceptances({ policy, findings }: CheckedDirectory): InputWarning[] {
  return policy
    .unusedBy(findings)
    .filter(({ containers }) => containers?.length !== 0)
    .map((entry) => {
      const cause = entry.ids?.length === 0 ? "names no object in the export" : "matches no finding";
      return unused(
        `accepted: the entry for ${describe(entry)} ${cause}. Correct it, or remove it if its findings are mended.`,
      );
    });
}

function describe(entry: BoundAcceptance): string {
  return (["rule", "object", "ou", "domain"] as const)
    .flatMap((key) => (entry[key] === undefined ? [] : `${key} ${quote(entry[key])}`))
    .join(", ");
}

export function unusedFixRules(ruleIds: readonly string[], { findings }: CheckedDirectory): InputWarning[] {
  return ruleIds
    .filter((id) => !findings.some(({ rule, muted }) => rule.id === id && muted === null))
    .map((id) => unused(`--fix-rule ${id}: the audit has no such finding, so it changes nothing.`));
}

export function unusedDeadDomains(domains: ReadonlySet<string>, { predictions }: CheckedDirectory): InputWarning[] {
  if (domains.size === 0) return [];
  const inUse = new Set<string>();
  for (const { object } of predictions) for (const proxy of object.proxyAddresses) inUse.add(domainOf(proxy.trim()));
  return [...domains]
    .filter((domain) => !inUse.has(domain))
    .map((domain) =>
      unused(
        `--remove-aliases ${domain}: no object in scope has an address there, so it changes nothing.${didYouMean(domain, inUse)}`,
      ),
    );
}

export function unusedDisabled({ fixExcludeDisabled }: Settings, { predictions }: CheckedDirectory): InputWarning[] {
  if (!fixExcludeDisabled || predictions.some(({ object }) => isEnabled(object) !== null)) return [];
  return [
    unused(
      "--fix-exclude-disabled: the export does not say who is disabled, so nobody is left out. Export userAccountControl too.",
    ),
  ];
}
