import { domainOf, hasAddress, isSmtp } from "../directory/address.js";
import type { Tenant } from "../directory/tenant.js";
import { isUnverified } from "../directory/tenant.js";
import type { Pairing } from "../result/cloud-object.js";
import { isLinked, pairedObject } from "../result/match.js";
import type { Model } from "../result/model.js";
import type { RecipientType } from "../result/prediction.js";
import type { TenantObject } from "../result/tenant-object.js";

const MAIL_USER = "128";

/** Step 6: whether Exchange Online treats the object as its own, and why. */
export function recipientTypeOf(pairing: Pairing, { licensed, licensedByDefault, tenant }: Model): RecipientType {
  const { object } = pairing;
  if (object.kind !== "user") return object.kind === "group" ? "group" : "contact";
  const target = pairedObject(pairing);
  if (target?.licence === "mailbox") return "mailbox-plan";
  const mailUser = object.msExchRecipientTypeDetails === MAIL_USER;
  const listed = typeof licensed !== "string" && licensed.has(object.id);
  const isKnownToLack = isLinked(pairing) && (target?.licence === "none" || target?.licence === "other");
  if (listed || (licensed === "all" && !mailUser && !(licensedByDefault && isKnownToLack))) return "licensed";
  // This comes before the mail user: a leftover remote recipient type is known to strip one's external addresses.
  if (object.mailNickname !== null && object.msExchRemoteRecipientType !== null) return "remote-mailbox";
  if (target && looksLikeMailbox(target, tenant)) return "cloud-mailbox";
  return mailUser ? "mail-user" : "unlicensed";
}

/** A recipient would have lost any address in an unverified domain. */
function looksLikeMailbox({ holdsMoera, proxyAddresses, upn }: TenantObject, tenant: Tenant): boolean {
  const isForeign = (proxy: string) => isSmtp(proxy) && isUnverified(domainOf(proxy), tenant);
  return holdsMoera && hasAddress(proxyAddresses, upn) && !proxyAddresses.some(isForeign);
}
