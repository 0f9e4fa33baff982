import { NONE } from "../../common/collections.js";
import { LIMITS } from "../../common/limits.js";
import { formatNumber, quote } from "../../common/text.js";
import { protocolOf, withoutSmtpPrefix } from "../../directory/address.js";
import type { Licence, Quarantined } from "../../result/tenant-object.js";
import { checkJsonFits } from "../input/json.js";
import { BadRecord } from "../records/bad-record.js";
import { checkLength, readFlag } from "../records/values.js";
import { splitAddresses, splitAtPlus } from "../table/split-addresses.js";

/** The file has something in the value's place that does not say what it was. */
export class LostValue extends Error {}

/** A .NET type's name, an object that ConvertTo-Json has flattened, or what Excel makes of a leading + or =. */
const STAND_IN =
  /^(?:(?:Deserialized\.)?(?:System|Microsoft)\.[\w.]+(?:\[\]|`\d.*|(?<=\.Models?\.\w+)(?: .*)?)|@\{.*|class \w+ \{.*|#NAME\?|#VALUE!|#REF!|#N\/A)$/s;

const PLACEHOLDER = /^(?:-+|n\/a|<not set>)$/i;

/** Exchange Online Plan 1, Plan 2, Kiosk and Essentials, and the two plans for government. Others share the service's name. */
const MAILBOX_PLANS = new Set([
  "9aaf7827-d63c-4b61-89c3-182f06f82e5c",
  "efb87545-963c-4e0d-99df-69c6916d9eb0",
  "4a82b400-a79f-41a4-b4e2-e94f5787b113",
  "1126bef5-da20-4f07-b45e-ad25d2581aa8",
  "e9b4930a-925f-45e2-ac2a-3f7788ca6fdd",
  "8c3069c0-ccdb-44be-ab77-986203a67df2",
]);

const MAILBOX_PRODUCT =
  /Exchange Online (?:\(Plan|Kiosk|Essentials)|(?:Office|Microsoft) 365 (?:[EAG][135]|F3|Business (?:Basic|Standard|Premium))(?! (?:Security|Compliance|Information|Insider|eDiscovery|Suite))\b/i;

export type Json = Record<string, unknown>;

export function isJson(value: unknown): value is Json {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Graph starts a name with a small letter, and PowerShell with a capital. */
export function member(object: unknown, name: string): unknown {
  if (!isJson(object)) return undefined;
  if (name in object) return object[name];
  const wanted = name.toLowerCase();
  return object[Object.keys(object).find((key) => key.toLowerCase() === wanted) ?? name];
}

export function readText(value: unknown): string | null {
  if (value === null || value === undefined) return null;
  if (typeof value === "object") throw new LostValue("a list or an object");
  const text = String(value).trim();
  checkLength("a value", text.length);
  if (STAND_IN.test(text)) throw new LostValue(quote(text));
  if (PLACEHOLDER.test(text)) return null;
  // The admin centres guard a cell that a spreadsheet would run.
  return (text[0] === "'" || text[0] === "`" ? text.replace(/^(?:'(?=[=+\-@])|`)/, "") : text) || null;
}

export function readBoolean(value: unknown): boolean | null {
  if (typeof value === "boolean") return value;
  const text = readText(value);
  if (text === null || text === "null") return null;
  const flag = readFlag(text);
  if (flag === undefined) throw new BadRecord(`${quote(text)} stands where True or False belongs. Check its columns`);
  return flag === "TRUE";
}

/** PowerShell gives a list of one as that item, and Windows PowerShell may wrap a list. A CSV cell may hold JSON. */
export function readList(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value;
  if (isJson(value)) return Array.isArray(value.value) ? value.value : [value];
  const text = readText(value);
  if (text === null || text === "{}" || text === "null") return NONE;
  if (text[0] !== "[") return [text];
  try {
    checkJsonFits(Buffer.from(text), { file: "a cell" });
    return JSON.parse(text);
  } catch {
    throw new LostValue(quote(text));
  }
}

export function readAddresses(value: unknown): readonly string[] {
  const items = readList(value)
    .map(readText)
    .filter((item) => item !== null);
  if (items.some((item) => /(?:\.\.\.|…)\}?$/.test(item))) throw new LostValue("a list that was cut short");
  const [only] = items;
  const proxies =
    typeof value === "string" && only && items.length === 1 ? splitAddresses(splitAtPlus(only)).addresses : items;
  if (proxies.length > LIMITS.valuesPerAttribute) {
    throw new BadRecord(`there are over ${formatNumber(LIMITS.valuesPerAttribute)} addresses. Correct it`);
  }
  return proxies.map((proxy) => {
    if (protocolOf(proxy) !== null) return proxy;
    if (proxy.includes("@")) return `smtp:${proxy}`;
    throw new BadRecord(`${quote(proxy)} stands where an address belongs. Check its columns`);
  });
}

/** Null where there are none. Plans that were taken away stay in the list, as Deleted. */
export function readPlans(value: unknown): Licence | null {
  const plans = readList(value);
  let licence: Licence | null = plans.length > 0 ? "none" : null;
  for (const plan of plans) {
    const id = member(plan, "servicePlanId");
    if (typeof id !== "string") throw new LostValue(typeof plan === "string" ? quote(plan) : "plans without their ids");
    if (member(plan, "capabilityStatus") !== "Enabled") continue;
    if (MAILBOX_PLANS.has(id.toLowerCase())) return "mailbox";
    licence = "other";
  }
  return licence;
}

/** Products' names or ids. */
export function readLicences(value: unknown): Licence | null {
  const products = readList(value);
  if (products.length === 0) return null;
  if (products.some((name) => typeof name === "string" && MAILBOX_PRODUCT.test(name))) return "mailbox";
  return products.every((name) => typeof name === "string" && /^(?:unlicensed|none)$/i.test(name)) ? "none" : "unnamed";
}

/** Windows PowerShell's ConvertTo-Json writes a time as /Date(milliseconds)/. */
function readDay(time: string): string | null {
  const milliseconds = /^\/Date\((\d{1,13})\)\/$/.exec(time)?.[1];
  const text = milliseconds === undefined ? time : new Date(Number(milliseconds)).toISOString();
  return /^\d{4}-\d\d-\d\d/.exec(text)?.[0] ?? null;
}

/** Graph's errors, or MSOnline's. Null where there are none. */
export function readQuarantined(value: unknown): Quarantined[] | null {
  const errors = readList(value).map((error): Quarantined => {
    const either = (graphs: string, older: string) => member(error, graphs) ?? member(error, older);
    const [name, text] = [either("propertyCausingError", "PropertyName"), either("value", "PropertyValue")];
    if (typeof name !== "string" || typeof text !== "string") throw new LostValue("errors without their values");
    checkLength("a value", text.length);
    return {
      attribute: /^userPrincipalName$/i.test(name) ? "userPrincipalName" : "proxyAddresses",
      value: withoutSmtpPrefix(text),
      since: readDay(String(either("occurredDateTime", "WhenStarted"))),
    };
  });
  return errors.length > 0 ? errors : null;
}
