import { NameIndex } from "../common/name-index.js";
import { followAcrossRuns } from "../directory/identify/across-runs.js";
import type { Identifiers } from "../directory/identify/identifiers.js";
import type { DirectoryObject } from "../directory/object.js";
import type { Tenant } from "../directory/tenant.js";
import { canBeRoutingDomain, customDomains } from "../directory/tenant.js";
import type { Model } from "../result/model.js";
import type { Earlier } from "./earlier.js";
import { identifiersOf, toEarlier } from "./earlier.js";
import type { StateHeader } from "./state-file.js";
import { readState } from "./state-file.js";
import type { StateRecord } from "./state-record.js";

interface Gone extends Identifiers {
  earlier: Earlier;
}

/** The remembered run, laid beside tonight's objects. */
export interface LastRun {
  header: StateHeader;
  earlierOf(object: DirectoryObject): Earlier | undefined;
  gone: Gone[];
}

export async function loadLastRun(
  file: string,
  header: StateHeader,
  objects: readonly DirectoryObject[],
): Promise<LastRun> {
  const positions = new NameIndex(objects.length);
  objects.forEach(({ id }, position) => {
    positions.set(id, position);
  });
  const earlier = new Array<Earlier | undefined>(objects.length);
  const leftovers: (Identifiers & { record: StateRecord })[] = [];
  await readState(file, (record) => {
    const position = positions.get(record[0]);
    const object = objects[position];
    if (object && !earlier[position]) earlier[position] = toEarlier(record, object);
    else leftovers.push({ ...identifiersOf(record), record });
  });
  const newcomers = objects.filter((_, position) => !earlier[position]);
  const gone = followAcrossRuns(leftovers, newcomers, ({ record }, object) => {
    earlier[positions.get(object.id)] = toEarlier(record, object);
  });
  return {
    header,
    earlierOf: ({ id }) => earlier[positions.get(id)],
    gone: gone.map(({ record, ...identifiers }) => ({ ...identifiers, earlier: toEarlier(record, null) })),
  };
}

/** How the tenant has changed, for a sync that follows the last run's. */
export function syncAfter({ header }: LastRun, tenant: Tenant): Model["laterSync"] {
  // Some shapes of domain list show the routing domain and some do not.
  const spell = (domains: string[]) => domains.filter((domain) => !canBeRoutingDomain(domain)).join();
  return { domainsChanged: spell(header.verifiedDomains) !== spell(customDomains(tenant)) };
}
