import { expect, test } from "vitest";
import { TENANT, workspace } from "./support/cli.ts";
import { auditText, clean, entries, toCsv, toLdif, warningsOf } from "./support/directory.ts";
import { fixOf } from "./support/fix.ts";

const UPN = { userPrincipalName: "ann@contoso.com" };
const MAIL = { mail: "ann@corp.local" };
const ann = (attributes) => entries({ ann: attributes });

test.for([
  ["no UPNs", toCsv(ann(clean("ann", { userPrincipalName: "" }))), [1, 0], "userPrincipalName"],
  ["no column of addresses", toCsv(ann({ ...UPN, ...MAIL })), [0, 1], "proxyAddresses"],
  ["neither", toLdif(ann({})), [1, 1], "userPrincipalName and proxyAddresses"],
  [
    "mailboxes without addresses",
    toLdif(ann({ ...UPN, ...MAIL, msExchRecipientTypeDetails: "1" })),
    [0, 1],
    "proxyAddresses",
  ],
])("an export with %s cannot be judged", async ([, content, [signInNamesNotJudged, addressesNotJudged], missing]) => {
  const { verdict, actions } = await auditText(content);
  expect(verdict).toEqual({
    signInNamesChanged: 0,
    primaryAddressesChanged: 0,
    addressesLost: 0,
    signInNamesNotJudged,
    addressesNotJudged,
  });
  expect(actions[0].title).toBe(`Export again, with ${missing}`);
  expect(actions.map(({ cause }) => cause)).not.toContain("upn-missing");
});

test.for([
  ["an empty column of addresses", toCsv(ann({ ...UPN, ...MAIL, proxyAddresses: "" }))],
  ["LDIF of a directory without Exchange", toLdif(ann({ ...UPN, ...MAIL }))],
])("%s can", async ([, content]) => {
  const { verdict, actions } = await auditText(content);
  expect([verdict.primaryAddressesChanged, verdict.addressesNotJudged, actions[0].cause]).toEqual([1, 0, "corp.local"]);
});

test("the terminal and the page say so, and give no all-clear, though there is no finding", async () => {
  const space = workspace({ "a.csv": toCsv(ann(UPN)) });
  const { stderr } = await space.cli(["audit", "a.csv", ...TENANT, "--out", "r.html", "--out", "r.xlsx"]);
  for (const text of [stderr, space.read("r.html")]) {
    expect(text).toMatch(/too little for a verdict.*addresses cannot be judged.*Export again, with proxyAddresses/s);
    expect(text).not.toMatch(/is clean|will be lost/);
  }
});

test("a config that accepts the missing sign-in names ends the call for another export", async () => {
  const content = toCsv(ann(clean("ann", { userPrincipalName: "" })));
  expect((await auditText(content, { accepted: [{ rule: "upn-missing", reason: "none has one" }] })).actions).toEqual(
    [],
  );
});

test("a sign-in name made without Exchange's nickname is a guess, and is warned of", async () => {
  const report = await auditText(
    toLdif(ann(clean("ann", { userPrincipalName: "a@corp.local", msExchRecipientTypeDetails: "1" }))),
  );
  expect([report.findings[0].confidence, warningsOf(report)]).toEqual(["assumed", ["attribute-missing"]]);
});

test("no UPN is taken from mail where others' aliases cannot be seen", async () => {
  const values = { userPrincipalName: "ann@corp.local", mail: "ann@contoso.com" };
  const isFixed = async (more) =>
    (await fixOf(toCsv(ann({ ...values, ...more })), { unsafeFixes: true })).changes.includes("changetype");
  expect([await isFixed({ proxyAddresses: "" }), await isFixed({})]).toEqual([true, false]);
});

test.for(["userPrincipalName", "proxyAddresses"])(
  "an export that has lost %s does not replace the state",
  async (attribute) => {
    const space = workspace();
    const options = { state: space.path("state"), synced: true };
    const users = entries(
      Object.fromEntries(
        [..."abc"].map((name) => [
          name,
          clean(name, { proxyAddresses: [`SMTP:${name}@contoso.com`, `smtp:${name}2@contoso.com`] }),
        ]),
      ),
    );
    const thin = toCsv(users.map(({ [attribute]: _, ...rest }) => rest));
    await auditText(toCsv(users), options);
    await expect(auditText(thin, options)).rejects.toThrow(`this export has no ${attribute} for 3 objects`);
    expect((await auditText(toCsv(users), options)).changes).toEqual([]);
    expect((await auditText(thin, { ...options, allowShrink: true })).changes).not.toEqual([]);
  },
);

test("users whom a list of mailboxes leaves out have none, and do not stop a nightly run", async () => {
  const users = Array.from({ length: 20 }, (_, i) => ({
    sAMAccountName: `u${i}`,
    userPrincipalName: `u${i}@contoso.com`,
  }));
  const mailboxes = users.map((user, i) => ({
    ...user,
    EmailAddresses: `SMTP:m${i}@contoso.com;smtp:a${i}@contoso.com`,
  }));
  const state = workspace().path("state");
  const night = (list) =>
    auditText("", { state, exports: [users, list].map((rows, i) => ({ name: `file${i}`, content: toCsv(rows) })) });
  await night(mailboxes);
  const { verdict, changes } = await night(mailboxes.slice(3));
  expect([verdict.addressesNotJudged, new Set(changes.map(({ object }) => object)).size]).toEqual([0, 3]);
});
