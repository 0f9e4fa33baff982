import { addressOf, isPrimary, isSmtp } from "./address.js";
import type { SignInAttribute } from "./attributes.js";
import { domainOfDn } from "./dn.js";
import { signInOf } from "./identity.js";
import type { DirectoryObject } from "./object.js";

/** The account name at the domain that the DN spells, which the sync sends for a user without a sign-in name. */
export function builtSignIn({ sAMAccountName, dn }: DirectoryObject): string | null {
  const domain = domainOfDn(dn);
  return sAMAccountName === null || domain === null ? null : `${sAMAccountName}@${domain}`;
}

/** Null too where the export has nobody's, as a built one would then be only our guess. */
export function sentSignIn(object: DirectoryObject, signIn: SignInAttribute): string | null {
  if (object.kind !== "user") return null;
  return signInOf(object, signIn) ?? (object.source.has.has(signIn.field) ? builtSignIn(object) : null);
}

/** Each SMTP: value, or `mail` where it stands in. */
export function sentPrimaries({ proxyAddresses, mail }: DirectoryObject): string[] {
  const primaries: string[] = [];
  let hasSmtp = false;
  for (const value of proxyAddresses) {
    const proxy = value.trim();
    hasSmtp ||= isSmtp(proxy);
    if (isPrimary(proxy)) primaries.push(addressOf(proxy));
  }
  return !hasSmtp && mail?.trim() ? [mail.trim()] : primaries;
}
