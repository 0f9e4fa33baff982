import { sameName } from "../common/text.js";
import { addressOf, domainOf, hasAddress, isPrimary, isSmtp, isWellFormed, localPartOf } from "../directory/address.js";
import { spellingsOf, withDigraphs, withoutAccents } from "../directory/latin.js";
import type { DirectoryObject } from "../directory/object.js";
import { resemblance, withSpokenName } from "../directory/resemblance.js";
import { isOwnDomain } from "../directory/tenant.js";
import type { Prediction } from "../result/prediction.js";
import type { Situation } from "./fixer.js";

/** Whether the export shows the address to be this object's name: by resembling it, or as its own SMTP: value. */
export function isOwnName(address: string, original: DirectoryObject): boolean {
  const name = address.toLowerCase();
  const isIt = (proxy: string) => isPrimary(proxy) && spellingsOf(addressOf(proxy).trim()).includes(name);
  if (original.proxyAddresses.some((proxy) => isIt(proxy.trim()))) return true;
  return resemblance(address, hasAddress(original.proxyAddresses, address) ? withSpokenName(original) : original) > 0;
}

/** A user's `mail` is often only where notices go. A group's or a contact's is what it exists for. */
export function isOwnMail(mail: string, original: DirectoryObject): boolean {
  return original.kind !== "user" || isOwnName(mail, original);
}

/** Null where there are several, or none. `mail` stands in where there is no SMTP value. */
export function solePrimary({ onPremisesAddresses }: Prediction): string | null {
  const [primary, second] = onPremisesAddresses.filter(isPrimary);
  return primary !== undefined && second === undefined ? addressOf(primary) : null;
}

/** The primary address, where it is in a verified domain and the object's own name. */
export function ownPrimary({ prediction, original, model }: Situation): string | null {
  const address = solePrimary(prediction);
  if (address === null || !isWellFormed(address) || !isOwnDomain(domainOf(address), model.tenant)) return null;
  return isOwnName(address, original) ? address : null;
}

/** The object's addresses in the tenant's own domains that nobody else has, in order. */
export function verifiedAddresses({ prediction: { object }, model, isFree }: Situation): string[] {
  return object.proxyAddresses
    .filter(isSmtp)
    .map(addressOf)
    .filter((address) => isWellFormed(address) && isOwnDomain(domainOf(address), model.tenant) && isFree(address))
    .sort();
}

/** Without accents, as the object's other names spell them if they do. Null where it is not in Latin letters. */
export function spellInAscii(text: string, object: DirectoryObject): string | null {
  const [plain, digraphs] = [withoutAccents(text), withDigraphs(text)];
  if (sameName(plain, digraphs)) return plain;
  const { sAMAccountName, userPrincipalName, mail, mailNickname, proxyAddresses, displayName, givenName, sn } = object;
  const known = [sAMAccountName, userPrincipalName, mail, mailNickname, ...proxyAddresses].join(" ").toLowerCase();
  const words = [text, displayName, givenName, sn].flatMap((value) => value?.split(/[ ,._-]/) ?? []).map(spellingsOf);
  // A short word such as "aas" may stand in another name by chance.
  return words.some(([, digraph = ""]) => digraph.length > 4 && known.includes(digraph)) ? digraphs : plain;
}

/** The domain is left alone: without its accents it would be somebody else's. */
export function spellAddress(address: string, object: DirectoryObject): string | null {
  const localPart = localPartOf(address);
  const spelt = spellInAscii(localPart, object);
  return spelt === null ? null : spelt + address.slice(localPart.length);
}

export function accountName(object: DirectoryObject): string | null {
  return object.sAMAccountName && spellInAscii(object.sAMAccountName, object);
}
