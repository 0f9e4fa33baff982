import fc from "fast-check";
import { dnOf, guid } from "./directory.ts";

// Few names and domains, so that objects collide often.
const local = fc.constantFrom("ann", "Ann", "bob", "cy", "dee", "o'hara", "ann.lee", "zoë");
const domain = fc.oneof(
  { weight: 5, arbitrary: fc.constant("contoso.com") },
  {
    weight: 3,
    arbitrary: fc.constantFrom("corp.local", "fabrikam.com", "contoso.onmicrosoft.com", "contoso.mail.onmicrosoft.com"),
  },
);
const address = fc.tuple(local, domain).map((parts) => parts.join("@"));
const maybe = (arbitrary, freq = 3) => fc.option(arbitrary, { nil: undefined, freq });

const proxy = fc.oneof(
  { weight: 4, arbitrary: address.map((value) => `smtp:${value}`) },
  { weight: 4, arbitrary: address.map((value) => `SMTP:${value}`) },
  { weight: 1, arbitrary: address },
  {
    weight: 1,
    arbitrary: fc.constantFrom(
      "X400:C=US;A= ;P=Corp;S=Lee;",
      "X500:/o=My Corp/ou=Group (FYD)/cn=lee",
      "sip:ann@contoso.com",
      "CCMAIL:Lee, Ann at HQ",
    ),
  },
);

export const attributes = fc.record({
  objectClass: fc.constantFrom("user", "user", "user", "user", "group", "contact"),
  displayName: maybe(fc.constantFrom("Ann Lee", "Zoë Müller", 'Bob "B" Roy; Jr', "=1+1", "Lee, Ann "), 6),
  userPrincipalName: maybe(
    fc.oneof({ weight: 5, arbitrary: address }, { weight: 1, arbitrary: address.map((value) => `${value} `) }),
    8,
  ),
  mail: maybe(address),
  mailNickname: maybe(local, 2),
  proxyAddresses: fc.uniqueArray(proxy, { maxLength: 4, selector: (value) => value.toLowerCase() }),
});

export function toEntry(values, number) {
  const { userPrincipalName, ...rest } = values;
  const identity = {
    dn: dnOf(number % 3 ? `o${number}` : `Müller\\, o${number}`),
    objectGUID: guid(number),
    sAMAccountName: `o${number}`,
    // This column marks a table as a plain dump, in which odd prefixes are the directory's and no script's.
    isCriticalSystemObject: undefined,
  };
  return { ...identity, ...rest, ...(rest.objectClass === "user" && { userPrincipalName }) };
}

export const directory = fc.array(attributes, { minLength: 1, maxLength: 7 }).map((list) => list.map(toEntry));

export const licensed = fc.constantFrom("all", "none");
