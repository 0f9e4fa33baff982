import { describe, expect, test } from "vitest";
import {
  auditOf,
  auditText,
  clean,
  dnOf,
  entries,
  findingsOf,
  guid,
  INITIAL,
  objectOf,
  toCsv,
  toLdif,
  VERIFIED,
  warningsOf,
} from "./support/directory.ts";

const X400 = "X400:C=US;A= ;P=Contoso;O=Exchange;S=Roy;";
const X500 = "X500:/o=Contoso/ou=Exchange Administrative Group (FYDIBOHF23SPDLT)/cn=Recipients/cn=roy";
const UPN = { userPrincipalName: "roy@contoso.com" };
const UNLICENSED = { licensed: "none" };

// Microsoft's own scenarios are in articles.test.ts. These follow docs/model.md.
const STEPS = [
  [
    "an accent sends the UPN to the MOERA",
    { userPrincipalName: "rené@contoso.com", mail: "rene.roy@contoso.com" },
    { userPrincipalName: `rene.roy@${INITIAL}` },
  ],
  [
    "an apostrophe does not",
    { userPrincipalName: "o'brien@contoso.com" },
    { userPrincipalName: "o'brien@contoso.com", moera: `o_brien@${INITIAL}` },
    {},
    ["nickname-characters"],
  ],
  [
    "an ampersand in the nickname",
    { userPrincipalName: "rnd@corp.local", mailNickname: "r&d" },
    { userPrincipalName: `r_d@${INITIAL}`, mailNickname: "r_d" },
  ],
  [
    "a tilde leaves the nickname and stays in the address",
    { userPrincipalName: "al@contoso.com", proxyAddresses: ["SMTP:ann~lee@contoso.com"] },
    { moera: `ann_lee@${INITIAL}`, mail: "ann~lee@contoso.com" },
  ],
  [
    "one underscore for each other symbol",
    { userPrincipalName: "u@contoso.com", mailNickname: "a+b#c🙂.d-e" },
    { mailNickname: "a_b_c_.d-e" },
    {},
    ["nickname-characters"],
  ],
  [
    "a group's mS-DS-ConsistencyGuid comes first",
    {
      objectClass: "group",
      mailNickname: "g",
      mail: "g@contoso.com",
      objectGUID: guid(1),
      "mS-DS-ConsistencyGuid": "03020100-0504-0706-0809-0a0b0c0d0e0f",
    },
    { immutableId: "AAECAwQFBgcICQoLDA0ODw==" },
  ],
  [
    "a contact's does not",
    {
      objectClass: "contact",
      mailNickname: "c",
      mail: "c@outside.example",
      proxyAddresses: ["SMTP:c@outside.example"],
      objectGUID: "03020100-0504-0706-0809-0a0b0c0d0e0f",
      "mS-DS-ConsistencyGuid": guid(1),
    },
    { immutableId: "AAECAwQFBgcICQoLDA0ODw==" },
    {},
    ["contact-has-no-moera"],
  ],
  [
    "a subdomain is not verified by its parent",
    { userPrincipalName: "roy@eu.contoso.com" },
    { userPrincipalName: `roy@${INITIAL}` },
  ],
  [
    "the suffix compares in any case, and keeps its own",
    { userPrincipalName: "Roy@CONTOSO.com" },
    { userPrincipalName: "Roy@CONTOSO.com" },
  ],
  [
    "no UPN: the account name",
    {},
    { userPrincipalName: `u@${INITIAL}`, mailNickname: "u" },
    {},
    ["upn-from-account-name"],
  ],
  [
    "no UPN, in a verified AD domain",
    { dn: "CN=u,DC=contoso,DC=com" },
    { userPrincipalName: "u@contoso.com" },
    {},
    ["upn-from-account-name"],
  ],
  [
    "alternate login ID",
    { userPrincipalName: "roy@corp.local", mail: "rene.roy@contoso.com" },
    { userPrincipalName: "rene.roy@contoso.com" },
    { alternateId: "mail" },
  ],
  [
    "any attribute as alternate ID",
    { ...UPN, extensionAttribute1: "r@contoso.com" },
    { userPrincipalName: "r@contoso.com" },
    { alternateId: "extensionAttribute1" },
  ],
  [
    "a refused character in the nickname",
    { ...UPN, mailNickname: "r roy" },
    { mailNickname: "r_roy", moera: `r_roy@${INITIAL}` },
    {},
    ["nickname-characters"],
  ],
  [
    "an unverified primary gives the nickname, and is replaced",
    { ...UPN, proxyAddresses: ["SMTP:rene@old.example"] },
    { mailNickname: "rene", mail: `rene@${INITIAL}`, proxyAddresses: [`SMTP:rene@${INITIAL}`, "smtp:roy@contoso.com"] },
    {},
    ["moera-replaces-primary"],
  ],
  [
    "an unlicensed user keeps it",
    { ...UPN, proxyAddresses: ["SMTP:rene@old.example"] },
    { proxyAddresses: ["SMTP:rene@old.example"] },
    UNLICENSED,
  ],
  [
    "a lone secondary hides mail",
    { ...UPN, mail: "m@contoso.com", proxyAddresses: ["smtp:roy@contoso.com"] },
    { mail: `m@${INITIAL}` },
  ],
  [
    "a remote mailbox is a recipient without a licence",
    { ...UPN, mailNickname: "r", msExchRemoteRecipientType: "4" },
    { proxyAddresses: ["SMTP:roy@contoso.com", `smtp:r@${INITIAL}`] },
    UNLICENSED,
  ],
  [
    "a mail user keeps its outside address",
    { ...UPN, msExchRecipientTypeDetails: "128", mailNickname: "m", proxyAddresses: ["SMTP:roy@outside.example"] },
    { proxyAddresses: ["SMTP:roy@outside.example"] },
    {},
    ["mail-user-gains-nothing"],
  ],
  [
    "a contact has no MOERA",
    { objectClass: "contact", mailNickname: "c", mail: "c@outside.example" },
    { userPrincipalName: null, moera: null, proxyAddresses: ["SMTP:c@outside.example"] },
    {},
    ["contact-mail-only", "contact-has-no-moera"],
  ],
  [
    "the immutable ID is the GUID's stored bytes",
    { ...UPN, objectGUID: "03020100-0504-0706-0809-0a0b0c0d0e0f" },
    { immutableId: "AAECAwQFBgcICQoLDA0ODw==" },
  ],
  [
    "mS-DS-ConsistencyGuid comes first",
    { ...UPN, objectGUID: guid(1), "mS-DS-ConsistencyGuid": "03020100-0504-0706-0809-0a0b0c0d0e0f" },
    { immutableId: "AAECAwQFBgcICQoLDA0ODw==" },
  ],
];

describe.each([
  ["LDIF", toLdif],
  ["CSV", (list) => toCsv(list.map((entry) => ({ ...entry, proxyAddresses: entry.proxyAddresses })))],
])("from %s", (_, write) => {
  const run = (objects, options) => auditText(write(entries(objects)), options);

  test.for(STEPS)("%s", async ([, attributes, cloud, options, assumptions = []]) => {
    const [object] = (await run({ u: attributes }, options)).objects;
    expect(object.cloud).toMatchObject(cloud);
    expect(object.assumptions).toEqual(assumptions);
  });

  test("every fate of an address", async () => {
    const kept = ["SMTP:roy@contoso.com", X500, "smtp:roy@contoso.mail.onmicrosoft.com"];
    const discarded = [
      { address: "rene@contoso.com", reason: "malformed" },
      { address: X400, reason: "legacy-protocol" },
      { address: "MSMAIL:NET/PO/ROY", reason: "legacy-protocol" },
      { address: "smtp:roy@corp.local", reason: "unverified-domain" },
      { address: "smtp:r oy@contoso.com", reason: "malformed" },
      { address: "smtp:roy@other.onmicrosoft.com", reason: "reserved-domain" },
    ];
    const [object] = (
      await run({ u: { ...UPN, proxyAddresses: [...kept, ...discarded.map(({ address }) => address)] } })
    ).objects;
    expect(object.cloud.proxyAddresses).toEqual([...kept, `smtp:roy@${INITIAL}`]);
    expect(object.discarded).toEqual(discarded);
  });

  test("two users, one UPN", async () => {
    const { objects } = await run({
      a: { userPrincipalName: "sam@contoso.com", mailNickname: "a" },
      b: { userPrincipalName: "SAM@contoso.com", mailNickname: "b" },
    });
    expect(objects.map(({ cloud, randomDigits }) => [cloud.userPrincipalName, randomDigits])).toEqual([
      ["sam@contoso.com", false],
      [`SAM####@${INITIAL}`, true],
    ]);
    expect(objects[1].assumptions).toContain("sync-order");
  });

  test("a group holds the alias first", async () => {
    const report = await run({
      g: { objectClass: "group", mail: "sales@contoso.com" },
      u: clean("u", { proxyAddresses: ["SMTP:u@contoso.com", "smtp:Sales@contoso.com"] }),
    });
    expect(objectOf(report, "g").cloud).toMatchObject({ userPrincipalName: null, mail: "sales@contoso.com" });
    expect(objectOf(report, "u").discarded).toEqual([{ address: "smtp:Sales@contoso.com", reason: "duplicate" }]);
  });

  test("two fallbacks, one name in the initial domain", async () => {
    const report = await run({ a: { userPrincipalName: "sam@a.local" }, b: { userPrincipalName: "sam@b.local" } });
    expect(objectOf(report, "b").cloud).toMatchObject({
      userPrincipalName: `sam####@${INITIAL}`,
      moera: `sam####@${INITIAL}`,
      mailNickname: "sam",
    });
  });

  test.for([
    ["u", "o"],
    ["o", "u"],
  ])("a UPN that is another's address, %s first", async (order) => {
    const both = { u: UPN, o: clean("o", { proxyAddresses: ["SMTP:o@contoso.com", "smtp:roy@contoso.com"] }) };
    const report = await run(Object.fromEntries(order.map((name) => [name, both[name]])));
    expect(objectOf(report, "u").cloud).toMatchObject({ ...UPN, proxyAddresses: [`SMTP:roy@${INITIAL}`] });
    expect(objectOf(report, "o").discarded).toEqual([]);
  });
});

describe("scope", () => {
  test("skips what Entra Connect skips, and nobody who only looks like it", async () => {
    const report = await auditOf({
      Administrator: { isCriticalSystemObject: "TRUE" },
      MSOL_1a2b: {},
      system: { mailNickname: "SystemMailbox{1f05a927}" },
      hidden: { adminDescription: "User_NoSync" },
      linked: { msExchRecipientTypeDetails: "2" },
      twin: { dn: dnOf("twin\\0ACNF:1f05a927") },
      noMail: { objectClass: "contact" },
      security: { objectClass: "group", groupType: "-2147483646" },
      Iwamoto: clean("iwamoto", { userAccountControl: "514" }),
      Guesthouse: clean("guesthouse"),
    });
    expect(report.skipped.map(({ sAMAccountName, code }) => `${sAMAccountName} ${code}`)).toEqual([
      "Administrator critical-system-object",
      "MSOL_1a2b service-account",
      "system exchange-system-object",
      "hidden admin-description",
      "linked linked-mailbox",
      "twin replication-conflict",
      "noMail not-mail-enabled",
    ]);
    expect(report.summary).toMatchObject({ users: 2, groups: 0, groupsWithoutMail: 1 });
    expect(warningsOf(report)).toEqual(["linked-mailboxes"]);
  });

  test("knows the built-in accounts by name where the export cannot tell", async () => {
    const report = await auditOf({ krbtgt: {}, Guest: {}, ann: clean("ann") });
    expect(report.skipped.map(({ code }) => code)).toEqual(["built-in-account", "built-in-account"]);
  });

  test("the most specific OU wins, and one that matches nothing is warned of", async () => {
    const at = (name, ous) => clean(name, { dn: `CN=${name},${ous},DC=corp,DC=test` });
    const report = await auditOf(
      {
        a: at("a", "OU=Staff"),
        b: at("b", "OU=Old,OU=Staff"),
        c: at("c", "OU=Keep,OU=Old,OU=Staff"),
        d: at("d", "OU=NonStaff"),
      },
      {
        includeOu: ["ou=staff, dc=corp, dc=test", "OU=Keep,OU=Old,OU=Staff,DC=corp,DC=test"],
        excludeOu: ["OU=Old,OU=Staff,DC=corp,DC=test", "OU=Typo,DC=corp,DC=test"],
      },
    );
    expect(report.objects.map(({ onPremises }) => onPremises.sAMAccountName)).toEqual(["a", "c"]);
    expect(warningsOf(report)).toEqual(["ou-not-found"]);
  });
});

test("a licence list takes UPNs, account names and DNs", async () => {
  const users = Object.fromEntries([..."abcd"].map((name) => [name, clean(name)]));
  const content = `A@contoso.com\nCORP\\b\n${dnOf("c")}\nnobody\n`;
  const report = await auditOf(users, { licensed: { name: "list", content } });
  expect(report.objects.map(({ cloud }) => cloud.proxyAddresses.length)).toEqual([2, 2, 2, 1]);
  expect(warningsOf(report)).toEqual(["licensee-not-found"]);
  expect(findingsOf(report)).toEqual([]);
});

test.for([
  ["the tenant's own, listed or not", VERIFIED, ["contoso.mail.onmicrosoft.com"], "oldco.mail.onmicrosoft.com"],
  [
    "any other in its list",
    [...VERIFIED, "northwind.mail.onmicrosoft.com"],
    ["contoso.mail.onmicrosoft.com", "northwind.mail.onmicrosoft.com"],
    "northwind.onmicrosoft.com",
  ],
  [
    "China's",
    ["x.partner.onmschina.cn", "contoso.com"],
    ["x.partner.mail.onmschina.cn"],
    "x.mail.partner.onmschina.cn",
  ],
])("a routing domain is kept: %s", async ([, verified, kept, other]) => {
  const proxyAddresses = ["SMTP:a@contoso.com", ...[...kept, other].map((domain) => `smtp:a@${domain}`)];
  const { objects } = await auditOf({ a: clean("a", { proxyAddresses }) }, { verified });
  expect(objects[0].discarded.map(({ address }) => address)).toEqual([`smtp:a@${other}`]);
});
