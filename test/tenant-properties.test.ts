import fc from "fast-check";
import { expect, test } from "vitest";
import { audit, fix } from "../dist/index.js";
import { directory, licensed } from "./support/arbitrary.ts";
import { workspace } from "./support/cli.ts";
import { auditText, guid, INITIAL, substance, toLdif } from "./support/directory.ts";
import { addressed, anchorOf, auditInto, inputsOf, PLAN_2, predictedTenant } from "./support/tenant.ts";

const name = fc
  .tuple(fc.constantFrom("ann", "bob", "cy", "dee", "ann.lee"), fc.constantFrom("contoso.com", "contoso.com", INITIAL))
  .map((parts) => parts.join("@"));
const rarely = fc.integer({ min: 0, max: 5 }).map((number) => number === 5);
const cloudObject = fc.record({
  section: fc.constantFrom("users", "users", "users", "users", "deletedUsers", "groups", "contacts"),
  upn: name,
  addresses: fc.uniqueArray(name, { maxLength: 3 }),
  displayName: fc.constantFrom(null, "Ann Lee", "Bob Roy"),
  anchor: fc.option(fc.integer({ min: 0, max: 8 }), { freq: 2 }),
  synced: fc.boolean(),
  licensed: fc.boolean(),
  admin: rarely,
  guest: rarely,
});

/** As in a real tenant, no two live objects have one name or one anchor. */
const tenant = fc.array(cloudObject, { maxLength: 5 }).map((list) => {
  const cloud = { users: {}, deletedUsers: {}, groups: {}, contacts: {}, roles: [] };
  const [taken, anchors] = [new Set(), new Set([null])];
  list.forEach(({ section, upn, addresses, anchor, ...flags }, i) => {
    const isFree = (one) => section === "deletedUsers" || !taken.has(one);
    const own = addressed(addresses.filter(isFree), {
      displayName: flags.displayName,
      onPremisesSyncEnabled: flags.synced,
    });
    cloud[section][`c${i}`] = /users/i.test(section)
      ? {
          ...own,
          userPrincipalName: isFree(upn) ? upn : `c${i}@contoso.com`,
          onPremisesImmutableId: anchors.has(anchor) ? null : anchorOf(guid(anchor)),
          assignedPlans: flags.licensed ? [PLAN_2] : [],
          userType: flags.guest && !flags.synced && anchor === null ? "Guest" : "Member",
        }
      : own;
    if (flags.admin) cloud.roles.push(`c${i}`);
    anchors.add(anchor);
    if (section !== "deletedUsers") for (const one of [upn, ...addresses]) taken.add(one);
  });
  return cloud;
});

const repeats = (names) => names.filter((one, i) => !one.includes("####") && names.indexOf(one) !== i);
const pairedIds = ({ objects }) => objects.flatMap(({ match }) => (match.blockedBy === null && match.cloudId) || []);

test("no cloud object is matched twice, and every object is counted once", async () => {
  await fc.assert(
    fc.asyncProperty(directory, tenant, async (list, cloud) => {
      const report = await auditInto(list, cloud);
      expect(
        repeats([
          ...pairedIds(report),
          ...report.deletions.map(({ cloudId }) => cloudId),
          ...report.cloudOnly.map(({ cloudId }) => cloudId),
        ]),
      ).toEqual([]);
      const { linked, takenOver, created, refused } = report.verdict.accounts;
      expect(linked + takenOver + created + refused).toBe(report.objects.length);
      expect(repeats(report.findings.map(({ key }) => key))).toEqual([]);
    }),
  );
});

test("after the sync, no UPN and no SMTP address has two holders", async () => {
  await fc.assert(
    fc.asyncProperty(directory, tenant, licensed, async (list, cloud, licensed) => {
      const report = await auditInto(list, cloud, { licensed });
      const paired = pairedIds(report);
      const unpaired = Object.entries({ ...cloud.users, ...cloud.groups, ...cloud.contacts }).filter(
        ([id]) => !paired.includes(id),
      );
      const all = [...report.objects.map((object) => object.cloud), ...unpaired.map(([, values]) => values)];
      expect(repeats(all.flatMap(({ userPrincipalName }) => userPrincipalName?.toLowerCase() ?? []))).toEqual([]);
      const contacts = report.objects
        .filter(({ kind }) => kind === "contact")
        .flatMap((one) => one.cloud.proxyAddresses)
        .map((proxy) => proxy.toLowerCase());
      const addresses = all.flatMap(({ proxyAddresses, userType }) =>
        proxyAddresses
          .map((proxy) => proxy.toLowerCase())
          .filter((proxy) => proxy.startsWith("smtp:") && !(userType === "Guest" && contacts.includes(proxy))),
      );
      expect(repeats(addresses)).toEqual([]);
    }),
  );
});

test("an empty tenant changes no prediction and no finding", async () => {
  const withoutMatches = ({ objects, ...rest }) => ({
    ...rest,
    objects: objects.map(({ match: _, ...object }) => object),
  });
  await fc.assert(
    fc.asyncProperty(directory, licensed, async (list, licensed) => {
      const [plain, empty] = [await auditText(toLdif(list), { licensed }), await auditInto(list, {}, { licensed })];
      expect(withoutMatches(substance(empty))).toEqual(withoutMatches(substance(plain)));
    }),
  );
});

test("against the tenant that we predicted, everything is linked and nothing changes", async () => {
  await fc.assert(
    fc.asyncProperty(directory, licensed, async (entries, licensed) => {
      const all = entries.map((entry, i) => ({ ...entry, objectSid: `S-1-5-21-1-2-3-${i}` }));
      // Only its primary address links a contact, so one that has lost that cannot be found again.
      const { objects } = await auditText(toLdif(all), { licensed });
      const isFound = ({ kind, cloud, onPremises }) =>
        kind !== "contact" ||
        (cloud.mail !== null &&
          [onPremises.mail, ...onPremises.proxyAddresses].some((value) => value?.endsWith(cloud.mail)));
      const list = all.filter(({ objectGUID }) =>
        objects.some((object) => object.id === objectGUID && isFound(object)),
      );
      fc.pre(list.length > 0);
      const first = await auditText(toLdif(list), { licensed });
      fc.pre(first.objects.every(isFound));
      const cloud = predictedTenant(first, list, licensed);
      const second = await auditInto(list, cloud);
      const spell = (proxies) => proxies.map((proxy) => proxy.slice(0, 5) + proxy.slice(5).toLowerCase()).sort();
      for (const { id, kind, match, cloud: after } of second.objects) {
        const before = cloud[`${kind}s`][id];
        expect([match.type, match.cloudId]).toEqual(["linked", id]);
        expect([after.userPrincipalName, after.mailNickname, spell(after.proxyAddresses)]).toEqual([
          before.userPrincipalName ?? null,
          before.mailNickname,
          spell(before.proxyAddresses),
        ]);
      }
      expect(second.findings.filter(({ rule }) => /^(?:match|cloud)-|upn-changing/.test(rule))).toEqual([]);
      expect([second.deletions, second.verdict]).toMatchObject([
        [],
        { signInNamesChanged: 0, primaryAddressesChanged: 0, addressesLost: 0 },
      ]);
    }),
  );
});

test("the fixes move no match, rename no linked user, and raise nothing new", async () => {
  const space = workspace();
  const serious = ({ findings }) => findings.flatMap(({ severity, key }) => (severity === "info" ? [] : key));
  const outcomes = ({ objects }) =>
    objects.map(({ match, cloud }) => [
      match.cloudId,
      match.blockedBy,
      match.type === "linked" && cloud.userPrincipalName,
    ]);
  await fc.assert(
    fc.asyncProperty(directory, tenant, async (list, cloud) => {
      const inputs = inputsOf(list, cloud);
      await fix({ ...inputs, unsafeFixes: true, out: [space.path("fixes.ldif"), space.path("plan.csv")] });
      const before = await audit(inputs);
      const after = await audit({ ...inputs, exports: [...inputs.exports, space.path("fixes.ldif")] });
      const today = (i) => before.objects[i].match.before?.userPrincipalName;
      // A fix may undo a change that was about to reach a linked user.
      const settled = outcomes(after).map((outcome, i) =>
        outcome[2] && outcome[2].toLowerCase() === today(i) ? outcome.with(2, outcomes(before)[i][2]) : outcome,
      );
      expect(settled).toEqual(outcomes(before));
      expect(serious(after).filter((key) => !serious(before).includes(key))).toEqual([]);
    }),
  );
});
