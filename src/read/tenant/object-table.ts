import type { Mutable } from "../../common/collections.js";
import { NONE } from "../../common/collections.js";
import { LIMITS } from "../../common/limits.js";
import { formatNumber, quote } from "../../common/text.js";
import { parseGuid } from "../../directory/guid.js";
import type { CloudField, Licence, TenantObject } from "../../result/tenant-object.js";
import { BadRecord } from "../records/bad-record.js";
import type { ExportLog } from "../records/export-log.js";
import { headerKey } from "../table/columns.js";
import type { Json } from "./cloud-values.js";
import {
  LostValue,
  readAddresses,
  readBoolean,
  readLicences,
  readList,
  readPlans,
  readQuarantined,
  readText,
} from "./cloud-values.js";
import type { Property, Section } from "./properties.js";
import { PROPERTY_NAMES } from "./properties.js";

/** An object while files may still add to it. Its kind is "other" until something shows it, and its id may be empty. */
export type TenantDraft = Mutable<TenantObject>;

/** Sets what the value says, and tells whether it said anything. */
type Setter = (object: TenantDraft, value: unknown) => boolean;

function setting<Field extends keyof TenantDraft>(
  field: Field,
  read: (value: unknown) => TenantDraft[Field] | null,
): Setter {
  return (object, value) => {
    const result = read(value);
    if (result !== null) object[field] = result;
    return result !== null;
  };
}

/** The plans say most, so a later column only fills their gap. */
function licensing(read: (value: unknown) => Licence | null): Setter {
  return (object, value) => {
    const licence = read(value);
    object.licence ??= licence;
    return licence !== null;
  };
}

function readName(value: unknown): string | null {
  const name = readText(value);
  if (name === null || name.includes("@")) return name;
  throw new BadRecord(`${quote(name)} stands where a user principal name belongs. Check its columns`);
}

function ifSet<Value>(value: string | boolean | null, result: (value: string) => Value): Value | null {
  return value === null ? null : result(String(value));
}

function setRecipientType(object: TenantDraft, value: unknown): boolean {
  const type = readText(value);
  if (type === null) return false;
  object.kind = /group/i.test(type) ? "group" : /contact/i.test(type) ? "contact" : "user";
  object.unified = type === "GroupMailbox";
  object.guest ||= type === "GuestMailUser";
  return true;
}

const SETTERS: Record<Property, [CloudField | null, Setter]> = {
  id: [null, setting("id", (value) => readText(value)?.toLowerCase() ?? null)],
  name: ["name", setting("displayName", readText)],
  upn: ["upn", setting("upn", readName)],
  nickname: ["nickname", setting("nickname", readText)],
  mail: ["mail", setting("mail", readText)],
  proxyAddresses: [
    "proxyAddresses",
    setting("proxyAddresses", (value) => {
      const addresses = readAddresses(value);
      return addresses.length > 0 ? addresses : null;
    }),
  ],
  immutableId: ["immutableId", setting("immutableId", readText)],
  sid: ["sid", setting("sid", readText)],
  objectIdentifier: [
    "objectIdentifier",
    setting("objectIdentifier", (value) => ifSet(readText(value), (text) => parseGuid(text) ?? text)),
  ],
  onPremisesSignIn: ["onPremisesSignIn", setting("onPremisesSignIn", (value) => readText(value) && String(value))],
  synced: ["synced", setting("synced", readBoolean)],
  lastSync: ["synced", setting("synced", (value) => ifSet(readText(value), () => true))],
  enabled: ["enabled", setting("enabled", readBoolean)],
  blocked: ["enabled", setting("enabled", (value) => ifSet(readBoolean(value), (blocked) => blocked === "false"))],
  userType: ["guest", setting("guest", (value) => ifSet(readText(value), (type) => /^guest$/i.test(type)))],
  groupTypes: [
    "unified",
    setting("unified", (value) => ifSet(readList(value).join() || null, (types) => /unified/i.test(types))),
  ],
  recipientType: ["unified", setRecipientType],
  deletedAt: [
    null,
    setting("deleted", (value) =>
      value === null || value === undefined || !/\d/.test(JSON.stringify(value)) ? null : true,
    ),
  ],
  plans: ["licence", licensing(readPlans)],
  quarantined: ["quarantined", setting("quarantined", readQuarantined)],
  licences: ["licence", licensing(readLicences)],
  isLicensed: [
    "licence",
    licensing((value) => ifSet(readBoolean(value), (is) => (is === "true" ? "unnamed" : "none"))),
  ],
};

/** A column that a better one makes needless. A time of last sync stays when the sync is turned off. */
const OUTRANKED: Partial<Record<Property, Property>> = { lastSync: "synced", blocked: "enabled" };

interface Column {
  key: string;
  field: CloudField | null;
  set: Setter;
  /** PowerShell, which starts names with a capital, prints properties that nobody asked for, and leaves them empty. */
  mayBeUnasked: boolean;
  filled: boolean;
  /** The objects whose value in it is unknown. */
  losers: TenantDraft[];
}

const KINDS: Partial<Record<Section, TenantDraft["kind"]>> = {
  users: "user",
  deletedUsers: "user",
  groups: "group",
  contacts: "contact",
};

/** The users, groups or contacts of one list. What it says of them is known only at its end. */
export class ObjectTable {
  readonly objects: TenantDraft[] = [];
  /** The fields that are unknown though they have a column. */
  readonly emptyThroughout = new Set<CloudField>();
  readonly #known = new Set<CloudField>();
  readonly #keys = new Set<string>();
  /** The keys, by how headerKey spells them. */
  readonly #spelt = new Map<string, string>();
  #columns: Column[] = [];

  constructor(
    public section: Section | null,
    readonly log: ExportLog,
  ) {}

  add(item: Json, line: number): void {
    for (const key in item) if (!this.#keys.has(key)) this.#learn(Object.keys(item), line);
    const object = blank(this.#known);
    for (const column of this.#columns) {
      if (item[column.key] === undefined) continue;
      try {
        if (column.set(object, item[column.key])) column.filled = true;
      } catch (error) {
        if (!(error instanceof LostValue)) throw error;
        this.#lose(object, column, error.message, line);
      }
    }
    if (object.id === "" && object.upn === null && object.mail === null) {
      throw new BadRecord("the entry has no id, user principal name or mail. Correct it");
    }
    // Exchange's own mailbox is no object in Entra ID.
    if (!/^DiscoverySearchMailbox/i.test(object.nickname ?? object.mail ?? "")) this.objects.push(object);
  }

  finish(): void {
    const { section, objects } = this;
    for (const { field, filled, losers, mayBeUnasked } of this.#columns) {
      if (field !== null && (filled || !(losers.length > 0 || mayBeUnasked))) this.#known.add(field);
      else if (field !== null && losers.length === 0) this.emptyThroughout.add(field);
    }
    if ([100, 1000].includes(objects.length) && this.#columns.some(({ mayBeUnasked }) => mayBeUnasked)) {
      const message = `it holds exactly ${formatNumber(objects.length)} entries, which is where a cmdlet stops without -All or -ResultSize Unlimited. If objects are missing, their takeovers are predicted as new accounts.`;
      this.log.warn("exactly-1000", message);
    }
    for (const object of objects) {
      if (object.kind === "other") object.kind = (section && KINDS[section]) ?? "other";
      object.deleted ||= section === "deletedUsers";
    }
    for (const { field, losers } of this.#columns) {
      const fewer = new Map<ReadonlySet<CloudField>, ReadonlySet<CloudField>>();
      for (const object of losers.filter(({ licence }) => field !== "licence" || licence === null)) {
        const known = fewer.get(object.known) ?? new Set([...object.known].filter((each) => each !== field));
        fewer.set(object.known, known);
        object.known = known;
      }
    }
  }

  #learn(keys: readonly string[], line: number): void {
    for (const key of keys) this.#keys.add(key);
    if (this.#keys.size > LIMITS.columns) {
      const limit = formatNumber(LIMITS.columns);
      throw this.log.refusal(
        `the list is over the limit of ${limit} different properties. Is it the right file?`,
        line,
      );
    }
    for (const key of keys) this.#spelt.set(headerKey(key), key);
    const spelt = this.#spelt;
    const found = new Map<Property, string>();
    for (const { key, property } of PROPERTY_NAMES) {
      const name = spelt.get(key);
      if (name !== undefined && !found.has(property) && !found.has(OUTRANKED[property] ?? property))
        found.set(property, name);
    }
    this.#columns = [...found].map(([property, key]) => {
      const [field, set] = SETTERS[property];
      const fresh = {
        key,
        field,
        set,
        mayBeUnasked: /^[A-Z]\S*$/.test(key) && !spelt.has("blockcredential"),
        filled: false,
        losers: [],
      };
      return this.#columns.find((column) => column.key === key) ?? fresh;
    });
  }

  #lose(object: TenantDraft, column: Column, what: string, line: number): void {
    column.losers.push(object);
    // Only verify needs these, and it says so itself.
    if (column.field === "quarantined") return;
    const advice = what.startsWith('"#')
      ? "Use the file as it was before Excel saved it."
      : "Join lists with -join ';' for CSV, and give ConvertTo-Json -Depth 10.";
    const message = `${column.key} holds ${what}, so its value is unknown. ${advice}`;
    this.log.warn("value-unreadable", message, line, column.key);
  }
}

function blank(known: ReadonlySet<CloudField>): TenantDraft {
  return {
    id: "",
    kind: "other",
    name: "",
    displayName: null,
    upn: null,
    wantedUpn: null,
    nickname: null,
    moera: null,
    holdsMoera: false,
    mail: null,
    mailOnly: false,
    strayMail: null,
    quarantined: NONE,
    proxyAddresses: NONE,
    immutableId: null,
    sid: null,
    objectIdentifier: null,
    onPremisesSignIn: null,
    onPremisesNickname: null,
    synced: false,
    deleted: false,
    enabled: null,
    guest: false,
    unified: false,
    licence: null,
    role: null,
    known,
    assumptions: NONE,
  };
}
