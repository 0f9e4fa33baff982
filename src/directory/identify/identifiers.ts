/** The names by which an object can be known again: in another record, on another night, or when a person types one. */
export interface Identifiers {
  readonly id: string;
  readonly objectGUID: string | null;
  readonly dn: string | null;
  readonly sAMAccountName: string | null;
  readonly userPrincipalName: string | null;
}

export function bothHave(a: Identifiers, b: Identifiers, identifier: keyof Identifiers): boolean {
  return a[identifier] !== null && b[identifier] !== null;
}
