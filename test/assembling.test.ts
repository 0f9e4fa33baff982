import { describe, expect, test } from "vitest";
import { audit } from "../dist/index.js";
import {
  auditOf,
  clean,
  dnOf,
  entries,
  findingsOf,
  guid,
  objectOf,
  substance,
  toCsv,
  toLdif,
  VERIFIED,
  warningsOf,
} from "./support/directory.ts";
import { fixOf } from "./support/fix.ts";

const auditFiles = (files) =>
  audit({ exports: Object.entries(files).map(([name, content]) => ({ name, content })), verified: VERIFIED });

const ordersOf = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((item, i) => ordersOf(items.toSpliced(i, 1)).map((rest) => [item, ...rest]));

/** The report on the files as given, once it is known that every other order says the same. */
async function inEveryOrder(files) {
  const gist = (report) => {
    const { objects, findings, summary } = substance(report);
    const sorted = (list) => list.map((item) => JSON.stringify(item)).sort();
    return [sorted(objects), sorted(findings), summary, new Set(warningsOf(report))];
  };
  const first = await auditFiles(files);
  for (const order of ordersOf(Object.entries(files))) {
    expect(gist(await auditFiles(Object.fromEntries(order))), order.map(([name]) => name).join()).toEqual(gist(first));
  }
  return first;
}

const modify = (name, ...lines) => `dn: ${dnOf(name)}\nchangetype: modify\n${lines.join("\n")}\n-\n\n`;
const remove = (name) => `dn: ${dnOf(name)}\nchangetype: delete\n\n`;
const rename = (dn, rdn) => `dn: ${dn}\nchangetype: modrdn\nnewrdn: ${rdn}\ndeleteoldrdn: 1\n\n`;

const ADDRESSES = [{ dn: dnOf("ann"), proxyAddresses: ["SMTP:ann.lee@contoso.com"] }];
const ANN = { ann: { userPrincipalName: "ann@contoso.com", mail: "ann.lee@contoso.com" } };

describe("in every order of the files", () => {
  test.for([
    ["a DN", toCsv(ADDRESSES)],
    ["a DN, in LDIF", toLdif(ADDRESSES)],
    ["a GUID", toCsv([{ objectGUID: guid(1), proxyAddresses: ADDRESSES[0].proxyAddresses }])],
    ["an account name", toCsv([{ sAMAccountName: "ann", proxyAddresses: ADDRESSES[0].proxyAddresses }])],
  ])("a file with only addresses and %s fills the gap", async ([, addresses]) => {
    const report = await inEveryOrder({
      main: toLdif(entries({ ann: { ...ANN.ann, objectGUID: guid(1) } })),
      addresses,
    });
    expect(report.objects).toMatchObject([
      { kind: "user", onPremises: { ...ANN.ann, proxyAddresses: ["SMTP:ann.lee@contoso.com"] } },
    ]);
    expect(warningsOf(report)).toEqual(["repeated-object"]);
  });

  test.for([
    ["mail", { mail: "ann.lee@contoso.com" }],
    ["the primary address", { PrimarySmtpAddress: "ann.lee@contoso.com" }],
    ["an alias", { Alias: "annie" }],
    ["mS-DS-ConsistencyGuid", { "mS-DS-ConsistencyGuid": guid(2) }],
  ])("a row that has only %s in common with a user fills its gap", async ([, key]) => {
    const main = toLdif(entries({ ann: { ...ANN.ann, mailNickname: "annie", "mS-DS-ConsistencyGuid": guid(2) } }));
    const report = await inEveryOrder({ main, more: toCsv([{ ...key, displayName: "Ann Lee" }]) });
    expect(report.objects).toMatchObject([{ dn: dnOf("ann"), onPremises: { displayName: "Ann Lee" } }]);
  });

  test.for([
    [{ dn: dnOf("anne") }, 1],
    [{ sAMAccountName: "anne" }, 2],
  ])("a row by %j that fits nobody is warned of", async ([key, users]) => {
    const report = await inEveryOrder({ main: toLdif(entries(ANN)), more: toCsv([{ ...key, mailNickname: "annie" }]) });
    expect([report.summary.users, warningsOf(report)]).toEqual([users, expect.arrayContaining(["unmatched-record"])]);
  });

  test("a row whose DN has lost letters finds its user, who keeps the whole values", async () => {
    const main = toLdif(entries({ Jürgen: clean("jm", { sAMAccountName: "jm", displayName: "Jürgen" }) }));
    const report = await inEveryOrder({
      main,
      more: toCsv([{ dn: dnOf("J?rgen"), displayName: "J?rgen", mailNickname: "jm" }]),
    });
    expect(report.objects).toMatchObject([
      { dn: dnOf("Jürgen"), onPremises: { displayName: "Jürgen", mailNickname: "jm" }, assumptions: [] },
    ]);
  });

  test("and goes to neither of two whose DNs differ only there", async () => {
    const main = toLdif(entries({ Jürgen: clean("a"), Jörgen: clean("b") }));
    const report = await inEveryOrder({ main, more: toCsv([{ dn: dnOf("J?rgen"), mailNickname: "jm" }]) });
    expect(report.objects.map(({ onPremises }) => onPremises.mailNickname)).toEqual([null, null]);
    expect(warningsOf(report)).toContain("ambiguous-record");
  });

  test("aliases from one file and mail from another make one list", async () => {
    const report = await inEveryOrder({
      main: toLdif(entries(ANN)),
      more: toCsv([{ dn: dnOf("ann"), Aliases: "al@contoso.com" }]),
    });
    expect(report.objects).toMatchObject([
      { onPremises: { proxyAddresses: ["SMTP:ann.lee@contoso.com", "smtp:al@contoso.com"] } },
    ]);
  });

  test("whole addresses replace those that a script has stripped", async () => {
    const proxyAddresses = ["SMTP:al@contoso.com", "smtp:ann@contoso.com"];
    const stripped = toCsv([{ dn: dnOf("ann"), Aliases: "ann@contoso.com" }]);
    const report = await inEveryOrder({ main: toLdif(entries({ ann: { ...ANN.ann, proxyAddresses } })), stripped });
    expect(report.objects).toMatchObject([{ onPremises: { proxyAddresses }, assumptions: [] }]);
  });

  test.for([
    ["group", { groups: 1, otherObjects: 0 }],
    ["contact", { contacts: 1, otherObjects: 0 }],
    ["computer", { otherObjects: 1 }],
  ])("a %s is not taken for a user because another file has no class", async ([objectClass, counts]) => {
    const main = toLdif(
      entries({ bob: clean("bob"), ann: { objectClass, objectGUID: guid(1), mail: "ann.lee@contoso.com" } }),
    );
    const addresses = toCsv([{ ...ADDRESSES[0], objectGUID: guid(1) }]);
    const summaries = [await auditFiles({ main, addresses }), await auditFiles({ addresses, main })].map(
      ({ summary }) => summary,
    );
    expect(summaries).toMatchObject([
      { users: 1, ...counts },
      { users: 1, ...counts },
    ]);
  });

  test("a row with only a DN and a nickname belongs to its user", async () => {
    const report = await inEveryOrder({
      main: toLdif(entries(ANN)),
      more: toCsv([{ dn: dnOf("ann"), mailNickname: "annie" }]),
    });
    expect(objectOf(report, "ann").cloud.mailNickname).toBe("annie");
  });

  test("files that share no name with each other, but each one with the export, make one object", async () => {
    const report = await inEveryOrder({
      main: toLdif(entries({ ann: { objectGUID: guid(1), userPrincipalName: "ann@contoso.com" } })),
      byDn: toCsv(ADDRESSES),
      byGuid: toCsv([{ objectGUID: guid(1), mail: "ann.lee@contoso.com" }]),
      byAccount: toCsv([{ sAMAccountName: "ann", displayName: "Ann Lee" }]),
      byUpn: toCsv([{ userPrincipalName: "ann@contoso.com", mailNickname: "annie" }]),
    });
    expect(report.objects).toMatchObject([
      {
        onPremises: {
          ...ANN.ann,
          displayName: "Ann Lee",
          mailNickname: "annie",
          proxyAddresses: ["SMTP:ann.lee@contoso.com"],
        },
      },
    ]);
  });

  test.for([
    ["an account name", { sAMAccountName: "smith" }],
    ["a UPN", { userPrincipalName: "smith@contoso.com" }],
  ])("a row with %s that two users have goes to neither", async ([, name]) => {
    const user = (domain) => ({
      dn: `CN=Smith,DC=${domain},DC=test`,
      objectClass: "user",
      sAMAccountName: domain,
      ...name,
    });
    const row = toCsv([{ ...name, proxyAddresses: "SMTP:jo@contoso.com" }]);
    const report = await inEveryOrder({ main: toLdif([user("eu"), user("us")]), row });
    expect(report.objects.map(({ onPremises }) => onPremises.proxyAddresses)).toEqual([[], []]);
    expect(warningsOf(report)).toContain("ambiguous-record");
  });

  test.for([
    ["contact", { mail: "ann@contoso.com" }],
    ["user", { mail: "ann@contoso.com" }],
    ["computer", { userPrincipalName: "ann@contoso.com" }],
  ])("a row with a user's UPN does not go to a %s with %j", async ([objectClass, name]) => {
    const main = toLdif(entries({ ann: { userPrincipalName: "ann@contoso.com" }, other: { objectClass, ...name } }));
    const row = toCsv([{ userPrincipalName: "ann@contoso.com", mailNickname: "annie" }]);
    expect(objectOf(await inEveryOrder({ main, row }), "ann").onPremises.mailNickname).toBe("annie");
  });

  test.for(["mail", "displayName", "userPrincipalName"])(
    "among many with one account name, %s picks out a row's own",
    async (telling) => {
      const scanners = [..."abcdefgh"].map((site) => ({
        dn: `CN=Scanner,DC=${site},DC=test`,
        sAMAccountName: "scanner",
        userPrincipalName: `scanner.${site}@contoso.com`,
        mail: `scan.${site}@contoso.com`,
        displayName: `Scanner ${site}`,
      }));
      const rows = scanners.map((user, i) => ({
        sAMAccountName: "scanner",
        [telling]: user[telling],
        mailNickname: `s${i}`,
      }));
      const main = toLdif(scanners);
      for (const [i, row] of rows.entries()) {
        const { objects } = await inEveryOrder({ main, row: toCsv([row]) });
        expect(objects.filter(({ onPremises }) => onPremises.mailNickname).map(({ dn }) => dn)).toEqual([
          scanners[i].dn,
        ]);
      }
    },
  );

  test.for([
    ["another mail and another name", { mail: "jane@fabrikam.com", displayName: "Jane Smith" }, 2],
    ["another mail and a class", { mail: "john@fabrikam.com", displayName: "John Smith", objectClass: "user" }, 2],
    ["an old mail", { mail: "john@fabrikam.com", displayName: "Smith, John" }, 1],
    ["an old name", { displayName: "John Jones" }, 1],
    ["an alias and an old name", { mail: "JS@contoso.com", displayName: "John Jones", objectClass: "user" }, 1],
  ])("a row with a user's account name, %s", async ([, values, users]) => {
    const john = clean("jsmith", {
      displayName: "John Smith",
      proxyAddresses: ["SMTP:jsmith@contoso.com", "smtp:js@contoso.com"],
    });
    const [main, row] = [toLdif(entries({ jsmith: john })), toCsv([{ sAMAccountName: "jsmith", ...values }])];
    const reports = [await auditFiles({ main, row }), await auditFiles({ row, main })];
    expect(reports.map(({ summary }) => summary.users)).toEqual([users, users]);
  });

  test("letters lost in the file that fills a gap are still lost", async () => {
    const report = await inEveryOrder({
      main: toLdif(entries({ ann: { userPrincipalName: "ann@corp.local", mail: "ann@contoso.com" } })),
      addresses: toCsv([{ dn: dnOf("ann"), proxyAddresses: ["SMTP:ann@contoso.com", "smtp:zo?@contoso.com"] }]),
    });
    expect(report.inputWarnings).toContainEqual({
      code: "characters-lost",
      message: expect.stringMatching(/^addresses, line 2: /),
    });
    expect(objectOf(report, "ann").assumptions).toContain("export-value-intact");
    expect(report.findings).toMatchObject([{ proposal: null, confidence: "assumed" }]);
  });

  test("an attribute that one file has is not missing from the objects that it covers", async () => {
    const main = toLdif(entries({ ann: clean("ann") }));
    const names = toCsv([
      { dn: dnOf("ann"), displayName: "" },
      ...entries({ bob: clean("bob", { displayName: "Bob" }) }),
    ]);
    for (const files of [
      { main, names },
      { names, main },
    ]) {
      expect(findingsOf(await auditFiles(files))).toEqual(["ann: info display-name-blank"]);
    }
  });
});

describe("a change applies to all that was named before it", () => {
  const main = toLdif(entries({ ...ANN, bob: clean("bob") }));

  test.for([
    ["an added alias", modify("ann", "add: proxyAddresses", "proxyAddresses: smtp:al@contoso.com"), [[dnOf("ann"), 2]]],
    ["a deletion", remove("ann"), []],
    ["a rename", rename(dnOf("ann"), "CN=lee"), [[dnOf("lee"), 1]]],
    ["a renamed OU", rename("OU=Staff,DC=corp,DC=test", "OU=New"), [[dnOf("ann", "New"), 1]]],
    ["a deletion and a new object in its place", remove("ann") + toLdif(entries({ ann: {} })), [[dnOf("ann"), 0]]],
  ])("%s", async ([, changes, expected]) => {
    const addresses = toCsv(ADDRESSES);
    for (const files of [
      { main, addresses, changes },
      { addresses, main, changes },
    ]) {
      const anns = (await auditFiles(files)).objects.filter(({ dn }) => !dn.startsWith("CN=bob"));
      expect(anns.map(({ dn, onPremises }) => [dn, onPremises.proxyAddresses.length])).toEqual(expected);
    }
  });

  test("and to nothing after it, with a warning", async () => {
    const report = await auditFiles({ changes: remove("ann"), main });
    expect([report.summary.users, warningsOf(report)]).toEqual([2, ["change-not-applied"]]);
  });

  test.for([
    ["a second mail", modify("ann", "add: mail", "mail: x@contoso.com") + modify("ann", "delete: mail"), null],
    ["a move onto another object", rename(dnOf("ann"), "CN=bob") + remove("bob"), "ann.lee@contoso.com"],
  ])("%s stays refused, though a later change clears its way", async ([, changes, mail]) => {
    const report = await auditFiles({ main, changes, more: toLdif(entries({ cy: clean("cy") })) });
    expect(objectOf(report, "ann").onPremises.mail).toBe(mail);
    expect(warningsOf(report)).toContain("change-not-applied");
  });

  test("an entry that follows a change still finds an earlier row without a DN", async () => {
    const row = toCsv([{ sAMAccountName: "ann", mailNickname: "annie" }]);
    const { objects } = await auditFiles({ row, changes: remove("nobody") + toLdif(entries(ANN)) });
    expect(objects).toMatchObject([{ dn: dnOf("ann"), onPremises: { mailNickname: "annie" } }]);
  });

  const newcomer = { ann: { sAMAccountName: "newcomer" } };

  test.for([
    ["a DN that a deletion freed", remove("ann"), entries(newcomer), [`newcomer ${dnOf("ann")}`]],
    [
      "a DN that a rename freed",
      rename(dnOf("ann"), "CN=lee"),
      entries({ lee: { sAMAccountName: "ann" }, ...newcomer }),
      [`ann ${dnOf("lee")}`, `newcomer ${dnOf("ann")}`],
    ],
    [
      "a renamed OU",
      rename("OU=Staff,DC=corp,DC=test", "OU=New"),
      entries({ ann: { dn: dnOf("ann", "New") } }),
      [`ann ${dnOf("ann", "New")}`],
    ],
    [
      "a changed UPN",
      modify("ann", "replace: userPrincipalName", "userPrincipalName: lee@contoso.com"),
      [{ sAMAccountName: "ann", userPrincipalName: "lee@contoso.com" }],
      [`ann ${dnOf("ann")}`],
    ],
  ])("so a later export may show %s", async ([, changes, later, expected]) => {
    const { objects } = await auditFiles({ main: toLdif(entries(ANN)), changes, later: toCsv(later) });
    expect(objects.map(({ dn, onPremises }) => `${onPremises.sAMAccountName} ${dn}`)).toEqual(expected);
  });
});

describe("where lost letters make DNs equal", () => {
  const dn = "CN=?? ??,OU=???,DC=corp,DC=test";
  const people = Array.from({ length: 20 }, (_, i) => `p${i}@contoso.com`);

  test.for([
    ["UPNs", (address) => [{ userPrincipalName: address }]],
    ["mail", (address) => [{ mail: address }]],
    ["primary addresses", (address) => [{ proxyAddresses: `SMTP:${address}` }]],
    ["addresses without a prefix", (address) => [{ Aliases: address }]],
    ["names that have lost theirs too", () => [{ sAMAccountName: "????" }]],
    [
      "UPNs, with a row for each address",
      (address) =>
        [`SMTP:${address}`, `smtp:x${address}`].map((proxyAddresses) => ({
          userPrincipalName: address,
          proxyAddresses,
        })),
    ],
  ])("people with only %s stay as many as they are", async ([, rowsOf]) => {
    const rows = people.flatMap(rowsOf).map((row) => ({ dn, ...row }));
    expect((await auditFiles({ rows: toCsv(rows) })).summary.users).toBe(people.length);
  });

  test("a second file still finds each of them", async () => {
    const rows = (more) => toCsv(people.map((userPrincipalName, i) => ({ dn, userPrincipalName, [more]: `n${i}` })));
    const { objects } = await inEveryOrder({ one: rows("displayName"), two: rows("mailNickname") });
    expect(objects.map(({ onPremises }) => [onPremises.displayName, onPremises.mailNickname])).toEqual(
      people.map((_, i) => [`n${i}`, `n${i}`]),
    );
  });
});

describe("without DNs, two stay two", () => {
  const john = { sAMAccountName: "js", displayName: "John Stub", mail: "john@contoso.com" };
  const jane = {
    sAMAccountName: "js",
    displayName: "Jane Stub",
    mail: "jane@contoso.com",
    userPrincipalName: "jane@contoso.com",
  };
  const twice = (list) => ({ one: toCsv(list), two: toCsv(list) });

  test.for([
    ["namesakes in a file that is given twice", twice([{ ...john, mail: undefined }, jane])],
    ["namesakes in two files", { one: toCsv([john]), two: toCsv([jane]) }],
    [
      "an account and a contact with one address",
      { one: toCsv([{ objectClass: "contact", mail: john.mail }]), two: toCsv([john]) },
    ],
    [
      "a group and a contact with one address",
      { one: toCsv(["group", "contact"].map((objectClass) => ({ objectClass, mail: "x@contoso.com" }))) },
    ],
  ])("%s", async ([, files]) => {
    expect((await auditFiles(files)).objects).toHaveLength(2);
  });
});

test("no fix takes an address from a row that was left out, or changes those whose row it may be", async () => {
  const main = toLdif(
    entries({
      ann: { userPrincipalName: "x@contoso.com", displayName: "Ann " },
      bob: { userPrincipalName: "x@contoso.com" },
      cy: {
        userPrincipalName: "sales@contoso.com",
        mail: "sales@contoso.com",
        proxyAddresses: ["smtp:cy@contoso.com"],
      },
    }),
  );
  const row = toCsv([{ userPrincipalName: "x@contoso.com", proxyAddresses: "SMTP:sales@contoso.com" }]);
  const changed = async (...files) =>
    [...(await fixOf(files)).changes.matchAll(/^(?:dn: CN=(\w+)|proxyAddresses: (.*))/gm)].map(
      ([, name, address]) => name ?? address,
    );
  expect(await changed(main)).toEqual(expect.arrayContaining(["ann", "SMTP:sales@contoso.com"]));
  expect((await changed(main, row)).filter((item) => /ann|sales/.test(item))).toEqual([]);
});

describe("no fix is written for an object", () => {
  const main = toLdif(entries({ ann: clean("ann", { objectGUID: guid(1), userPrincipalName: "ann@contoso.com " }) }));
  const alias = (name) => modify("ann", "add: proxyAddresses", `proxyAddresses: smtp:${name}@contoso.com`);
  const nickname = (mailNickname) => toCsv([{ dn: dnOf("ann"), mailNickname }]);
  const isFixed = async (...files) => (await fixOf(files)).changes.includes("changetype");

  test.for([
    ["whose copies differ", toCsv([{ dn: dnOf("ann"), mail: "ann@contoso.com" }]), toCsv(ADDRESSES)],
    [
      "whose copies differ in more than case",
      toCsv([{ dn: dnOf("ann"), mail: "ANN@contoso.com" }]),
      toCsv([{ dn: dnOf("ann"), mail: "anne@contoso.com" }]),
    ],
    [
      "that has two DNs",
      toCsv([{ dn: dnOf("ann"), objectGUID: guid(1) }]),
      toCsv([{ dn: dnOf("lee"), objectGUID: guid(1) }]),
    ],
    ["with a gap filled in a guessed code page", nickname("zoe"), Buffer.from(nickname("zoë"), "latin1")],
    ["changed in a guessed code page", alias("zoe"), Buffer.from(alias("zoë"), "latin1")],
    ["changed with lost letters", alias("zoe"), alias("zo\ufffd")],
  ])("%s", async ([, sound, doubtful]) => {
    expect([await isFixed(main, sound), await isFixed(main, doubtful)]).toEqual([true, false]);
  });
});

test("a primary address that the export repeats in another case is neither deleted nor a bar to a fix", async () => {
  const proxyAddresses = ["smtp:bob@contoso.com", "SMTP:Bob@contoso.com", "SMTP:robert@contoso.com"];
  const objects = { bob: clean("bob", { proxyAddresses }) };
  const { changes } = await fixOf(toLdif(entries(objects)), { unsafeFixes: true });
  expect(changes.match(/^proxyAddresses: .*/gm)).toEqual([
    "proxyAddresses: SMTP:robert@contoso.com",
    "proxyAddresses: smtp:robert@contoso.com",
  ]);
});

test("two GUIDs under one DN are two objects, as when an account has been made anew", async () => {
  const copy = (number) => toLdif(entries({ ann: clean("ann", { objectGUID: guid(number) }) }));
  expect((await auditFiles({ one: copy(1), two: copy(2) })).objects.map(({ id }) => id)).toEqual([guid(1), guid(2)]);
});

test("of two differing values the first is kept, and the warning names the attribute", async () => {
  const copy = (mailNickname) => toLdif(entries({ ann: clean("ann", { mailNickname }) }));
  const report = await auditFiles({ one: copy("first"), two: copy("second") });
  expect(objectOf(report, "ann").cloud.mailNickname).toBe("first");
  expect(report.inputWarnings).toMatchObject([{ message: expect.stringContaining("differ in mailNickname") }]);
});

test("a gap that no file fills is still warned of", async () => {
  const report = await auditFiles({
    main: toLdif(entries({ ...ANN, bob: { userPrincipalName: "bob@contoso.com" } })),
    addresses: toCsv(ADDRESSES),
  });
  expect(report.inputWarnings).toContainEqual({
    code: "attribute-missing",
    message: expect.stringMatching(/^main: no object has proxyAddresses/),
  });
});

test("a group without mail is only counted, and its names are taken all the same", async () => {
  const objects = {
    ann: clean("ann", { mailNickname: "x" }),
    x2: clean("x2", {
      userPrincipalName: "b@contoso.com",
      userAccountControl: "514",
      sAMAccountName: "x2",
      mailNickname: "x",
      mail: "x@contoso.com",
      proxyAddresses: ["SMTP:x@contoso.com"],
    }),
    team: { objectClass: "group", groupType: "-2147483646", mailNickname: "b" },
  };
  expect((await auditOf(objects)).summary).toMatchObject({ groups: 0, skipped: 0, groupsWithoutMail: 1 });
  const { after } = await fixOf(toLdif(entries(objects)), { unsafeFixes: true });
  expect(objectOf(after, "x2").onPremises.mailNickname).toBe("x2");
});

describe("a row that may be somebody else's causes no fix", () => {
  const main = toLdif(
    entries({
      王伟: {
        sAMAccountName: "wang",
        displayName: "Wang Wei",
        userPrincipalName: "wang@corp.local",
        mail: "wei@contoso.com",
      },
    }),
  );

  test.for([
    ["a DN without its letters, and another address", { dn: dnOf("??"), proxyAddresses: "SMTP:li@contoso.com" }, 2],
    ["only a DN without its letters", { dn: dnOf("??"), proxyAddresses: "smtp:li@contoso.com" }, 1],
    ["the account name, and another address", { sAMAccountName: "wang", proxyAddresses: "SMTP:li@contoso.com" }, 1],
    [
      "the account name, and another address and name",
      { sAMAccountName: "wang", displayName: "Wang Li", proxyAddresses: "SMTP:li@contoso.com" },
      2,
    ],
    ["the address, and a longer name", { displayName: "Wei Wang (Sales)", proxyAddresses: "SMTP:wei@contoso.com" }, 1],
    [
      "the account name and address, and another UPN",
      { sAMAccountName: "wang", userPrincipalName: "w@corp.local", proxyAddresses: "SMTP:wei@contoso.com" },
      2,
    ],
  ])("%s", async ([, values, users]) => {
    const row = toCsv([values]);
    for (const files of [
      [main, row],
      [row, main],
    ]) {
      const { before, changes } = await fixOf(files, { unsafeFixes: true, mapSuffix: { "corp.local": "contoso.com" } });
      expect([before.summary.users, changes.includes("changetype")]).toEqual([users, false]);
      expect(warningsOf(before)).toContain("doubtful-match");
    }
  });

  test.for([
    ["an account name", { sAMAccountName: "wang" }],
    ["a DN without its letters", { dn: dnOf("??") }],
  ])("of two rows with %s, the one with the user's address is the user's", async ([, key]) => {
    const rows = toCsv(["li", "wei"].map((name) => ({ ...key, proxyAddresses: `SMTP:${name}@contoso.com` })));
    const report = await auditFiles({ main, rows });
    expect([report.summary.users, report.objects[0].onPremises.proxyAddresses]).toEqual([2, ["SMTP:wei@contoso.com"]]);
  });
});

test("a column of primary addresses is not taken for mail where another file has that", async () => {
  const row = toCsv([{ dn: dnOf("ann"), PrimarySmtpAddress: "al@contoso.com" }]);
  const { objects } = await inEveryOrder({ main: toLdif(entries(ANN)), row });
  expect(objects).toMatchObject([{ onPremises: { mail: "ann.lee@contoso.com" }, cloud: { mail: "al@contoso.com" } }]);
});

describe("a row with only an address in common with a user", () => {
  const bob = {
    dn: dnOf("Bob Roe"),
    sAMAccountName: "broe",
    userPrincipalName: "info@contoso.com",
    mail: "sales@contoso.com",
  };

  test.for([
    ["another name", { Name: "Sales Team", PrimarySmtpAddress: "sales@contoso.com" }, 2],
    ["a group's type", { GroupType: "Universal", PrimarySmtpAddress: "sales@contoso.com" }, 2],
    ["a group's category", { GroupCategory: "Distribution", mail: "sales@contoso.com" }, 2],
    ["the user's UPN for its address", { Alias: "info", EmailAddresses: "SMTP:info@contoso.com" }, 2],
    ["the user's name, turned round", { DisplayName: "Roe, Bob", PrimarySmtpAddress: "sales@contoso.com" }, 1],
  ])("and %s", async ([, row, objects]) => {
    const report = await auditFiles({ main: toLdif([bob]), row: toCsv([row]) });
    expect(report.objects).toHaveLength(objects);
  });

  test("goes to the user whose name it has, not to an admin account with that mail", async () => {
    const main = toLdif([
      { ...bob, dn: dnOf("Admin"), sAMAccountName: "adm", userPrincipalName: "adm@contoso.com" },
      bob,
    ]);
    const { objects } = await auditFiles({
      main,
      row: toCsv([{ Alias: "broe", PrimarySmtpAddress: "sales@contoso.com" }]),
    });
    expect(objects.map(({ onPremises }) => onPremises.mailNickname)).toEqual([null, "broe"]);
  });
});

test.for([
  ["has moved", { dn: dnOf("ann", "Leavers") }, 1],
  ["is in another domain", { dn: "CN=ann,DC=emea,DC=test" }, 2],
  ["is somebody else in a forest of the same name", { dn: dnOf("ann", "Leavers"), ...clean("anne") }, 2],
])("an account in a second export that %s", async ([, values, users]) => {
  const copy = (more) => toLdif(entries({ ann: { ...clean("ann"), ...more } }));
  expect((await auditFiles({ one: copy({}), two: copy(values) })).summary.users).toBe(users);
});

test("a stale mail is still fixed where the key and the name both fit", async () => {
  const main = toCsv(entries({ ann: { ...ANN.ann, mail: "ann@corp.local", displayName: "Ann Lee" } }));
  const row = toCsv([{ sAMAccountName: "ann", displayName: "Ann Lee", proxyAddresses: "SMTP:al@contoso.com" }]);
  expect((await fixOf([main, row])).changes).toContain("mail: al@contoso.com");
});

test("a name that has lost its letters does not speak against its owner", async () => {
  const main = toLdif([{ dn: dnOf("Ann Белов"), sAMAccountName: "ab", mail: "ann@contoso.com" }]);
  expect(
    (await auditFiles({ main, row: toCsv([{ Name: "Ann ?????", mail: "ann@contoso.com" }]) })).objects,
  ).toHaveLength(1);
});
