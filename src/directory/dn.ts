import { bytesFromHex } from "../common/text.js";

declare const normalised: unique symbol;

/** A DN in the one spelling in which DNs are compared. A DN as it was written does not pass for one. */
export type DnKey = string & { readonly [normalised]: true };

let last = { dn: "", key: "" as DnKey };

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** Splits at the commas that are not escaped. */
export function splitDn(dn: string): string[] {
  const parts: string[] = [];
  for (let start = 0; start <= dn.length; ) {
    const end = endOfRdn(dn, start);
    parts.push(dn.slice(start, end).trimStart());
    start = end + 1;
  }
  return parts;
}

function endOfRdn(dn: string, start: number): number {
  const comma = dn.indexOf(",", start);
  if (comma > start && dn[comma - 1] !== "\\") return comma;
  for (let i = start; i < dn.length; i++) {
    if (dn[i] === "\\") i++;
    else if (dn[i] === ",") return i;
  }
  return dn.length;
}

export function firstRdn(dn: string): string {
  return dn.slice(0, endOfRdn(dn, 0));
}

export function parentDn(dn: string): string {
  return dn.slice(endOfRdn(dn, 0) + 1).trimStart();
}

export function looksLikeDn(text: string): boolean {
  return /^[A-Za-z][\w.-]* ?=/.test(text);
}

function rdnValue(rdn: string): string {
  const raw = rdn.slice(rdn.indexOf("=") + 1).trimStart();
  if (!raw.includes("\\")) return raw.trimEnd();
  return trimUnescapedEnd(raw).replace(
    /((?:\\[0-9a-f]{2}){1,256})|\\(.)/gis,
    (_, hex: string | undefined, character: string) =>
      hex ? utf8.decode(bytesFromHex(hex.replaceAll("\\", ""))) : character,
  );
}

/** A space at the end is part of the value only where it is escaped. */
function trimUnescapedEnd(raw: string): string {
  const end = raw.trimEnd().length;
  let backslashes = 0;
  while (raw[end - 1 - backslashes] === "\\") backslashes++;
  return raw.slice(0, end + (backslashes % 2));
}

export function commonName(dn: string): string | null {
  return rdnValue(firstRdn(dn)) || null;
}

/** One spelling for all the ways to write a DN: case, spaces around separators, and either kind of escape. */
export function dnKey(dn: string): DnKey {
  // Callers often ask for one DN twice running.
  if (dn !== last.dn) last = { dn, key: normalise(dn) };
  return last.key;
}

function normalise(dn: string): DnKey {
  if (!/\\|[,=] | [,=]/.test(dn)) return dn.toLowerCase() as DnKey;
  return splitDn(dn)
    .map(
      (rdn) =>
        `${rdn.slice(0, rdn.indexOf("=")).trim()}=${rdnValue(rdn).replaceAll("\\", "\\5c").replaceAll(",", "\\2c")}`,
    )
    .join(",")
    .toLowerCase() as DnKey;
}

/** A container is within itself. */
export function isWithin(key: DnKey, containerKey: DnKey): boolean {
  return key.endsWith(containerKey) && (key.length === containerKey.length || key.at(-containerKey.length - 1) === ",");
}

/** The DNS name that the DC= parts spell. */
export function domainOfDn(dn: string | null): string | null {
  const labels = splitDn(dn ?? "").filter((rdn) => /^dc *=/i.test(rdn));
  return labels.length ? labels.map(rdnValue).join(".") : null;
}

/** A container as Active Directory's consoles show it: corp.test/Staff/Sales. `slash` stands for one within a name. */
export function containerPath(container: string, slash = "/"): string {
  const names = splitDn(container).filter((rdn) => rdn && !/^dc *=/i.test(rdn));
  return [domainOfDn(container), ...names.map((rdn) => rdnValue(rdn).replaceAll("/", slash)).reverse()]
    .filter(Boolean)
    .join("/");
}

const MOST_CONTAINERS = 50_000;

/** Gives a function of an object's DN that works the answer out once for each container. */
export function byContainer<Value extends string | null>(
  ofContainer: (container: string) => Value,
): (dn: string) => Value {
  const known = new Map<string, Value>();
  return (dn) => {
    const container = parentDn(dn);
    let value = known.get(container);
    if (value === undefined) {
      if (known.size >= MOST_CONTAINERS) known.clear();
      value = ofContainer(container);
      known.set(container, value);
    }
    return value;
  };
}
