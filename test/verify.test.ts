import { describe, expect, test } from "vitest";
import { verify } from "../dist/index.js";
import { INITIAL, toCsv, toLdif, VERIFIED, warningsOf } from "./support/directory.ts";
import { person } from "./support/fix.ts";
import {
  addressed,
  asFile,
  cloudUser,
  inputsOf,
  mailbox,
  PLAN_2,
  synced,
  verifyInto,
  withGuids,
} from "./support/tenant.ts";

const initial = (name) => `${name}@${INITIAL}`;
const ANN = person("ann", ["ann.lee", "sales"]);

/** Ann as Microsoft's articles say that a first sync leaves her, with any changes. */
function annInCloud({ upn = "ann", addresses = ["ann.lee", "sales", "ann", initial("ann.lee")], ...more } = {}) {
  const own = { mailNickname: "ann.lee", assignedPlans: [PLAN_2], onPremisesUserPrincipalName: "ann@contoso.com" };
  return cloudUser(upn, addresses, { ...own, ...synced(1), ...more });
}

const quarantine = (propertyCausingError, value) => ({
  onPremisesProvisioningErrors: [
    { category: "PropertyConflict", propertyCausingError, value, occurredDateTime: "2026-11-02T09:00:00Z" },
  ],
});

/** Each difference as "field outcome reasons". Every other field that was counted agrees. */
const differencesOf = ({ differences }, name) =>
  differences
    .filter((one) => name === undefined || one.name === name)
    .map(({ field, outcome, reasons }) => `${field} ${outcome} ${reasons.join()}`)
    .sort();

const countedIn = ({ fields }) => Object.keys(fields).filter((field) => Object.values(fields[field]).some(Boolean));

test("a tenant in good order agrees in every field, whatever the case and order, and other address types aside", async () => {
  const cloud = annInCloud({ upn: "ANN", addresses: ["Ann.Lee", initial("Ann.Lee"), "ann", "Sales"] });
  cloud.proxyAddresses.push("SIP:ann@contoso.com", "X500:/o=ExchangeLabs/cn=ann");
  const report = await verifyInto({ ann: ANN }, { users: { a: cloud } });
  const one = { agrees: 1, explained: 0, differs: 0 };
  expect(report).toMatchObject({ formatVersion: 1, compared: 1, differences: [], quarantined: [], inputWarnings: [] });
  expect(report.fields).toEqual({
    userPrincipalName: one,
    mailNickname: one,
    moera: one,
    mail: one,
    proxyAddresses: one,
  });
});

describe("each field, made wrong in the tenant", () => {
  const LOCAL = { userPrincipalName: "ann@corp.local" };
  const asLocal = (upn, ...more) => ({
    upn,
    addresses: ["ann.lee", "sales", initial("ann.lee"), ...more],
    onPremisesUserPrincipalName: "ann@corp.local",
  });

  test.for([
    ["a UPN set in the cloud", {}, { upn: "boss" }, ["userPrincipalName differs upn-set-in-cloud"]],
    [
      "the same, with the address that follows it",
      {},
      { upn: "boss", addresses: ["ann.lee", "sales", "boss", initial("ann.lee")] },
      ["proxyAddresses differs follows-other-upn", "userPrincipalName differs upn-set-in-cloud"],
    ],
    [
      "a verified UPN for an unverified sign-in name",
      LOCAL,
      asLocal("sales"),
      ["userPrincipalName differs upn-set-in-cloud"],
    ],
    [
      "a fallback for a verified sign-in name",
      {},
      { upn: initial("ann.lee") },
      ["userPrincipalName differs upn-not-accepted"],
    ],
    [
      "digits with no conflict in sight",
      {},
      { upn: initial("ann1234") },
      ["userPrincipalName differs upn-not-accepted"],
    ],
    [
      "a fallback UPN from earlier days",
      LOCAL,
      asLocal(initial("aroy"), initial("aroy")),
      ["proxyAddresses explained earlier-address", "userPrincipalName explained earlier-upn"],
    ],
    [
      "a UPN that has not synchronised yet",
      {},
      {
        upn: "old",
        onPremisesUserPrincipalName: "old@contoso.com",
        addresses: ["ann.lee", "sales", "old", initial("ann.lee")],
      },
      ["proxyAddresses explained follows-earlier-upn", "userPrincipalName explained not-synchronised-yet"],
    ],
    [
      "a UPN set in the cloud beside a quarantine",
      {},
      { upn: "boss", ...quarantine("UserPrincipalName", "ann@contoso.com") },
      ["userPrincipalName differs upn-set-in-cloud"],
    ],
    [
      "a fallback that neither the old nor the new sign-in name would give",
      {},
      { upn: initial("door"), onPremisesUserPrincipalName: "old@contoso.com" },
      ["userPrincipalName differs upn-not-accepted"],
    ],
    [
      "no primary address",
      {},
      {
        mail: null,
        proxyAddresses: ["ann.lee@contoso.com", "sales@contoso.com", "ann@contoso.com", initial("ann.lee")].map(
          (one) => `smtp:${one}`,
        ),
      },
      ["mail differs other-primary", "proxyAddresses differs other-primary"],
    ],
    ["a nickname from earlier days", {}, { mailNickname: "aroy" }, ["mailNickname explained earlier-nickname"]],
    [
      "a nickname other than mailNickname",
      { mailNickname: "ann.lee" },
      { mailNickname: "aroy" },
      ["mailNickname differs other-nickname"],
    ],
    [
      "a MOERA from earlier days",
      {},
      { addresses: ["ann.lee", "sales", "ann", initial("aroy")] },
      ["moera explained earlier-address", "proxyAddresses explained earlier-address"],
    ],
    [
      "no MOERA",
      {},
      { addresses: ["ann.lee", "sales", "ann"] },
      ["moera differs moera-missing", "proxyAddresses differs moera-missing"],
    ],
    [
      "a primary address that the directory lacks",
      {},
      { addresses: ["boss", "ann.lee", "sales", "ann", initial("ann.lee")] },
      ["mail differs address-only-in-cloud", "proxyAddresses differs address-only-in-cloud"],
    ],
    [
      "an alias as the primary address",
      {},
      { addresses: ["sales", "ann.lee", "ann", initial("ann.lee")] },
      ["mail differs other-primary", "proxyAddresses differs other-primary"],
    ],
    [
      "the MOERA as the primary address",
      {},
      { addresses: [initial("ann.lee"), "ann.lee", "sales", "ann"] },
      ["mail differs other-primary", "proxyAddresses differs other-primary"],
    ],
    ["mail alone", {}, { mail: "boss@contoso.com" }, ["mail differs mail-not-primary"]],
    [
      "a further alias",
      {},
      { addresses: ["ann.lee", "sales", "ann", "press", initial("ann.lee")] },
      ["proxyAddresses differs address-only-in-cloud"],
    ],
    [
      "a missing alias",
      {},
      { addresses: ["ann.lee", "ann", initial("ann.lee")] },
      ["proxyAddresses differs address-missing"],
    ],
    [
      "a quarantined alias",
      {},
      { addresses: ["ann.lee", "ann", initial("ann.lee")], ...quarantine("ProxyAddresses", "smtp:sales@contoso.com") },
      ["proxyAddresses explained quarantined"],
    ],
    [
      "an alias that we expect to be discarded",
      { proxyAddresses: [...ANN.proxyAddresses, "smtp:ann@fabrikam.com"] },
      { addresses: ["ann.lee", "sales", "ann", "ann@fabrikam.com", initial("ann.lee")] },
      ["proxyAddresses differs address-not-discarded"],
    ],
    [
      "history beside an edit",
      {},
      { addresses: ["ann.lee", "ann", initial("aroy")] },
      ["moera explained earlier-address", "proxyAddresses differs address-missing,earlier-address"],
    ],
    [
      "a shared mailbox",
      {},
      { assignedPlans: [] },
      ["moera explained cloud-mailbox", "proxyAddresses explained cloud-mailbox"],
    ],
  ])("%s", async ([, onPremises, inCloud, expected]) => {
    const report = await verifyInto({ ann: { ...ANN, ...onPremises } }, { users: { a: annInCloud(inCloud) } });
    expect(differencesOf(report)).toEqual(expected);
    for (const [field, tally] of Object.entries(report.fields)) {
      const outcome = expected.find((line) => line.startsWith(`${field} `))?.split(" ")[1] ?? "agrees";
      expect(tally, field).toEqual({ agrees: 0, explained: 0, differs: 0, [outcome]: 1 });
    }
  });
});

test("a difference has both values", async () => {
  const { differences } = await verifyInto({ ann: ANN }, { users: { a: annInCloud({ upn: "boss" }) } });
  expect(differences).toMatchObject([
    {
      dn: "CN=ann,OU=Staff,DC=corp,DC=test",
      cloudId: "a",
      predicted: "ann@contoso.com",
      actual: "boss@contoso.com",
      why: expect.stringContaining("set in the cloud"),
    },
  ]);
});

test("a tenant that ignores new UPNs explains an old one", async () => {
  const cloud = { users: { a: annInCloud({ upn: "old" }) }, features: { synchronizeUpnForManagedUsersEnabled: false } };
  expect(differencesOf(await verifyInto({ ann: ANN }, cloud))).toEqual(["userPrincipalName explained upn-updates-off"]);
});

test.for([
  ["ann", "userPrincipalName"],
  ["sales", "proxyAddresses (secondary)"],
])("the real nickname %s is traced to today's %s", async ([mailNickname, attribute]) => {
  const { differences } = await verifyInto({ ann: ANN }, { users: { a: annInCloud({ mailNickname }) } });
  expect(differences).toMatchObject([{ outcome: "explained", why: expect.stringContaining(attribute) }]);
});

describe("a conflict", () => {
  const sam = (name) => person("sam", [name], { mailNickname: name });
  const winner = (name, number) =>
    cloudUser("sam", [name, "sam", initial(name)], { mailNickname: name, assignedPlans: [PLAN_2], ...synced(number) });
  const loser = (name, number) =>
    cloudUser(initial("sam4821"), [name, initial(name), initial("sam4821")], {
      mailNickname: name,
      assignedPlans: [PLAN_2],
      ...synced(number),
      ...quarantine("UserPrincipalName", "sam@contoso.com"),
    });

  test("that went as the export's order suggests agrees, with any four digits, and its quarantine is listed", async () => {
    const report = await verifyInto(
      { one: sam("one"), two: sam("two") },
      { users: { a: winner("one", 1), b: loser("two", 2) } },
    );
    expect([report.differences, report.assumptions["sync-order"]]).toEqual([
      [],
      { agrees: 2, explained: 0, differs: 0 },
    ]);
    expect(report.quarantined).toMatchObject([
      {
        cloudId: "b",
        attribute: "userPrincipalName",
        value: "sam@contoso.com",
        since: "2026-11-02",
        otherParty: { cloudId: "a" },
      },
    ]);
  });

  test("that went the other way is explained for both, with the other party named", async () => {
    const report = await verifyInto(
      { one: sam("one"), two: sam("two") },
      { users: { a: loser("one", 1), b: winner("two", 2) } },
    );
    expect(report.fields.userPrincipalName).toEqual({ agrees: 0, explained: 2, differs: 0 });
    expect(report.assumptions["sync-order"]).toEqual({ agrees: 0, explained: 2, differs: 0 });
    expect(report.differences.filter(({ field }) => field === "userPrincipalName").map(({ why }) => why)).toEqual([
      expect.stringMatching(/quarantined.*the user sam@contoso.com/),
      expect.stringMatching(/before another object.*one, in the directory/),
    ]);
  });

  test("with a cloud-only object is predicted", async () => {
    const a = annInCloud({
      addresses: ["ann.lee", "ann", initial("ann.lee")],
      ...quarantine("ProxyAddresses", "smtp:sales@contoso.com"),
    });
    const report = await verifyInto(
      { ann: ANN },
      { users: { a }, groups: { g: addressed(["sales"], { displayName: "Sales" }) } },
    );
    expect([report.differences, report.quarantined[0].otherParty]).toEqual([
      [],
      { name: "Sales (sales@contoso.com)", cloudId: "g" },
    ]);
  });

  test("with an object that has not synchronised yet takes nothing away", async () => {
    const report = await verifyInto(
      { early: person("early", ["sales"]), ann: ANN },
      { users: { a: annInCloud(synced(2)) } },
    );
    expect(report).toMatchObject({ compared: 1, notLinked: 1, differences: [] });
  });
});

describe("a withheld address", () => {
  const WITHOUT = ["ann.lee", "ann", initial("ann.lee")];
  const a = annInCloud({ addresses: WITHOUT, ...quarantine("ProxyAddresses", "smtp:sales@contoso.com") });
  const list = { objectClass: "group", mail: "sales@contoso.com" };
  const bob = cloudUser("bob", ["bob"], { ...synced(2), ...quarantine("ProxyAddresses", "smtp:sales@contoso.com") });

  test.for([
    ["a group that the tenant export lacks", { list }, { users: { a } }, "list", "Decide whose it is"],
    [
      "a deleted user",
      {},
      { users: { a }, deletedUsers: { d: cloudUser("d", ["sales"], { displayName: "Dee" }) } },
      "Dee (d@contoso.com)",
      "deleted user",
    ],
    [
      "nobody, where another has only lost it too",
      { bob: person("bob", ["bob", "sales"]) },
      { users: { a, bob } },
      undefined,
      "that they leave out",
    ],
    [
      "its holder, with nothing to do once the directory is mended",
      { ann: person("ann", ["ann.lee"]) },
      { users: { a, b: cloudUser("boss", ["sales"], { displayName: "Boss" }) } },
      "Boss (boss@contoso.com)",
      "nothing to do",
    ],
    [
      "its holder, and claims no cure where the export has no proxyAddresses",
      { ann: person("ann", [], { mail: "ann.lee@contoso.com" }) },
      { users: { a, b: cloudUser("boss", ["sales"], { displayName: "Boss" }) } },
      "Boss (boss@contoso.com)",
      "Decide whose it is",
    ],
    [
      "a holder from which the directory has taken it already",
      { bob: person("bob", ["bob"]) },
      { users: { a, b: cloudUser("bob", ["bob", "sales"], { displayName: "Bob", ...synced(2) }) } },
      "Bob (bob@contoso.com)",
      "does not give that one the value",
    ],
  ])("names %s", async ([, objects, cloud, name, message]) => {
    const [first] = (await verifyInto({ ann: ANN, ...objects }, cloud)).quarantined;
    expect([first.otherParty?.name, first.message]).toEqual([name, expect.stringContaining(message)]);
  });

  test.for(["SIP:ann@contoso.com", "X500:/o=Corp/cn=ann"])("of the type of %s is still in conflict", async (value) => {
    const holder = cloudUser("boss", ["boss"]);
    holder.proxyAddresses.push(value);
    const { quarantined } = await verifyInto(
      { ann: { ...ANN, proxyAddresses: [...ANN.proxyAddresses, value] } },
      { users: { a: annInCloud(quarantine("ProxyAddresses", value)), b: holder } },
    );
    expect(quarantined).toMatchObject([{ otherParty: { cloudId: "b" }, message: expect.stringContaining("Decide") }]);
  });

  test("is listed without an error on record, though its loss is predicted", async () => {
    const report = await verifyInto(
      { ann: ANN },
      { users: { a: annInCloud({ addresses: WITHOUT }), b: cloudUser("b", ["sales"]) } },
    );
    expect(report).toMatchObject({
      differences: [],
      quarantined: [{ value: "sales@contoso.com", recorded: false, otherParty: { cloudId: "b" } }],
    });
  });
});

test("a contact with an address in the initial domain refutes the assumption", async () => {
  const contact = { objectClass: "contact", mail: "x@fabrikam.com", mailNickname: "x" };
  const x = addressed(["x@fabrikam.com", initial("x")], { onPremisesSyncEnabled: true });
  const { assumptions } = await verifyInto({ contact }, { contacts: { x } });
  expect(assumptions["contact-has-no-moera"]).toEqual({ agrees: 0, explained: 0, differs: 1 });
});

describe("an assumption", () => {
  const bea = { bea: person("bea", ["bea@fabrikam.com", "b.roy"]) };
  const inCloud = (...addresses) => ({
    users: { b: cloudUser("bea", addresses, { mailNickname: "bea", assignedPlans: [PLAN_2], ...synced(1) }) },
  });

  test.for([
    [[initial("bea"), "b.roy", "bea"], "agrees"],
    [[initial("old"), "b.roy", "bea"], "explained"],
    [["b.roy", initial("bea"), "bea"], "differs"],
    [["bea", initial("bea"), "b.roy"], "differs"],
  ])("that the MOERA replaces a discarded primary, against %j: %s", async ([addresses, outcome]) => {
    const { assumptions } = await verifyInto(bea, inCloud(...addresses));
    expect(assumptions["moera-replaces-primary"]).toEqual({ agrees: 0, explained: 0, differs: 0, [outcome]: 1 });
  });

  test("is not bailed out by the cloud's own choice among several primaries", async () => {
    const two = { bea: person("bea", [], { proxyAddresses: ["SMTP:bea@contoso.com", "SMTP:b.roy@contoso.com"] }) };
    const { assumptions } = await verifyInto(two, inCloud("b.roy", "bea", initial("bea")));
    expect(assumptions["first-primary-wins"]).toEqual({ agrees: 0, explained: 0, differs: 1 });
  });

  test("that no compared field can show is left out", async () => {
    const withSip = { ...ANN, proxyAddresses: [...ANN.proxyAddresses, "sip:ann@contoso.com"] };
    const { assumptions } = await verifyInto({ ann: withSip }, { users: { a: annInCloud() } });
    expect(Object.keys(assumptions)).toEqual(["mailbox-plan-licenses"]);
  });
});

describe("what is not counted", () => {
  test("a MOERA that neither side holds", async () => {
    const report = await verifyInto(
      { ann: ANN },
      { users: { a: annInCloud({ assignedPlans: [], addresses: ["ann.lee", "sales"] }) } },
    );
    expect([countedIn(report), report.differences]).toEqual([
      ["userPrincipalName", "mailNickname", "mail", "proxyAddresses"],
      [],
    ]);
  });

  test("a value that the tenant export lacks", async () => {
    const { proxyAddresses: _, mailNickname: __, ...thin } = annInCloud();
    const report = await verify({
      ...inputsOf({ ann: ANN }, {}),
      tenant: [asFile({ users: [{ id: "a", ...thin }] })],
      verified: VERIFIED,
    });
    expect([countedIn(report), report.differences]).toEqual([["userPrincipalName", "mail"], []]);
    expect(report.inputWarnings.map(({ message }) => message).join()).toMatch(
      /nicknames are not compared.*MOERAs are not compared.*quarantined value is listed only/,
    );
  });

  test("addresses that the directory's export has left out", async () => {
    const { proxyAddresses: _, ...thin } = ANN;
    const exports = [asFile(toCsv(withGuids({ ann: thin })))];
    const report = await verify({ ...inputsOf({}, { users: { a: annInCloud() } }), exports });
    expect([countedIn(report), warningsOf(report)]).toEqual([
      ["userPrincipalName", "mailNickname", "moera"],
      expect.arrayContaining(["attribute-missing"]),
    ]);
  });

  test("anything at all, where nothing is linked", async () => {
    const report = await verifyInto({ ann: person("ann", ["ann"]) }, { users: { a: mailbox("ann") } });
    expect([report.compared, countedIn(report), report.assumptions]).toEqual([0, [], {}]);
  });
});

test("an unlicensed user in a tenant export without licences points to that gap", async () => {
  const { assignedPlans: _, ...user } = annInCloud({ addresses: ["ann.lee", "sales"] });
  const inputs = {
    exports: [asFile(toLdif(withGuids({ ann: ANN })))],
    tenant: [asFile({ users: [{ id: "a", ...user }] })],
    verified: VERIFIED,
  };
  expect(differencesOf(await verify(inputs))).toEqual([
    "moera differs licence-unknown",
    "proxyAddresses differs licence-unknown",
  ]);
  expect(differencesOf(await verify({ ...inputs, licensed: "none" }))).toEqual([]);
});

test.for([
  [
    "PowerShell's capitals and a list of one",
    { OnPremisesProvisioningErrors: { PropertyCausingError: "ProxyAddresses", Value: "SMTP:sales@contoso.com" } },
    1,
  ],
  [
    "MSOnline's names",
    { DirSyncProvisioningErrors: [{ PropertyName: "ProxyAddresses", PropertyValue: "smtp:sales@contoso.com" }] },
    1,
  ],
  [
    "a type's name, which is unknown",
    { OnPremisesProvisioningErrors: "Microsoft.Graph.PowerShell.Models.IMicrosoftGraphOnPremisesProvisioningError[]" },
    0,
  ],
])("errors are read from %s", async ([, errors, length]) => {
  const tenant = [asFile({ users: [{ id: "a", ...annInCloud(), ...errors }] })];
  const report = await verify({ ...inputsOf({ ann: ANN }, {}), tenant, verified: VERIFIED });
  expect(report.quarantined.map(({ value }) => value)).toEqual(Array(length).fill("sales@contoso.com"));
  expect(warningsOf(report)).toEqual(length ? [] : ["tenant-incomplete"]);
});
