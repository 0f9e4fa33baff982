import { quote } from "../../common/text.js";
import type { TextStream } from "../input/text-stream.js";
import type { ExportLog } from "../records/export-log.js";
import { headerKey } from "../table/columns.js";
import type { Json } from "./cloud-values.js";
import { isJson, member } from "./cloud-values.js";
import type { JsonSink } from "./json-splitter.js";
import { JsonSplitter } from "./json-splitter.js";
import { directoryAsTenant, ourReport } from "./mix-ups.js";
import type { Section } from "./properties.js";
import { isDirectoryTable, sectionByKeys, sectionByType } from "./properties.js";
import type { TenantRecords } from "./tenant-records.js";
import { FLATTENED } from "./tenant-records.js";

const LISTS: Section[] = ["domains", "users", "deletedUsers", "groups", "contacts", "roles", "eligibleRoles"];
const SECTIONS: Section[] = [...LISTS, "roleGroupMembers", "sync"];

const listNamed = (key: string | undefined) =>
  LISTS.find((section) => section.toLowerCase() === key?.toLowerCase()) ?? null;

export async function readTenantJson(
  chunks: AsyncIterable<Buffer>,
  text: TextStream,
  log: ExportLog,
  records: TenantRecords,
): Promise<void> {
  const splitter = new JsonSplitter(text, new JsonShapes(log, records));
  for await (const chunk of chunks) splitter.write(chunk);
  splitter.end();
}

/** Tells our own form, Graph's pages, PowerShell's lists and a lone object apart, and hands on their items. */
class JsonShapes implements JsonSink {
  /** What the last item was taken for, and its keys. */
  #last: { keys: string; section: Section | null } = { keys: "", section: null };

  /** On the present page. */
  #seen = { deleted: false, live: false };

  constructor(
    private readonly log: ExportLog,
    private readonly records: TenantRecords,
  ) {}

  opens(key: string): boolean {
    return key.toLowerCase() === "value" || listNamed(key) !== null;
  }

  item(path: readonly string[], value: unknown, line: number, around?: ReadonlyMap<string, unknown> | null): void {
    this.#take(value, listNamed(path[0]) ?? sectionOfType(around?.get("@odata.context")), line);
  }

  rest(path: readonly string[], members: Json, line: number): void {
    this.#take(members, listNamed(path[0]), line);
  }

  #take(value: unknown, section: Section | null, line: number): void {
    if (Array.isArray(value)) for (const item of value) this.#take(item, section, line);
    else if (value === null) return;
    else if (!isJson(value)) this.#takeText(String(value), section, line);
    else if ("id" in value || "Id" in value || !this.#takeWrapper(value, section, line)) {
      this.#seen[value.deletedDateTime ? "deleted" : "live"] = true;
      this.records.add(section ?? this.#sectionOf(value), value, line, this.log);
    }
  }

  #takeText(text: string, section: Section | null, line: number): void {
    const isFlattened = /^(?:@\{|System\.|Microsoft\.Graph\.)/.test(text);
    if (section !== "domains" || isFlattened) {
      const advice = isFlattened ? FLATTENED : "docs/tenant.md shows how to export a tenant";
      throw this.log.refusal(`${quote(text)} stands where an object belongs. ${advice}.`, line);
    }
    this.records.add(section, { name: text }, line, this.log);
  }

  /** False where it is an item. */
  #takeWrapper(value: Json, section: Section | null, line: number): boolean {
    const { log, records } = this;
    const { file } = log;
    const [list, error] = [member(value, "value"), member(value, "error")];
    if (isJson(error)) {
      const reason = quote(String(member(error, "message") ?? member(error, "code")));
      throw log.refusal(
        `it holds Graph's refusal, ${reason}, in place of a list. Export again, or leave that out.`,
        line,
      );
    }
    if ("formatVersion" in value || value.format === "entra-preflight-state") throw ourReport(file);
    const goesOn = !!member(value, "@odata.nextLink");
    if (Array.isArray(list)) {
      const context = typeof value["@odata.context"] === "string" ? value["@odata.context"] : null;
      const told = section ?? sectionOfType(context);
      this.#take(list, told, line);
      // A page of deleted users may have the context of live ones, and is not their last page.
      const isBin = told === "users" && this.#seen.deleted && !this.#seen.live;
      this.#seen = { deleted: false, live: false };
      records.endPage({ section: isBin ? "deletedUsers" : (told ?? this.#last.section), context, goesOn, line, file });
      return true;
    }
    if (section !== null || member(value, "userPrincipalName") !== undefined) return false;
    const parts = SECTIONS.filter((name) => (member(value, name) ?? null) !== null);
    for (const name of parts) {
      records.sections.add(name);
      if (goesOn) records.endPage({ section: name, context: null, goesOn, line, file });
      this.#take(member(value, name), name, line);
    }
    return parts.length > 0;
  }

  #sectionOf(item: Json): Section | null {
    const names = Object.keys(item);
    const keys = `${names.join()} ${item["@odata.type"]}`;
    if (keys === this.#last.keys) return this.#last.section;
    const spelt = names.map(headerKey);
    if (isDirectoryTable(spelt)) throw directoryAsTenant(this.log.file);
    this.#last = { keys, section: sectionOfType(item["@odata.type"]) ?? sectionByKeys(spelt) };
    return this.#last.section;
  }
}

function sectionOfType(type: unknown): Section | null {
  return typeof type === "string" ? sectionByType(type) : null;
}
