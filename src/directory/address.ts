import { describeCharacter, sameName } from "../common/text.js";

export const LONGEST_PROXY_ADDRESS = 256;

/** Of "smtp:". */
export const PREFIX_LENGTH = 5;

const AT = "@".charCodeAt(0);
const ATOM = "A-Za-z0-9!#$%&'*+/=?^_`{|}~-";
const LABEL = "[A-Za-z0-9](?:[A-Za-z0-9-]{0,61}[A-Za-z0-9])?";
const DNS_NAME = new RegExp(`^${LABEL}(?:\\.${LABEL})+$`);
const ADDRESS = new RegExp(`^[${ATOM}]+(?:\\.[${ATOM}]+)*@${LABEL}(?:\\.${LABEL})+$`);
const PROTOCOL = /^=?[A-Za-z][\w.-]{0,31}(?=:)/;

/** The characters that no SMTP address may hold before its @. */
const NOT_IN_LOCAL_PART = new RegExp(`[^.${ATOM}]`, "gu");

/** The type of a proxy address in upper case, or null where it has none. */
export function protocolOf(proxy: string): string | null {
  return isSmtp(proxy) ? "SMTP" : (PROTOCOL.exec(proxy)?.[0].toUpperCase() ?? null);
}

export function isSmtp(proxy: string): boolean {
  // Every step asks this of every address, and a pattern takes four times as long.
  return (
    proxy[4] === ":" &&
    hasLetter(proxy, 0, "s") &&
    hasLetter(proxy, 1, "m") &&
    hasLetter(proxy, 2, "t") &&
    hasLetter(proxy, 3, "p")
  );
}

/** In either case: ASCII's two differ by one bit. */
function hasLetter(text: string, index: number, lowerCase: string): boolean {
  return (text.charCodeAt(index) | 0x20) === lowerCase.charCodeAt(0);
}

export function isSip(proxy: string): boolean {
  return proxy[3] === ":" && hasLetter(proxy, 0, "s") && hasLetter(proxy, 1, "i") && hasLetter(proxy, 2, "p");
}

export function isPrimary(proxy: string): boolean {
  return proxy.startsWith("SMTP:");
}

/** An SMTP proxy address without its prefix. */
export function addressOf(proxy: string): string {
  return proxy.slice(5);
}

/** An SMTP value as its bare address. One of another type keeps its prefix, so the two never meet. */
export function withoutSmtpPrefix(proxy: string): string {
  return isSmtp(proxy) ? addressOf(proxy) : proxy;
}

/** Without white space around it, or after an SMTP prefix. */
export function trimProxy(proxy: string): string {
  const trimmed = proxy.trim();
  return trimmed[5]?.trim() === "" && isSmtp(trimmed) ? trimmed.slice(0, 5) + trimmed.slice(5).trimStart() : trimmed;
}

export function localPartOf(address: string): string {
  const at = address.lastIndexOf("@");
  return at < 0 ? address : address.slice(0, at);
}

/** Every step asks for the domain of every address. To know one of these again is cheaper than to cut it out. */
const recentDomains = new Array<string>(6).fill("");
let oldestDomain = 0;

/** In lower case; empty where there is no @. */
export function domainOf(address: string): string {
  for (const domain of recentDomains) {
    const at = address.length - domain.length - 1;
    if (at >= 0 && address.charCodeAt(at) === AT && address.endsWith(domain)) return domain;
  }
  const at = address.lastIndexOf("@");
  if (at < 0) return "";
  const domain = address.slice(at + 1).toLowerCase();
  recentDomains[oldestDomain++ % recentDomains.length] = domain;
  return domain;
}

/** `domain` is in lower case. */
export function isSmtpAt(proxy: string, domain: string): boolean {
  return proxy[proxy.length - domain.length - 1] === "@" && isSmtp(proxy) && domainOf(proxy) === domain;
}

/** A domain as a person may type it: in any case, and with an @ before it. */
export function typedDomain(text: string): string {
  return text.trim().replace(/^@/, "").toLowerCase();
}

export function isDnsName(name: string): boolean {
  return name.length <= 253 && DNS_NAME.test(name);
}

/** An ASCII dot-atom at a DNS name, short enough to be a proxy address. */
export function isWellFormed(address: string): boolean {
  return address.length <= LONGEST_PROXY_ADDRESS - 5 && ADDRESS.test(address);
}

export function hasMisplacedDot(localPart: string): boolean {
  return localPart.startsWith(".") || localPart.endsWith(".") || localPart.includes("..");
}

/** Why an address is not well formed, to follow "it". */
export function describeMalformation(address: string): string {
  if (!address.includes("@")) return "has no @";
  const localPart = localPartOf(address);
  const refused = localPart.search(NOT_IN_LOCAL_PART);
  if (refused >= 0) return `holds ${describeCharacter(address, refused)}`;
  const inDomain = address.slice(localPart.length + 1).search(/[^A-Za-z0-9.-]/);
  if (inDomain >= 0) return `holds ${describeCharacter(address, localPart.length + 1 + inDomain)}`;
  if (localPart === "") return "has nothing before the @";
  if (hasMisplacedDot(localPart)) return "has a leading, trailing or doubled dot before the @";
  return isDnsName(domainOf(address)) ? "is too long" : "has no domain name after the @";
}

/** A catch-all mailbox may have thousands of addresses, and be asked about each. */
const LONG_LIST = 64;
const longLists = new WeakMap<readonly string[], { length: number; addresses: ReadonlySet<string> }>();

function addressesInLong(proxies: readonly string[]): ReadonlySet<string> {
  const known = longLists.get(proxies);
  if (known?.length === proxies.length) return known.addresses;
  const addresses = new Set(proxies.filter(isSmtp).map((proxy) => addressOf(proxy).toLowerCase()));
  longLists.set(proxies, { length: proxies.length, addresses });
  return addresses;
}

export function hasAddress(proxies: readonly string[], address: string | null): boolean {
  if (address === null) return false;
  if (proxies.length > LONG_LIST) return addressesInLong(proxies).has(address.toLowerCase());
  for (const proxy of proxies) {
    if (proxy.length - 5 !== address.length || !isSmtp(proxy)) continue;
    if (proxy.endsWith(address) || sameName(addressOf(proxy), address)) return true;
  }
  return false;
}

/** The list with this address as its primary one, in the place of any other spelling of it. */
export function withPrimary(proxies: readonly string[], address: string): string[] {
  const at = proxies.findIndex((proxy) => sameName(withoutSmtpPrefix(proxy), address));
  return proxies.toSpliced(Math.max(at, 0), at < 0 ? 0 : 1, `SMTP:${address}`);
}
