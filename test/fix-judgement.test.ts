import { describe, expect, test } from "vitest";
import { auditOf } from "./support/directory.ts";
import { changesIn, LEAVER, person, rowsOf, UNSAFE } from "./support/fix.ts";

const type = (msExchRecipientTypeDetails) => ({ ...LEAVER, msExchRecipientTypeDetails });
const reversed = (objects) => Object.fromEntries(Object.entries(objects).reverse());

test.for([
  [
    "a contact's only working address",
    { objectClass: "contact", mail: "tim@fabrikam.com", proxyAddresses: ["SMTP:tim@corp.local"] },
  ],
  [
    "a group's working address",
    { objectClass: "group", mail: "a@contoso.com", proxyAddresses: ["SMTP:a@corp.local", "smtp:a@contoso.com"] },
  ],
  ["mail beside a routing address", person("x", ["a@contoso.mail.onmicrosoft.com", "a"], { mail: "a@contoso.com" })],
  ["mail that agrees with the UPN", person("married", ["maiden", "married"], { mail: "married@contoso.com" })],
  ["mail that is no alias", person("a", ["a"], { mail: "other@contoso.com" })],
  ["mail that is more like the name", person("x", ["noreply", "a"], { mail: "a@contoso.com" })],
  [
    "a contact's mail that is its target",
    {
      objectClass: "contact",
      mail: "x@fabrikam.com",
      targetAddress: "SMTP:x@fabrikam.com",
      proxyAddresses: ["SMTP:x@contoso.com", "smtp:x@fabrikam.com"],
    },
  ],
  [
    "a role's alias in mail, beside the person's own",
    person("a", [], {
      mail: "billing@contoso.com",
      proxyAddresses: ["smtp:a@contoso.com", "smtp:billing@contoso.com"],
    }),
  ],
  ["a private address", person("a", ["a"], { mail: "a@gmail.com" })],
  ["two addresses in mail", person("a", ["a"], { mail: "a@contoso.com; a@gmail.com" })],
  [
    "a team's address, which must not become the primary one",
    person("a", [], { mail: "dba@contoso.com", proxyAddresses: ["smtp:a@contoso.com"] }),
  ],
])("no safe fix touches %s", async ([, a]) => {
  const rows = await rowsOf({ a });
  expect((await auditOf({ a })).findings).not.toEqual([]);
  expect(changesIn(rows.filter(({ attribute }) => attribute !== "displayName"))).toEqual([]);
});

test("where mail agrees with the UPN, the advice and the fix change the primary address", async () => {
  const objects = { a: person("married", ["maiden"], { mail: "married@contoso.com" }) };
  const { advice } = (await auditOf(objects)).findings.find(({ rule }) => rule === "mail-primary-mismatch");
  expect(advice).toContain("it is the primary address that is in doubt");
  expect(changesIn(await rowsOf(objects, UNSAFE))).toEqual([
    "a proxy:  > SMTP:married@",
    "a proxy: SMTP:maiden@ > smtp:maiden@",
  ]);
});

test.for([
  ["the surname backs", person("old", ["kate.new"], { givenName: "Kate", sn: "New" })],
  [
    "is the targetAddress",
    person("old", ["k@fabrikam.com"], { msExchRecipientTypeDetails: "128", targetAddress: "SMTP:k@fabrikam.com" }),
  ],
  ["holds two addresses", person("old", ["k@contoso.com,smtp:kate@contoso.com"])],
])("a primary address that %s is not replaced unasked", async ([, a]) => {
  const rows = await rowsOf({ a: { ...a, mail: "old@contoso.com" } }, UNSAFE);
  expect([changesIn(rows), changesIn(rows, false)]).toEqual([[], expect.arrayContaining(["a proxy:  > SMTP:old@"])]);
});

test("under --alternate-id, a leaver gives up an address and keeps the idle UPN", async () => {
  const objects = { old: person("x", ["x"], LEAVER), b: person("b", ["b", "x"]) };
  expect(changesIn(await rowsOf(objects, { ...UNSAFE, alternateId: "mail" }))).toEqual([
    "old mail: x@ > old@",
    "old proxy: SMTP:x@ > SMTP:old@",
  ]);
});

describe("who keeps a shared value, in either order", () => {
  test.for([
    [
      "an alias",
      { old: person("old", ["old", "boss"], LEAVER), keeper: person("k", ["k", "boss"]) },
      /leaver/,
      ["old proxy: smtp:boss@ >"],
    ],
    [
      "a UPN",
      { old: person("jo", ["jo.old"], LEAVER), keeper: person("jo", ["k"]) },
      /leaver/,
      ["old upn: jo@ > jo.old@"],
    ],
    [
      "a leaver's primary address that is now an alias",
      { old: person("old", ["mark"], LEAVER), keeper: person("k", ["k", "mark"]) },
      /leaver/,
      ["old mail: mark@ > old@", "old proxy: SMTP:mark@ > SMTP:old@"],
    ],
    [
      "a leaver's UPN that is now an address",
      { old: person("sarah", [], LEAVER), keeper: person("k@corp.local", ["sarah"]) },
      /leaver/,
      ["keeper upn: k@corp.local > sarah@", "old upn: sarah@ > old@"],
    ],
    [
      "a shared mailbox against a leaver",
      { old: person("old", ["old", "info"], type("1")), keeper: person("k", ["k", "info"], type("4")) },
      /leaver/,
      ["old proxy: smtp:info@ >"],
    ],
    [
      "a mailbox against an account that has it in mail",
      { adm: person("adm", [], { mail: "emma@contoso.com" }), keeper: person("k", ["emma"], { mailNickname: "emma" }) },
      /only has it in mail/,
      ["adm mail: emma@ >"],
    ],
    [
      "two leavers",
      { old: person("old", ["old", "k"], LEAVER), keeper: person("keeper", ["k"], LEAVER) },
      /primary address/,
      ["old proxy: smtp:k@ >"],
    ],
    [
      "a nickname",
      {
        x: person("old", ["old"], { ...LEAVER, mailNickname: "x" }),
        keeper: person("k", ["k"], { mailNickname: "x" }),
      },
      /leaver/,
      ["x mailNickname: x > old"],
    ],
  ])("%s", async ([, objects, reason, changes]) => {
    for (const order of [objects, reversed(objects)]) {
      const rows = await rowsOf(order, UNSAFE);
      expect(changesIn(rows)).toEqual(changes);
      expect(rows.find(({ account }) => account !== "keeper")).toMatchObject({
        why: expect.stringMatching(reason),
        otherParty: expect.stringMatching(/^keeper/),
      });
      const conflicts = (await auditOf(order)).findings.filter(
        ({ conflict, advice }) => conflict && !advice.startsWith("This needs no change"),
      );
      expect(conflicts.length).toBeGreaterThan(1);
      for (const { advice } of conflicts) expect([advice.split(" ")[0], reason.test(advice)]).toEqual(["keeper", true]);
    }
  });

  test.for([
    [
      "two aliases",
      { a: person("a", ["a", "x"]), b: person("b", ["b", "x"]) },
      ["a proxy: smtp:x@ >", "b proxy: smtp:x@ >"],
    ],
    ["a primary address and an alias", { a: person("a", ["a"]), b: person("b", ["b", "a"]) }, ["b proxy: smtp:a@ >"]],
    ["one UPN", { a: person("x", ["a"]), b: person("x", ["b"]) }, ["a upn: x@ > a@", "b upn: x@ > b@"]],
    ...["4", "16", "32", "34359738368"].map((number) => [
      `a disabled mailbox of type ${number} and a person`,
      { a: person("a", ["a", "x"], type(number)), b: person("b", ["b", "x"]) },
      ["a proxy: smtp:x@ >", "b proxy: smtp:x@ >"],
    ]),
    [
      "a disabled mailbox and somebody's mail",
      { a: person("a", ["a", "x"], LEAVER), b: person("b", [], { mail: "x@contoso.com" }) },
      ["a proxy: smtp:x@ >", "b mail: x@ >"],
    ],
    [
      "somebody's own name in mail, and an alias",
      { a: person("a", ["a", "bob"]), bob: person("b", [], { mail: "bob@contoso.com" }) },
      ["a proxy: smtp:bob@ >", "bob mail: bob@ >"],
    ],
    [
      "a disabled person's own name, and a service's mail",
      {
        max: person("max", [], { ...LEAVER, mail: "max@contoso.com" }),
        svc: person("svc", [], { mail: "max@contoso.com" }),
      },
      ["max mail: max@ >", "max upn: max@ > max.old@", "svc mail: max@ >"],
    ],
    [
      "a disabled mailbox's target, and an alias",
      { a: person("a", ["a", "x"], { ...LEAVER, targetAddress: "SMTP:x@contoso.com" }), b: person("b", ["b", "x"]) },
      ["b proxy: smtp:x@ >"],
    ],
    [
      "a shared mailbox that only its remote type shows, and an alias",
      {
        a: person("a", ["a"], {
          ...LEAVER,
          msExchRecipientTypeDetails: "2147483648",
          msExchRemoteRecipientType: "100",
        }),
        b: person("b", ["b", "a"]),
      },
      ["b proxy: smtp:a@ >"],
    ],
    [
      "one nickname",
      { a: person("a", ["a"], { mailNickname: "x" }), b: person("b", ["b"], { mailNickname: "x" }) },
      ["a mailNickname: x > a", "b mailNickname: x > b"],
    ],
  ])("a person decides between %s", async ([, objects, choices]) => {
    for (const order of [objects, reversed(objects)]) {
      const rows = await rowsOf(order, UNSAFE);
      expect([changesIn(rows), changesIn(rows, false)]).toEqual([[], choices]);
      expect((await auditOf(order)).findings.find(({ conflict }) => conflict).advice).toContain("does not show who");
    }
  });

  test.for([
    [
      "mail to it would bounce",
      { old: person("old", ["old", "will"], LEAVER), w: person("will", ["w"]) },
      ["old proxy: smtp:will@ >"],
      /will bounce/,
    ],
    [
      "it has no other name",
      { old: person("old", ["old"], LEAVER), b: person("b", ["b", "old"]) },
      ["old mail: old@ > old.old@", "old proxy: SMTP:old@ > SMTP:old.old@", "old upn: old@ > old.old@"],
      /no shared mailbox/,
    ],
  ])("a leaver's loss is only offered where %s", async ([, objects, choices, why]) => {
    const rows = await rowsOf(objects, UNSAFE);
    expect([changesIn(rows), changesIn(rows, false), rows[0].why]).toEqual([[], choices, expect.stringMatching(why)]);
  });

  test("a mapped name that two would get goes to the one in use, or to neither", async () => {
    const options = { ...UNSAFE, mapSuffix: { "corp.local": "contoso.com", "old.local": "contoso.com" } };
    const upns = async (more) => {
      const objects = { a: person("sam@corp.local", ["a"], more), b: person("sam@old.local", ["b"]) };
      return changesIn(await rowsOf(objects, options)).map((line) => line.split(" > ")[1]);
    };
    expect([await upns(LEAVER), await upns({})]).toEqual([
      ["a@", "sam@"],
      ["a@", "b@"],
    ]);
  });

  test("nobody is renamed for a collision that a shared address causes", async () => {
    const notices = (name) => person(name, [], { mail: "it@contoso.com" });
    const objects = {
      a: notices("a"),
      b: { ...notices("b"), ...LEAVER },
      c: notices("c"),
      d: person("d", ["d"], { mailNickname: "d" }),
    };
    expect((await rowsOf(objects, UNSAFE)).map(({ attribute }) => attribute)).toEqual(["mail", "mail", "mail"]);
    expect((await auditOf(objects)).findings.find(({ rule }) => rule === "moera-collision").advice).toMatch(
      /^This needs no change/,
    );
  });
});

describe("a new UPN", () => {
  const LOU = { givenName: "Lou", sn: "Prim" };
  const mail = (name, more) => person("x1@corp.local", [], { mail: `${name}@contoso.com`, ...more });

  test.for([
    ["its own SMTP: value", person("x1@corp.local", ["anything"]), "anything@"],
    ["mail that is the account name", mail("lprim"), "lprim@"],
    ["mail that the account name abbreviates", mail("lou.prim"), "lou.prim@"],
    ["mail that is the name", mail("prim.lou", LOU), "prim.lou@"],
    [
      "mail that is the name without its accents",
      mail("joerg.mueller", { givenName: "Jörg", sn: "Müller" }),
      "joerg.mueller@",
    ],
    [
      "the alias that is the name",
      person("x1@corp.local", ["x1@corp.local", "invoices", "lou.prim"], LOU),
      "lou.prim@",
    ],
    ["the account name, for another script", person("山田"), "lprim@"],
    ["the spelling that the object uses", person("müller", [], { mailNickname: "jmueller" }), "mueller@"],
    [
      "the plain spelling, whatever a short word suggests",
      person("søren", [], { sAMAccountName: "saas", sn: "Ås" }),
      "soren@",
    ],
    ["nothing in a team's mail", mail("dba-team", { ...LOU, displayName: "DBA Team" }), undefined],
    ["nothing in a role's alias", person("x1@corp.local", ["x1@corp.local", "invoices"], LOU), undefined],
    [
      "nothing in an alias that a fix makes primary",
      mail("invoices", { proxyAddresses: ["smtp:invoices@contoso.com"] }),
      undefined,
    ],
    [
      "nothing while mail is as good a name",
      person("x1@corp.local", ["lou.maiden"], { ...LOU, mail: "lou.prim@contoso.com" }),
      undefined,
    ],
    [
      "the alias that replaces an old tenant's address",
      person("x@old.onmicrosoft.com", ["x@old.onmicrosoft.com", "lprim"]),
      "lprim@",
    ],
    ["nothing in an admin account's mail", mail("lou.prim", { ...LOU, sAMAccountName: "adm-lprim" }), undefined],
    ["nothing in a name that another account has", mail("otto.her", { givenName: "Otto", sn: "Her" }), undefined],
    [
      "nothing in a role's address among two primary ones",
      person("x1@corp.local", [], {
        ...LOU,
        proxyAddresses: ["SMTP:lou.prim@fabrikam.com", "SMTP:reception@contoso.com"],
      }),
      undefined,
    ],
    [
      "nothing in a role's primary address, beside the person's own",
      person("x1@corp.local", ["invoices", "lou.prim"], LOU),
      undefined,
    ],
    [
      "nothing in a role's primary address, beside the account name",
      person("x1@corp.local", ["invoices", "lprim"], LOU),
      undefined,
    ],
    [
      "nothing in another's name, beside the person's own run together",
      person("x1@corp.local", ["tom.gone", "louprim"], LOU),
      undefined,
    ],
    [
      "nothing in a role's primary address, beside the display name",
      person("x1@corp.local", ["sales", "lou.prim"], { displayName: "Lou Prim" }),
      undefined,
    ],
    ["a primary address with a pet name", person("x1@corp.local", ["bud.prim", "lprim"], LOU), "bud.prim@"],
    ["nothing in another script", person("王伟@corp.local"), undefined],
  ])("comes from %s", async ([, lprim, upn]) => {
    const changes = changesIn(
      await rowsOf({ lprim, other: person("other", ["other"], { givenName: "Otto", sn: "Her" }) }, UNSAFE),
    );
    expect(changes.find((line) => line.includes(" upn: "))?.split(" > ")[1]).toBe(upn);
  });

  test("no address is spelt from another script, or in somebody else's domain", async () => {
    const objects = {
      a: person("a", ["a", "иван", "山田"], { displayName: "A" }),
      c: { objectClass: "contact", displayName: "C", mail: "rené@fabrikam.com" },
    };
    expect(await rowsOf(objects, UNSAFE)).toEqual([]);
  });
});
