import { sameName } from "../common/text.js";
import { addressOf, hasAddress, isPrimary } from "../directory/address.js";
import type { DirectoryObject } from "../directory/object.js";
import type { Fixable, Operation } from "../directory/operation.js";
import { applyToAddresses, combine } from "../directory/operation.js";

const attribute = "proxyAddresses";

export function setTo(
  object: DirectoryObject,
  name: Exclude<Fixable, "proxyAddresses">,
  to: string | null,
): Operation[] {
  return object[name] === to ? [] : [{ attribute: name, from: object[name], to }];
}

/** `rewrite` gives what each proxy address becomes, or null to remove it. */
export function rewriteAddresses(proxies: readonly string[], rewrite: (proxy: string) => string | null): Operation[] {
  const wanted = proxies.map((from): Operation => ({ attribute, from, to: rewrite(from) }));
  let held = proxies.filter((proxy, i) => wanted[i]?.to === proxy);
  const operations: Operation[] = [];
  for (const { from, to } of wanted) {
    if (from === to) continue;
    const steps = placeAddress(held, from, to);
    held = applyToAddresses(held, steps);
    operations.push(...steps);
  }
  return combine(operations);
}

/** Makes one address primary, and every other SMTP: value secondary. */
export function makePrimary(proxies: readonly string[], address: string): Operation[] {
  const demotions = rewriteAddresses(proxies, (proxy) =>
    isPrimary(proxy) && !sameName(addressOf(proxy), address) ? `smtp:${addressOf(proxy)}` : proxy,
  );
  return combine([...demotions, ...placeAddress(applyToAddresses(proxies, demotions), null, `SMTP:${address}`)]);
}

/** As makePrimary. Where `mail` was a primary address, it follows. */
export function promote(object: DirectoryObject, address: string): Operation[] {
  const mail = object.mail?.trim() ?? null;
  const follows = !sameName(mail, address) && hasAddress(object.proxyAddresses.filter(isPrimary), mail);
  return [...makePrimary(object.proxyAddresses, address), ...(follows ? setTo(object, "mail", address) : [])];
}

/** A directory holds no two values that differ only in case, so of two such the primary stays, or else the one held. */
function placeAddress(held: readonly string[], from: string | null, to: string | null): Operation[] {
  const twins = held.filter((proxy) => sameName(proxy, to));
  const twin = twins.find(isPrimary) ?? twins[0];
  if (to === null || twin === undefined) return [{ attribute, from, to }];
  const remove = (proxy: string): Operation => ({ attribute, from: proxy, to: null });
  if (isPrimary(twin) || !isPrimary(to)) return from === null ? [] : [remove(from)];
  return [...twins.slice(from === null ? 1 : 0).map(remove), { attribute, from: from ?? twin, to }];
}
