import type { Place } from "../../common/error.js";
import { PreflightError } from "../../common/error.js";
import { LIMITS } from "../../common/limits.js";
import { formatNumber, quote } from "../../common/text.js";
import type { SyncFeatures } from "../../result/cloud.js";
import type { ListedDomain } from "../lists/domain-list.js";
import { domainsInJson } from "../lists/domain-list.js";
import { BadRecord } from "../records/bad-record.js";
import type { ExportLog } from "../records/export-log.js";
import type { Json } from "./cloud-values.js";
import { isJson, LostValue, member, readList, readText } from "./cloud-values.js";
import { ObjectTable } from "./object-table.js";
import type { Page } from "./page-chains.js";
import { checkListsEnd } from "./page-chains.js";
import type { Section } from "./properties.js";
import { readFeatures } from "./sync-features.js";

export const FLATTENED = "Give ConvertTo-Json -Depth 10";

/** All that the tenant's files say, list by list, before any of it is merged. */
export class TenantRecords {
  /** Those that some file has, be it empty. */
  readonly sections = new Set<Section>();
  readonly tables: ObjectTable[] = [];
  readonly domains: (ListedDomain & { file: string })[] = [];
  readonly federatedDomains = new Set<string>();
  /** The principals' ids. */
  readonly roles = { roles: new Set<string>(), eligibleRoles: new Set<string>() };
  readonly roleGroupMembers = new Map<string, string[]>();
  features: Partial<SyncFeatures> & { deletionShare?: number } = {};
  readonly #pages: Page[] = [];
  #open: ObjectTable[] = [];
  #entries = 0;

  add(section: Section | null, item: Json, line: number, log: ExportLog): void {
    this.#count({ file: log.file, line });
    if (section !== null) this.sections.add(section);
    try {
      if (section === "domains") this.#addDomain(item, line, log.file);
      else if (section === "sync") this.features = { ...readFeatures(item), ...this.features };
      else if (section === "roles" || section === "eligibleRoles") {
        for (const id of idsIn(member(item, "principalId") ?? member(item, "members"))) this.roles[section].add(id);
      } else if (section === "roleGroupMembers") {
        for (const [group, list] of Object.entries(item)) this.roleGroupMembers.set(group.toLowerCase(), idsIn(list));
      } else this.#addObject(section, item, line, log);
    } catch (error) {
      const lost = error instanceof LostValue && new BadRecord(`a value is only ${error.message}. ${FLATTENED}`);
      log.reject(lost || error, line);
    }
  }

  /** A page may say only at its end what it has held. */
  endPage(page: Page): void {
    const { section, file, line } = page;
    this.#count({ file, line });
    if (section !== null) this.sections.add(section);
    const untold = this.#open.find((table) => table.section === null);
    if (untold && section !== null) {
      untold.section = section;
      this.#open = this.#open.filter((table) => table !== untold);
    }
    this.#pages.push(page);
  }

  /** The lists that follow may have other columns. */
  endLists(): void {
    this.#open = [];
  }

  finish(): void {
    for (const table of this.tables) table.finish();
    checkListsEnd(this.#pages);
  }

  #addObject(section: Section | null, item: Json, line: number, log: ExportLog): void {
    let table = this.#open.find((open) => open.section === section);
    if (!table) {
      table = new ObjectTable(section, log);
      this.#open.push(table);
      this.tables.push(table);
    }
    table.add(item, line);
  }

  #count(place: Place): void {
    if (++this.#entries <= LIMITS.tenantObjects) return;
    const limit = formatNumber(LIMITS.tenantObjects);
    throw new PreflightError(`the tenant is over the limit of ${limit} entries. Is it the right file?`, place);
  }

  #addDomain(item: Json, line: number, file: string): void {
    for (const domain of domainsInJson(item, file)) {
      this.domains.push({ ...domain, file, line });
      if (domain.federated) this.federatedDomains.add(domain.name.toLowerCase());
    }
  }
}

function idsIn(value: unknown): string[] {
  return readList(value).map((item) => {
    const id = readText(isJson(item) ? member(item, "id") : item);
    if (id === null) throw new LostValue(quote(JSON.stringify(item)));
    return id.toLowerCase();
  });
}
