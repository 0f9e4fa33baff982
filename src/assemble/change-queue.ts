import type { DnKey } from "../directory/dn.js";
import { dnKey } from "../directory/dn.js";
import type { ExportLog } from "../read/records/export-log.js";
import type { ChangeRecord, EntryRecord, ExportRecord } from "../read/records/record.js";
import { newDnOf } from "./apply-change.js";

interface Touch {
  log: ExportLog;
  /** The change frees the DN, where otherwise it moves an object there. */
  frees: boolean;
  /** An export with the changed object came before the change. */
  followsExport: boolean;
}

/** The change records of every file in the order of reading, with the entries that make sense only after one of them. */
export class ChangeQueue {
  readonly items: { record: ExportRecord; log: ExportLog }[] = [];
  readonly #touched = new Map<DnKey, Touch>();

  addChange(change: ChangeRecord, log: ExportLog, wasRead: (dn: string) => boolean): void {
    // ldifde writes such records for attributes that we do not keep.
    if (change.type === "modify" && change.modifications.length + change.lost.length === 0) return;
    this.items.push({ record: change, log });
    if (change.type === "modify") return;
    const followsExport = wasRead(change.dn) || this.#touched.get(dnKey(change.dn))?.followsExport === true;
    this.#touched.set(dnKey(change.dn), { log, followsExport, frees: true });
    if (change.type === "rename") this.#touched.set(dnKey(newDnOf(change)), { log, followsExport, frees: false });
  }

  /** Takes an entry that is added at a DN which a change has freed, or that stands where a change has moved an object. */
  takesEntry(entry: EntryRecord, log: ExportLog): boolean {
    const touch = this.#touched.size > 0 && entry.dn !== null && this.#touched.get(dnKey(entry.dn));
    if (!touch) return false;
    const follows = touch.log === log || (touch.followsExport && (entry.isAdd || !touch.frees));
    if (follows) this.items.push({ record: entry, log });
    return follows;
  }
}
