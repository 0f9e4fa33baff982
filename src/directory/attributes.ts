import type { Attribute, SingleValued } from "./object.js";
import { MEASURED, SINGLE_VALUED } from "./object.js";

const LDAP_NAMES: Attribute[] = [
  ...SINGLE_VALUED.filter((name) => name !== "enabled" && name !== "alternateId"),
  ...MEASURED,
  "proxyAddresses",
  "objectClass",
  "objectCategory",
];

/** Which attribute gives the sign-in name: as the admin calls it, and the field that holds it. */
export interface SignInAttribute {
  name: string;
  field: SingleValued;
}

export function signInAttribute(alternateId: string | undefined): SignInAttribute {
  const name = alternateId ?? "userPrincipalName";
  const field = SINGLE_VALUED.find((known) => known.toLowerCase() === name.toLowerCase());
  return field ? { name: field, field } : { name, field: "alternateId" };
}

/** The attributes we read, by their LDAP names in lower case. */
export function attributesByName(signIn: SignInAttribute): Map<string, Attribute> {
  const names = new Map(LDAP_NAMES.map((name) => [name.toLowerCase(), name]));
  return names.set(signIn.name.toLowerCase(), signIn.field);
}
