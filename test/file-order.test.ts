import fc from "fast-check";
import { expect, test } from "vitest";
import { audit } from "../dist/index.js";
import { attributes } from "./support/arbitrary.ts";
import { dnOf, guid, toCsv, toLdif, VERIFIED } from "./support/directory.ts";

const auditFiles = (files) =>
  audit({ exports: files.map(([name, content]) => ({ name, content })), verified: VERIFIED });
const sorted = (list) => list.map((item) => JSON.stringify(item)).sort();
const pick = (entry, names) => Object.fromEntries(names.map((name) => [name, entry[name]]));

const KEYS = ["dn", "objectGUID", "sAMAccountName", "userPrincipalName", "mail"];
const EXTRAS = ["displayName", "mailNickname", "proxyAddresses"];

/** Each key is one user's alone. Their nicknames and addresses collide often. */
const users = fc.array(attributes, { minLength: 1, maxLength: 6 }).map((list) =>
  list.map((values, i) => ({
    dn: dnOf(i % 2 ? `Zoë ${i}` : `u${i}`),
    objectClass: "user",
    objectGUID: guid(i),
    sAMAccountName: `u${i}`,
    userPrincipalName: `upn${i}@${i % 3 ? "contoso.com" : "corp.local"}`,
    mail: `mail${i}@contoso.com`,
    ...pick(values, EXTRAS),
    // A column of nothing but bare addresses would be read as stripped.
    proxyAddresses: values.proxyAddresses.filter((proxy) => proxy.includes(":")),
  })),
);

/** Two domains' exports, and for each further attribute a file that adds it by some key; then the same in another order. */
const split = fc
  .tuple(users, fc.nat(6), fc.array(fc.constantFrom(...KEYS), { minLength: 3, maxLength: 3 }))
  .chain(([list, cut, keys]) => {
    const mains = [list.slice(0, cut), list.slice(cut)].filter(({ length }) => length > 0);
    const files = [
      ...mains.map((part, i) => [`main${i}`, toLdif(part.map((entry) => pick(entry, [...KEYS, "objectClass"])))]),
      ...EXTRAS.map((name, i) => [name, toCsv(list.map((entry) => pick(entry, [keys[i], name])))]),
    ];
    const order = fc.shuffledSubarray(files, { minLength: files.length });
    return fc.record({ list: fc.constant(list), one: order, other: order });
  });

const CONFLICTS = new Set(["upn-duplicate", "address-duplicate", "moera-collision", "upn-address-conflict"]);

/** All that a report says, but for what the parties to a conflict get. */
function beyondWinners({ objects, findings, inputWarnings, summary: { users, skipped, otherObjects } }) {
  const conflicts = findings.filter(({ rule }) => CONFLICTS.has(rule));
  const parties = new Set(conflicts.map(({ object }) => object));
  return {
    counts: [users, skipped, otherObjects],
    onPremises: sorted(objects.map(({ id, dn, onPremises }) => [id, dn, onPremises])),
    conflicts: sorted(conflicts.filter(({ rule }) => rule !== "moera-collision").map(({ key }) => key)),
    others: sorted(
      objects.filter(({ id }) => !parties.has(id)).map(({ id, cloud, discarded }) => [id, cloud, discarded]),
    ),
    findings: sorted(findings.filter(({ object }) => !parties.has(object)).map(({ key, severity }) => [key, severity])),
    warnings: new Set(inputWarnings.map(({ code }) => code)),
  };
}

test("the order of several files changes only who wins a conflict", async () => {
  await fc.assert(
    fc.asyncProperty(split, async ({ list, one, other }) => {
      const [first, second] = [beyondWinners(await auditFiles(one)), beyondWinners(await auditFiles(other))];
      expect(second).toEqual(first);
      expect(first.onPremises).toEqual(beyondWinners(await auditFiles([["whole", toLdif(list)]])).onPremises);
    }),
    { numRuns: fc.readConfigureGlobal().numRuns / 2 },
  );
});

test("or a repeated value: the first file to give it wins, and nothing else moves", async () => {
  const files = fc.tuple(users, fc.constantFrom(...KEYS.slice(0, 4))).map(([list, key]) => [
    ["main", toLdif(list.map((entry, i) => ({ ...entry, mailNickname: `main${i}` })))],
    ["more", toCsv(list.map((entry, i) => ({ [key]: entry[key], mailNickname: `more${i}` })))],
  ]);
  await fc.assert(
    fc.asyncProperty(files, async (order) => {
      const [first, second] = [await auditFiles(order), await auditFiles(order.toReversed())];
      const heldWith = ({ objects }, file) =>
        objects.map(({ onPremises }, i) => ({ ...onPremises, ...(file && { mailNickname: `${file}${i}` }) }));
      expect([heldWith(first), heldWith(second)]).toEqual([heldWith(second, "main"), heldWith(first, "more")]);
    }),
    { numRuns: fc.readConfigureGlobal().numRuns / 3 },
  );
});
