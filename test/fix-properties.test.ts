import fc from "fast-check";
import { expect, test } from "vitest";
import { fix } from "../dist/index.js";
import { attributes, licensed, toEntry } from "./support/arbitrary.ts";
import { workspace } from "./support/cli.ts";
import { toLdif, VERIFIED, warningsOf } from "./support/directory.ts";
import { changesIn, fixOf, rowsOf, UNSAFE } from "./support/fix.ts";
import { FEW_RUNS } from "./support/seed.ts";

const standing = fc.constantFrom(
  { userAccountControl: "512" },
  { userAccountControl: "512", givenName: "Ann", sn: "Lee" },
  { userAccountControl: "514" },
  { userAccountControl: "514", msExchRecipientTypeDetails: "4" },
);
const directory = fc
  .array(fc.tuple(attributes, standing), { minLength: 1, maxLength: 5 })
  .map((list) =>
    list.map(([values, more], i) => toEntry({ ...values, ...(values.objectClass === "user" && more) }, i)),
  );
const wishes = fc.record({
  licensed,
  mapSuffix: fc.constantFrom({}, { "corp.local": "contoso.com" }),
  upnFromPrimary: fc.boolean(),
});
const fold = (name) => name?.trim().toLowerCase();

/** The names in an entry's values, with the rows applied. */
function namesOf(entry, rows, wanted) {
  const own = rows.filter(({ apply, dn }) => apply && dn === entry.dn);
  const values = wanted.flatMap((name) => {
    const changes = own.filter(({ attribute }) => attribute === name);
    const kept = [entry[name] ?? []].flat().filter((value) => !changes.some(({ oldValue }) => oldValue === value));
    return [...kept, ...changes.flatMap(({ newValue }) => newValue ?? [])];
  });
  return values.map((value) => fold(value).replace(/^smtp:/, "")).filter((value) => !value.includes(":"));
}

test("safe fixes keep every deliverable address, and no fix moves mail to one that is unfit", async () => {
  await fc.assert(
    fc.asyncProperty(directory, wishes, async (list, options) => {
      const rows = await rowsOf(list, options);
      for (const entry of list) {
        const addresses = (applied) => namesOf(entry, applied, ["mail", "proxyAddresses"]);
        expect(addresses(rows)).toEqual(
          expect.arrayContaining(addresses([]).filter((name) => !name.endsWith(".local"))),
        );
      }
      const moves = rows.filter(
        ({ attribute, oldValue, newValue }) => attribute === "mail" && fold(oldValue) !== fold(newValue),
      );
      expect(moves.filter(({ newValue }) => /(?:\.local|onmicrosoft\.com)$/.test(newValue))).toEqual([]);
    }),
  );
});

test("shuffling the export does not change who keeps a value", async () => {
  const shuffled = (list) => fc.shuffledSubarray(list, { minLength: list.length });
  const orders = directory.chain((list) => fc.tuple(fc.constant(list), shuffled(list)));
  await fc.assert(
    fc.asyncProperty(orders, wishes, async ([list, other], options) => {
      const named = (entry, rows) =>
        namesOf(entry, rows, ["userPrincipalName", "mail", "proxyAddresses", "mailNickname"]);
      const holders = (name, rows) => list.filter((entry) => named(entry, rows).includes(name)).map(({ dn }) => dn);
      const shared = list.flatMap((entry) => named(entry, [])).filter((name) => holders(name, []).length > 1);
      const keepers = async (order) => {
        const rows = await rowsOf(order, { ...options, ...UNSAFE });
        return shared.map((name) => [name, holders(name, rows)]);
      };
      // Of several primary addresses the first gives the nickname, so their order is a fact about the object.
      const turn = (proxies) =>
        proxies.filter((proxy) => proxy.startsWith("SMTP:")).length > 1 ? proxies : proxies.toReversed();
      const backwards = other.map((entry) => ({ ...entry, proxyAddresses: turn(entry.proxyAddresses) }));
      expect(await keepers(backwards)).toEqual(await keepers(list));
    }),
  );
});

test("fixes raise nothing new, safe ones keep names, reports propose them, and undo restores all", async () => {
  const space = workspace();
  const serious = ({ findings }) => findings.filter(({ severity }) => severity !== "info").map(({ key }) => key);
  const values = ({ objects }) =>
    objects.map(({ onPremises }) => ({ ...onPremises, proxyAddresses: onPremises.proxyAddresses.toSorted() }));
  await fc.assert(
    fc.asyncProperty(directory, wishes, fc.boolean(), async (list, options, unsafeFixes) => {
      const { rows, before, after, undone, again } = await fixOf(toLdif(list), { ...options, unsafeFixes }, space);
      expect(warningsOf(after)).not.toContain("change-not-applied");
      expect(serious(before)).toEqual(expect.arrayContaining(serious(after)));
      for (const [i, { cloud, onPremises }] of unsafeFixes ? [] : before.objects.entries()) {
        const now = after.objects[i].cloud;
        const upn = onPremises.userPrincipalName;
        const primaries = onPremises.proxyAddresses
          .filter((proxy) => proxy.startsWith("SMTP:"))
          .map((proxy) => proxy.slice(5));
        expect(fold(now.mailNickname)).toBe(fold(cloud.mailNickname));
        expect([cloud.userPrincipalName, upn].map(fold)).toContain(fold(now.userPrincipalName));
        expect([cloud.mail, onPremises.mail, upn, ...primaries].map(fold)).toContain(fold(now.mail));
      }
      for (const { object, proposal, value } of before.findings.filter(
        ({ proposal }) => proposal?.safe === !unsafeFixes,
      )) {
        const written = rows.filter(
          (row) =>
            row.apply &&
            row.objectGUID === object &&
            row.attribute === proposal.attribute &&
            row.newValue === proposal.value,
        );
        expect(written).not.toEqual([]);
        if (proposal.attribute === "proxyAddresses" && !proposal.value?.startsWith("SMTP:")) {
          expect(written.map(({ oldValue }) => fold(oldValue))).toContain(fold(value));
        }
      }
      expect(values(await undone())).toEqual(values(before));
      // An approved primary address is evidence for a second round of unsafe fixes.
      if (!unsafeFixes) expect(await again()).toEqual([]);
    }),
    FEW_RUNS,
  );
});

test("a plan that comes back untouched gives the changes that it was made with", async () => {
  const space = workspace();
  await fc.assert(
    fc.asyncProperty(
      directory,
      wishes,
      fc.boolean(),
      fc.subarray(["corp.local", "fabrikam.com"]),
      async (list, options, unsafeFixes, removeAliases) => {
        const rows = await rowsOf(list, { ...options, unsafeFixes, removeAliases, out: [space.path("plan.csv")] });
        const exports = [{ name: "export", content: toLdif(list) }];
        const back = await fix({
          exports,
          verified: VERIFIED,
          licensed: options.licensed,
          plan: space.path("plan.csv"),
        });
        expect(changesIn(back.rows)).toEqual(changesIn(rows));
      },
    ),
    FEW_RUNS,
  );
});
