import { describe, expect, test } from "vitest";
import { fix } from "../dist/index.js";
import { auditText, entries, findingsOf, toLdif } from "./support/directory.ts";
import { changesIn, fixOf, LEAVER, person, rowsOf, UNSAFE } from "./support/fix.ts";
import { inputsOf, mailbox } from "./support/tenant.ts";

/** Without digits, which the test for a resemblance passes over. */
const nameOf = (i) => `u${[...String(i)].map((digit) => "abcdefghij"[digit]).join("")}x`;
const at = (i) => `${nameOf(i)}@contoso.com`;
const range = (size) => Array.from({ length: size }, (_, i) => i);
const directory = (size, user) => entries(Object.fromEntries(range(size).map((i) => [nameOf(i), user(i)])));
const own = (i, attributes) => person(nameOf(i), [nameOf(i)], attributes);

// A circle of 6 is audited whole, and one of 150 in excerpts.
describe.for([6, 150])("among %i users", (size) => {
  test.for([
    ["the next one's", (i) => i + 1, size - 1],
    ["the one before's", (i) => (i === 0 ? size : i - 1), 0],
    ["the next one's, and the last the first's", (i) => (i + 1) % size, null],
  ])("where each has %s address in mail, each gets its own back", async ([, next, odd]) => {
    const users = directory(size, (i) => own(i, { mail: at(next(i)) }));
    const { rows, after } = await fixOf(toLdif(users), UNSAFE);
    const expected = range(size).map((i) => `${nameOf(i)} mail: ${nameOf(next(i))}@ > ${nameOf(i)}@`);
    expect(changesIn(rows)).toEqual(expected.sort());
    expect(findingsOf(after)).toEqual([]);
    expect(rows.filter(({ safe }) => safe).length).toBeLessThanOrEqual(Number(odd !== null));
  });

  test("the report proposes those same values", async () => {
    const report = await auditText(toLdif(directory(size, (i) => own(i, { mail: at((i + 1) % size) }))));
    const proposed = report.findings.filter(({ rule }) => rule === "mail-primary-mismatch");
    expect(proposed.map(({ proposal }) => proposal.value)).toEqual(range(size).map(at));
  });

  test("an address that somebody goes on having in mail is not written into its owner's", async () => {
    const users = directory(size, (i) => own(i, { mail: at((i + 1) % size) }));
    users[2].dn = users[2].dn.replace("OU=Staff", "OU=Other");
    const rows = await rowsOf(users, { ...UNSAFE, fixOu: ["OU=Staff,DC=corp,DC=test"] });
    const changes = changesIn(rows);
    expect(rows.find(({ account }) => account === nameOf(3)).why).toContain(`set mail to ${at(3)} by hand`);
    expect(changes).toContain(`${nameOf(3)} mail: ${nameOf(4)}@ >`);
    expect(changes).toContain(`${nameOf(4)} mail: ${nameOf(5)}@ > ${nameOf(4)}@`);
    expect(changes).toHaveLength(size - 1);
  });

  test("disabled users who each sign in with the address of the one before pass their UPNs along", async () => {
    const users = directory(size, (i) => person(nameOf(i), [nameOf(i + 1)], LEAVER));
    const { rows, changes, after } = await fixOf(toLdif(users), UNSAFE);
    const moved = range(size).slice(1);
    expect(changesIn(rows)).toEqual(moved.map((i) => `${nameOf(i)} upn: ${nameOf(i)}@ > ${nameOf(i + 1)}@`).sort());
    expect(after.summary.errors).toBe(0);
    // A directory refuses a UPN that is still another's.
    expect([...changes.matchAll(/^dn: CN=(\w+)/gm)].map(([, name]) => name)).toEqual(moved.toReversed().map(nameOf));
  });

  test("UPNs are not passed round in a ring, which no order of changes could apply", async () => {
    const users = directory(size, (i) => person(nameOf(i), [nameOf((i + 1) % size)], LEAVER));
    expect(changesIn(await rowsOf(users, UNSAFE))).toEqual([]);
  });

  test.for([
    ["mail", { mail: "tbd@contoso.com", proxyAddresses: ["SMTP:tbd@contoso.com"] }],
    ["nickname", { mailNickname: "tbd" }],
  ])("a %s that all share holds up no other fix, and that fix clears no other finding", async ([, shared]) => {
    const upnOf = (i) => (i % 3 === 0 ? `${at(i)} ` : at(i));
    const { rows, before, after } = await fixOf(
      toLdif(directory(size, (i) => own(i, { ...shared, userPrincipalName: upnOf(i) }))),
    );
    const padded = range(size).filter((i) => i % 3 === 0);
    expect(changesIn(rows)).toEqual(padded.map((i) => `${nameOf(i)} upn: ${nameOf(i)}@  > ${nameOf(i)}@`).sort());
    const conflicts = (report) => findingsOf(report).filter((line) => / address-duplicate/.test(line));
    expect(conflicts(after)).toEqual(conflicts(before));
    expect(new Set(rows.filter(({ apply }) => apply).map(({ rule }) => rule))).toEqual(new Set(["upn-invalid"]));
  });

  test("a leaver who has everybody's address as an alias gives them all up", async () => {
    const hub = entries({ hub: person("hub", ["hub", ...range(size).map(nameOf)], LEAVER) });
    const { rows, after } = await fixOf(toLdif([...hub, ...directory(size, (i) => own(i))]), UNSAFE);
    expect(changesIn(rows)).toEqual(
      range(size)
        .map((i) => `hub proxy: smtp:${nameOf(i)}@ >`)
        .sort(),
    );
    expect(findingsOf(after)).toEqual([]);
  });

  test("the leavers of a crowd on one UPN give it up, and the rest are left to a person", async () => {
    const users = directory(size, (i) => own(i, { userPrincipalName: "tbd@contoso.com", ...(i % 2 === 0 && LEAVER) }));
    const leavers = range(size).filter((i) => i % 2 === 0);
    expect(changesIn(await rowsOf(users, UNSAFE))).toEqual(
      leavers.map((i) => `${nameOf(i)} upn: tbd@ > ${nameOf(i)}@`).sort(),
    );
  });
});

test("users whose UPNs have slipped by a row each get that of their own cloud account", async () => {
  const size = 150;
  const people = ["Ann Lee", "Bob Roy", "Cy Orr"];
  const named = (i) => ({ displayName: people[i % 3] });
  const objects = Object.fromEntries(range(size).map((i) => [nameOf(i), person(nameOf(i + 1), [nameOf(i)], named(i))]));
  const users = Object.fromEntries(range(size).map((i) => [`c${i}`, mailbox(nameOf(i), [], named(i))]));
  const { rows } = await fix({ ...inputsOf(objects, { users }), ...UNSAFE });
  expect(changesIn(rows)).toEqual(
    range(size)
      .map((i) => `${nameOf(i)} upn: ${nameOf(i + 1)}@ > ${nameOf(i)}@`)
      .sort(),
  );
});
