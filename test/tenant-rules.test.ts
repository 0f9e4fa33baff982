import { expect, test } from "vitest";
import { TENANT_RULES } from "../dist/check/rule-list.js";
import { findingsOf, guid, INITIAL } from "./support/directory.ts";
import { LEAVER, person } from "./support/fix.ts";
import { addressed, anchored, auditInto, cloudUser, mailbox, synced } from "./support/tenant.ts";

const at = (name) => `${name}@${INITIAL}`;
const ann = (attributes = {}) => person("ann", ["ann"], attributes);
const user = (properties) => ({ users: { c: properties } });
const called = (displayName) => ({ displayName });
const GUEST = { userType: "Guest", userPrincipalName: at("g#EXT#") };
const local = (attributes = {}) => person("ann@corp.local", [], attributes);

/** For each rule: the directory's user, the tenant, and the severity that is raised, if any. */
const CASES = {
  "match-changes-sign-in": [
    [ann(), user(cloudUser("old", ["ann"])), "error"],
    [ann(), user(cloudUser("ANN", ["ann"]))],
    [ann(), user(cloudUser("old", ["ann"], synced(1)))],
    [ann({ userPrincipalName: undefined }), user(mailbox("ann"))],
  ],
  "match-changes-primary": [
    [ann(), user(cloudUser("ann", ["old"])), "error"],
    [person("ann"), user(cloudUser("ann", ["old"])), "error"],
    [ann(), user(cloudUser("ann"))],
    [ann(), user(cloudUser("ann", ["old"], synced(1)))],
  ],
  "cloud-address-lost": [
    [ann(), user(mailbox("ann", ["press"])), "error"],
    [ann(), user(cloudUser("ann", ["old"], synced(1))), "warning"],
    [ann(), user(mailbox("ann", ["press"], synced(1))), "info"],
    [person("ann", ["ann", "Press"]), user(mailbox("ann", ["press", at("other")]))],
    [
      ann(),
      user(mailbox("ann", [], { proxyAddresses: ["SMTP:ann@contoso.com", "SIP:ann@contoso.com", "SPO:SPO_1@SPO_2"] })),
    ],
  ],
  "match-changes-enabled": [
    [ann(LEAVER), user(mailbox("ann")), "error"],
    [ann(), user(mailbox("ann", [], { accountEnabled: false })), "warning"],
    [ann(LEAVER), user(mailbox("ann", [], { accountEnabled: false }))],
    [ann(LEAVER), user(mailbox("ann", [], synced(1)))],
    [ann({ userAccountControl: undefined }), user(mailbox("ann"))],
  ],
  "match-doubtful": [
    [ann(called("John Smith")), user(mailbox("ann", [], called("Jane Smith"))), "warning"],
    [ann({ givenName: "John", sn: "Smith" }), user(cloudUser("ann", [], called("Jane Smith"))), "warning"],
    [ann(called("山田 太郎")), user(mailbox("ann", [], called("山田 花子"))), "warning"],
    [ann(called("Müller, Zoë")), user(mailbox("ann", [], called("Zoe Mueller (Sales)")))],
    [ann(called("Ann O'Hara")), user(mailbox("ann", [], called("ann ohara")))],
    [ann(), user(mailbox("ann", [], called("Jane Smith")))],
    [ann(called("John Smith")), user(mailbox("ann", [], { ...called("Jane Smith"), ...anchored(1) }))],
  ],
  "match-blocked": [
    [ann(), { ...user(mailbox("ann")), roles: ["c"] }, "error"],
    [ann(), { ...user(mailbox("ann", [], synced(1))), roles: ["c"] }],
  ],
  "match-missed": [
    [local(), user(cloudUser("ann")), "warning"],
    [local(called("Lee, Ann")), user(cloudUser("x", [], called("Ann Lee"))), "warning"],
    [ann(), user(cloudUser("x", ["x", "ann"])), "warning"],
    [
      local(called("Ann Lee")),
      { users: { c: cloudUser("x", [], called("Ann Lee")), d: cloudUser("y", [], called("Ann Lee")) } },
    ],
    [local(called("Ann Lee")), user({ ...GUEST, ...called("Ann Lee") })],
    [local(), user(cloudUser("ann", [], synced(9)))],
    [person("ann", ["ann", "info"], called("Ann Lee")), user(cloudUser("x", ["x", "info"], called("Front Desk")))],
  ],
  "cloud-conflict": [
    [person("ann", ["ann", "info"]), { groups: { g: addressed(["info"]) } }, "error"],
    [person("ann"), { ...user(cloudUser("ann")), features: { softMatchOnUpnEnabled: false } }, "error"],
    [person("ann", ["p"]), { groups: { g: addressed(["g", "ann"]) } }, "error"],
    [ann(), user(addressed(["ann"], GUEST)), "error"],
    [
      ann({ proxyAddresses: ["SMTP:ann@contoso.com", "sip:x@contoso.com"] }),
      user(cloudUser("x", [], { proxyAddresses: ["SIP:x@contoso.com"] })),
      "error",
    ],
    [ann(), { groups: { g: addressed([at("ann")]) } }, "warning"],
    [person("ann", ["ann", "info"]), { deletedUsers: { d: mailbox("info") } }],
  ],
};

test.for(Object.entries(CASES).flatMap(([rule, cases]) => cases.map((each, i) => [rule, i, ...each])))(
  "%s, case %i",
  async ([rule, , object, cloud, severity]) => {
    const { findings } = await auditInto({ ann: object }, cloud);
    expect(findings.filter((finding) => finding.rule === rule).map((finding) => finding.severity)).toEqual(
      severity ? [severity] : [],
    );
  },
);

test("every rule on the tenant is tested above", () => {
  expect(Object.keys(CASES).sort()).toEqual(TENANT_RULES.map(({ description }) => description.id).sort());
});

test("a lost address is assumed where the directory has no SMTP proxy", async () => {
  const confidence = async (object) =>
    (await auditInto({ ann: object }, user(mailbox("ann", ["press"])))).findings[0].confidence;
  expect([await confidence(ann()), await confidence(ann({ proxyAddresses: [] }))]).toEqual(["documented", "assumed"]);
});

test.for([
  [ann(), user(addressed(["ann"], GUEST)), "cloud-conflict", "may instead take the guest over"],
  [
    ann({ proxyAddresses: ["SMTP:ann@contoso.com", "sip:x@contoso.com"] }),
    user(cloudUser("x", [], { proxyAddresses: ["SIP:x@contoso.com"] })),
    "cloud-conflict",
    "fails the whole object",
  ],
  [ann(), { ...user(mailbox("ann")), roles: ["c"] }, "match-blocked", "or report an error"],
])("what the message must say, case %#", async ([object, cloud, rule, words]) => {
  expect((await auditInto({ ann: object }, cloud)).findings.find((finding) => finding.rule === rule).message).toContain(
    words,
  );
});

test("advice does not have a stranger's names copied", async () => {
  const { findings } = await auditInto(
    { ann: person("x", ["ann"], called("John Smith")) },
    user(mailbox("ann", ["jane"], called("Jane Smith"))),
  );
  const copying = findings.filter(({ rule }) => rule === "cloud-address-lost" || rule === "match-changes-sign-in");
  expect(copying.map(({ advice, proposal }) => [advice.startsWith("First find out"), proposal])).toEqual([
    [true, null],
    [true, null],
  ]);
});

test("a linked user's settled sign-in name is a warning in the present tense, and no change", async () => {
  const report = await auditInto(
    { ann: local({ mail: "ann@contoso.com" }) },
    user(cloudUser(at("ann"), ["ann"], synced(1))),
  );
  expect(findingsOf(report)).toEqual(["ann: warning upn-unverified-suffix"]);
  expect(report.findings[0].message).toContain(`the user signs in as "${at("ann")}"`);
  expect(report.verdict.signInNamesChanged).toBe(0);
});

test("a linked user's new sign-in name raises upn-changing", async () => {
  const report = await auditInto(
    { ann: ann() },
    user(cloudUser("old", ["ann"], { ...synced(1), onPremisesUserPrincipalName: "old@contoso.com" })),
  );
  expect(findingsOf(report)).toEqual(["ann: error upn-changing"]);
  expect(report.verdict.signInNamesChanged).toBe(1);
});

test("a tenant of thousands that synchronises in good order raises nothing", async () => {
  const [objects, cloud] = [{}, { users: {}, groups: {}, contacts: {}, roles: ["u0"] }];
  for (let n = 0; n < 4000; n++) {
    const [name, displayName, objectGUID] = [`u${n}`, `Person ${n % 900}`, guid(n)];
    const link = { ...synced(n), displayName, onPremisesUserPrincipalName: `${name}@contoso.com` };
    const sid = `S-1-5-21-1-2-3-${n}`;
    const bySid = { displayName, onPremisesSyncEnabled: true, onPremisesSecurityIdentifier: sid };
    const add = (object, section, properties) => {
      objects[name] = { objectGUID, displayName, ...object };
      cloud[section][name] = properties;
    };
    if (n % 10 < 5) {
      const own = mailbox(name, [`${name}.alias`, `${name}@contoso.mail.onmicrosoft.com`], link);
      own.proxyAddresses.push(
        `SIP:${name}@contoso.com`,
        `SPO:SPO_${objectGUID}@SPO_${guid(0)}`,
        `X500:/o=Cloud/cn=${name}`,
      );
      const object = person(name, [name, `${name}.alias`, `${name}@contoso.mail.onmicrosoft.com`]);
      add({ ...object, proxyAddresses: [...object.proxyAddresses, `sip:${name}@contoso.com`] }, "users", own);
    } else if (n % 10 === 5) {
      add(
        person(name, [name], { ...LEAVER, msExchRecipientTypeDetails: "4", mailNickname: name }),
        "users",
        mailbox(name, [], { ...link, assignedPlans: [], accountEnabled: false }),
      );
    } else if (n % 10 === 6) add(person(name), "users", cloudUser(name, [], link));
    else if (n % 10 === 7) add({ objectClass: "group", groupType: "-2147483646", objectSid: sid }, "groups", bySid);
    else if (n % 10 === 8)
      add(
        { objectClass: "group", groupType: "8", objectSid: sid, ...addressed([name]) },
        "groups",
        addressed([name, at(name)], bySid),
      );
    else {
      const address = `${name}@adatum.com`;
      add(
        { objectClass: "contact", ...addressed([address]) },
        "contacts",
        addressed([address], { displayName, onPremisesSyncEnabled: true }),
      );
      cloud.users[`g${n}`] = { ...GUEST, userPrincipalName: at(`${name}_adatum.com#EXT#`), mail: address, displayName };
      cloud.users[`h${n}`] = cloudUser(`cloud${n}`, [`cloud${n}`], { displayName });
    }
  }
  const report = await auditInto(objects, cloud);
  expect([report.findings, report.deletions, report.inputWarnings]).toEqual([[], [], []]);
  expect(report.verdict).toMatchObject({ signInNamesChanged: 0, primaryAddressesChanged: 0, addressesLost: 0 });
  expect(report.verdict.accounts).toMatchObject({ linked: 3600, takenOver: 0, created: 0, refused: 0, cloudOnly: 400 });
});

test("an object with another's SIP address is counted as refused", async () => {
  const cloud = user(cloudUser("x", [], { proxyAddresses: ["SIP:x@contoso.com"] }));
  const { verdict } = await auditInto(
    { ann: ann({ proxyAddresses: ["SMTP:ann@contoso.com", "sip:x@contoso.com"] }) },
    cloud,
  );
  expect(verdict.accounts).toMatchObject({ created: 0, refused: 1 });
});

test("a second account that matches by its owner's mail is doubted", async () => {
  const objects = { "adm-alee": person("adm-alee", [], { mail: "ann.lee@contoso.com", ...called("Ann Lee") }) };
  expect(findingsOf(await auditInto(objects, user(mailbox("ann.lee", [], called("Ann Lee")))))).toContain(
    "adm-alee: warning match-doubtful",
  );
});

test("a primary address that the cloud replaced long ago is a warning, and no change", async () => {
  const cloud = user(cloudUser("ann", [at("ann"), "ann"], synced(1)));
  const report = await auditInto({ ann: person("ann", ["ann@corp.local"]) }, cloud);
  expect(findingsOf(report)).toContain("ann: warning primary-smtp-replaced");
  expect(report.verdict).toMatchObject({ primaryAddressesChanged: 0, addressesLost: 0 });
});
