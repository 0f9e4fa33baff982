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

/** The report on the files as given, once it is known that the reverse order says the same. */
async function inEitherOrder(files) {
  const [one, other] = [await auditFiles(files), await auditFiles(Object.fromEntries(Object.entries(files).reverse()))];
  expect(substance(other)).toEqual(substance(one));
  expect(warningsOf(other).sort()).toEqual(warningsOf(one).sort());
  return one;
}

const ADDRESSES = [{ dn: dnOf("ann"), proxyAddresses: ["SMTP:ann.lee@contoso.com"] }];
const ANN = { ann: { userPrincipalName: "ann@contoso.com", mail: "ann.lee@contoso.com" } };

describe("in either order of the files", () => {
  test.for([
    ["a DN", toCsv(ADDRESSES)],
    ["a DN, in LDIF", toLdif(ADDRESSES)],
    ["a GUID", toCsv([{ objectGUID: guid(1), proxyAddresses: ADDRESSES[0].proxyAddresses }])],
    ["an account name", toCsv([{ sAMAccountName: "ann", proxyAddresses: ADDRESSES[0].proxyAddresses }])],
  ])("a file with only addresses and %s fills the gap", async ([, addresses]) => {
    const report = await inEitherOrder({
      main: toLdif(entries({ ann: { ...ANN.ann, objectGUID: guid(1) } })),
      addresses,
    });
    expect(report.objects).toMatchObject([
      { kind: "user", onPremises: { ...ANN.ann, proxyAddresses: ["SMTP:ann.lee@contoso.com"] } },
    ]);
    expect(warningsOf(report)).toEqual(["repeated-object"]);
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
    const report = await inEitherOrder({
      main: toLdif(entries(ANN)),
      more: toCsv([{ dn: dnOf("ann"), mailNickname: "annie" }]),
    });
    expect(objectOf(report, "ann").cloud.mailNickname).toBe("annie");
  });

  test("a change file applies", async () => {
    const changes = `dn: ${dnOf("ann")}\nchangetype: modify\nreplace: mailNickname\nmailNickname: annie\n-\n\n`;
    const report = await inEitherOrder({ main: toLdif(entries({ ann: clean("ann") })), changes });
    expect([objectOf(report, "ann").cloud.mailNickname, warningsOf(report)]).toEqual(["annie", []]);
  });

  test("letters lost in the file that fills a gap are still lost", async () => {
    const report = await inEitherOrder({
      main: toLdif(entries({ ann: { userPrincipalName: "ann@corp.local", mail: "ann@contoso.com" } })),
      addresses: toCsv([{ dn: dnOf("ann"), proxyAddresses: ["SMTP:ann@contoso.com", "smtp:zo?@contoso.com"] }]),
    });
    expect(report.inputWarnings).toContainEqual({
      code: "characters-lost",
      message: expect.stringMatching(/^addresses, line 2: /),
    });
    expect(objectOf(report, "ann").assumptions).toContain("export-value-intact");
    expect(report.findings.map(({ proposal }) => proposal)).toEqual([null]);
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
      sAMAccountName: "x",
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
