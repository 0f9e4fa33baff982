import fc from "fast-check";
import { guid, INITIAL } from "./directory.ts";
import { dnIn } from "./forests.ts";
import { addressed, anchorOf, PLAN_2 } from "./tenant.ts";

const PEOPLE = [
  "Ann Lee",
  "Bob Roy",
  "Cy Orr",
  "Dee Fox",
  "Eve Kim",
  "Fay Ito",
  "Gus Day",
  "Hal Poe",
  "Ivy Ng",
  "Jo Cox",
];
const MOST = PEOPLE.length - 1;

const given = (person) => PEOPLE[person].split(" ")[0].toLowerCase();
const sid = (number) => `S-1-5-21-1-2-3-${1100 + number}`;

/** The first value is `weight` times as likely as all the others together. */
const mostly = (weight, usual, ...others) =>
  fc.oneof({ weight, arbitrary: fc.constant(usual) }, fc.constantFrom(...others));

/**
 * Whose value each row of a column has. A shape takes in only the first `span` rows: were all of them in one circle, a
 * link that the proof lacks would never show.
 */
const shape = fc
  .tuple(mostly(2, "own", "chain", "cycle", "crowd"), fc.integer({ min: 2, max: MOST }))
  .map(([name, span]) =>
    PEOPLE.map((_, row) => (row < span ? { own: row, chain: row + 1, cycle: (row + 1) % span, crowd: 0 }[name] : row)),
  );
const stray = mostly(7, null, ...PEOPLE.keys());

/** For each column, the person whose name each row has in it. */
const owners = (...columns) =>
  fc.record(
    Object.fromEntries(
      columns.map((column) => [
        column,
        fc
          .tuple(shape, fc.array(stray, { minLength: PEOPLE.length, maxLength: PEOPLE.length }))
          .map(([usual, strays]) => usual.map((person, row) => strays[row] ?? person)),
      ]),
    ),
  );

const rows = (row) => fc.array(fc.record(row), { minLength: 2, maxLength: MOST, size: "max" });

const signInForm = mostly(1, "%@contoso.com", "%@corp.local", "%@corp.local", "%@contoso.com ", "%ü@contoso.com", null);
const addressForm = mostly(2, "%@contoso.com", "%@corp.local", "%.x@contoso.com", " %@contoso.com", null, null);
const aliasForm = mostly(
  1,
  null,
  "smtp:%@contoso.com",
  "smtp:%.x@contoso.com",
  "SMTP:%.x@contoso.com",
  "%.x@contoso.com",
  "smtp:%@corp.local",
  `smtp:%@${INITIAL}`,
  "sip:%@contoso.com",
);

const spell = (form, person) => form?.replace("%", given(person));

function withoutRepeats(values) {
  return [...new Map(values.filter(Boolean).map((value) => [value.toLowerCase(), value])).values()];
}

/** Directories in which each column is in order, or is a chain, a cycle or a crowd, with faults that have fixes. */
export const tangle = fc
  .tuple(
    owners("name", "upn", "mail", "primary", "alias", "nickname", "target"),
    rows({
      objectClass: mostly(5, "user", "group", "contact"),
      userAccountControl: mostly(3, "512", "514"),
      isNamed: mostly(3, true, false),
      upn: signInForm,
      mail: addressForm,
      primary: addressForm,
      alias: aliasForm,
      nickname: mostly(1, null, "%", "%", "% x"),
      target: mostly(3, null, "SMTP:%@contoso.com", "SMTP:%@corp.local", "SMTP:%@fabrikam.com"),
    }),
  )
  .map(([whose, list]) =>
    list.map(({ objectClass, userAccountControl, isNamed, ...forms }, row) => {
      const value = (column) => spell(forms[column], whose[column][row]);
      return {
        dn: dnIn("acct", `o${row}`),
        objectClass,
        objectGUID: guid(row),
        objectSid: sid(row),
        sAMAccountName: given(row),
        displayName: isNamed ? PEOPLE[whose.name[row]] : undefined,
        mail: value("mail"),
        mailNickname: value("nickname"),
        proxyAddresses: withoutRepeats([forms.primary && `SMTP:${value("primary")}`, value("alias")]),
        targetAddress: value("target"),
        ...(objectClass === "user" && { userAccountControl, userPrincipalName: value("upn") }),
      };
    }),
  );

/** A tangle in two forests, with the option that joins it. The second forest's keys are a column like any other. */
export const joinedTangle = fc
  .tuple(
    tangle,
    tangle,
    owners("key"),
    fc.array(fc.boolean(), { minLength: MOST, maxLength: MOST }),
    fc.constantFrom("mail", "sid", "employeeID"),
  )
  .map(([accounts, others, { key }, isMailbox, matchUsers]) => ({
    matchUsers,
    list: [
      ...accounts.map((entry, row) => ({ ...entry, employeeID: `${row}` })),
      ...others.map((entry, row) => ({
        ...entry,
        dn: dnIn("mail", `o${row}`),
        objectGUID: guid(100 + row),
        objectSid: sid(100 + row),
        employeeID: `${key[row]}`,
        msExchMasterAccountSid: sid(key[row]),
        ...(isMailbox[row] &&
          entry.objectClass === "user" && { userAccountControl: "514", msExchRecipientTypeDetails: "2" }),
      })),
    ],
  }));

/** A tenant of the same people. As in a real one, no two live objects have one name or one anchor. */
export const tangledTenant = fc
  .tuple(
    owners("name", "upn", "primary", "alias", "anchor"),
    rows({
      section: mostly(4, "users", "deletedUsers", "groups", "contacts"),
      tie: fc.constantFrom("none", "none", "anchored", "synced"),
      isLicensed: fc.boolean(),
      isAdmin: mostly(9, false, true),
      upn: mostly(1, "%@contoso.com", `%@${INITIAL}`, "%.y@contoso.com"),
      primary: mostly(1, "%@contoso.com", "%.x@contoso.com", "%.y@contoso.com", null),
      alias: mostly(1, null, "%@contoso.com", "%.x@contoso.com", `%@${INITIAL}`),
    }),
  )
  .map(([whose, list]) => {
    const cloud = { users: {}, deletedUsers: {}, groups: {}, contacts: {}, roles: [] };
    const taken = new Set();
    list.forEach(({ section, tie, isLicensed, isAdmin, ...forms }, row) => {
      const ifFree = (name) => (taken.has(name) ? undefined : name);
      const value = (column) => ifFree(spell(forms[column], whose[column][row]));
      const [upn, addresses] = [value("upn"), withoutRepeats([value("primary"), value("alias")])];
      const anchor = tie === "none" ? undefined : ifFree(anchorOf(guid(whose.anchor[row])));
      cloud[section][`c${row}`] = addressed(addresses, {
        displayName: PEOPLE[whose.name[row]],
        onPremisesSyncEnabled: tie === "synced",
        ...(/users/i.test(section) && {
          userPrincipalName: upn ?? `c${row}@contoso.com`,
          onPremisesImmutableId: anchor ?? null,
          assignedPlans: isLicensed ? [PLAN_2] : [],
        }),
      });
      if (isAdmin) cloud.roles.push(`c${row}`);
      if (section !== "deletedUsers") for (const name of [upn, anchor, ...addresses]) taken.add(name);
    });
    return cloud;
  });
