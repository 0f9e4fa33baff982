import { gzipSync } from "node:zlib";
import ExcelJS from "exceljs";
import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { audit } from "../dist/index.js";
import { fixture, workspace } from "./support/cli.ts";
import { findingsOf, guid, INITIAL, toLdif, VERIFIED, warningsOf } from "./support/directory.ts";
import { LEAVER, person } from "./support/fix.ts";
import { addressed, anchorOf, asFile, mailbox, matchesOf, synced, tenantOf, withGuids } from "./support/tenant.ts";

const [A, B, C] = [guid(101), guid(102), guid(103)];
const DIRECTORY = toLdif(
  withGuids({
    ann: person("ann", ["ann"], { displayName: "Ann Lee" }),
    zoe: person("zoe", ["zoe"], { displayName: "Zoë Müller", ...LEAVER }),
    cy: person("cy", ["cy"], { displayName: "Cy Roy" }),
  }),
);
const WHOLE = tenantOf({
  users: {
    [A]: mailbox("ann", [], { displayName: "Ann Lee", ...synced(1) }),
    [B]: mailbox("zoe", ["zoe+news"], { displayName: "Zoë Müller" }),
  },
});
const { users: USERS } = WHOLE;
const EXPECTED = { ann: `linked ${A}`, zoe: `smtp ${B}`, cy: "new" };

const auditWith = (files, options = { verified: VERIFIED }) =>
  audit({
    exports: [asFile(DIRECTORY, "export")],
    tenant: files.map((content, i) => asFile(content, `t${i}`)),
    ...options,
  });
const gapsOf = ({ inputWarnings }) =>
  inputWarnings.flatMap(({ code, message }) =>
    code === "tenant-incomplete" ? /has no (.*?), so/.exec(message)[1] : [],
  );

const page = (value, list = "users", next = false) => ({
  "@odata.context": `https://graph.microsoft.com/v1.0/$metadata#${list}`,
  ...(next && { "@odata.nextLink": "https://graph.microsoft.com/v1.0/users?$skiptoken=x" }),
  value,
});
const capitalised = (value) =>
  JSON.parse(JSON.stringify(value).replace(/"([a-z])(\w*)":/g, (_, first, rest) => `"${first.toUpperCase()}${rest}":`));
const text = (value) => (typeof value === "boolean" ? (value ? "True" : "False") : (value ?? ""));
function table(columns, rows = USERS, delimiter = ",") {
  const line = (cells) => `${cells.map((cell) => `"${text(cell).replaceAll('"', '""')}"`).join(delimiter)}\r\n`;
  const cell = (user) => (source) => (typeof source === "function" ? source(user) : user[source]);
  return line(Object.keys(columns)) + rows.map((user) => line(Object.values(columns).map(cell(user)))).join("");
}
const joined = (separator) => (user) => user.proxyAddresses.join(separator);
const NAMES = { DisplayName: "displayName", UserPrincipalName: "userPrincipalName" };
const MG_USER = {
  Id: "id",
  ...NAMES,
  Mail: "mail",
  AccountEnabled: "accountEnabled",
  OnPremisesSyncEnabled: "onPremisesSyncEnabled",
  OnPremisesImmutableId: "onPremisesImmutableId",
  ProxyAddresses: joined(";"),
};
const MICROSOFT_365 = {
  "Block credential": (user) => !user.accountEnabled,
  DirSyncEnabled: "onPremisesSyncEnabled",
  "Display name": "displayName",
  Licenses: () => "Microsoft Power Automate Free+Office 365 E3",
  "Object Id": "id",
  "Proxy addresses": joined("+"),
  "Soft deletion time stamp": "deletedDateTime",
  "User principal name": "userPrincipalName",
};

const SHAPES = {
  "our own form": [WHOLE],
  "our own form, indented": [JSON.stringify(WHOLE, null, 4).replaceAll("\n", "\r\n")],
  "our own form, with Windows PowerShell's wrapped lists": [{ ...WHOLE, users: { value: USERS, Count: 2 } }],
  "one page": [page(USERS)],
  "a page to a file": [page([USERS[0]], "users", true), page([USERS[1]])],
  "pages in an array, the last one empty": [
    [page([USERS[0]], "users", true), page([USERS[1]], "users", true), page([])],
  ],
  "pages one after another": [
    [page([USERS[0]], "users", true), page([USERS[1]])].map((one) => JSON.stringify(one)).join("\n"),
  ],
  "ConvertTo-Json of Get-MgUser": [
    capitalised(USERS.map((user) => ({ ...user, createdDateTime: "/Date(1700000000000)/", contacts: null }))),
  ],
  "lone objects, with a list flattened to text": capitalised(
    USERS.map((user) => ({ ...user, proxyAddresses: user.proxyAddresses.join(" ") })),
  ),
  "Export-Csv of Get-MgUser": [
    `#TYPE Selected.Microsoft.Graph.PowerShell.Models.MicrosoftGraphUser\r\n${table(MG_USER)}`,
  ],
  "Get-EntraUser or Get-AzureADUser, with semicolons": [
    table(
      {
        ObjectId: "id",
        ...NAMES,
        Mail: "mail",
        AccountEnabled: "accountEnabled",
        DirSyncEnabled: "onPremisesSyncEnabled",
        ImmutableId: "onPremisesImmutableId",
        ProxyAddresses: (user) => user.proxyAddresses.map((proxy) => proxy.slice(5)).join(","),
      },
      USERS,
      ";",
    ),
  ],
  "Get-MsolUser": [
    table({
      ObjectId: "id",
      ...NAMES,
      BlockCredential: () => false,
      isLicensed: () => true,
      ImmutableId: "onPremisesImmutableId",
      LastDirSyncTime: (user) => user.onPremisesSyncEnabled && "12/1/2026 9:00:00 AM",
      ProxyAddresses: joined(","),
    }),
  ],
  "the Entra admin centre's download, with JSON in its cells": [
    table({
      id: "id",
      displayName: "displayName",
      userPrincipalName: "userPrincipalName",
      accountEnabled: "accountEnabled",
      onPremisesSyncEnabled: "onPremisesSyncEnabled",
      identities: () => '[{"signInType":"userPrincipalName"}]',
      proxyAddresses: (user) => JSON.stringify(user.proxyAddresses),
    }),
  ],
  "the Microsoft 365 admin centre's export": [table(MICROSOFT_365)],
  "a list without addresses, and Exchange's with them": [
    table({ ...MG_USER, ProxyAddresses: () => "" }),
    table({
      Id: "displayName",
      ExternalDirectoryObjectId: "id",
      RecipientTypeDetails: () => "UserMailbox",
      EmailAddresses: joined(" "),
    }),
  ],
  "a list without ids, and one with them": [
    table({ ...NAMES, ProxyAddresses: joined("|") }),
    table({ ...MG_USER, ProxyAddresses: () => "" }),
  ],
  "a row for each address, with dashes for empty cells": [
    table(
      {
        ...MG_USER,
        OnPremisesSyncEnabled: (user) => user.onPremisesSyncEnabled ?? "-",
        OnPremisesImmutableId: (user) => user.onPremisesImmutableId ?? "N/A",
      },
      USERS.flatMap((user) => user.proxyAddresses.map((proxy) => ({ ...user, proxyAddresses: [proxy] }))),
    ),
  ],
  "UTF-8 with a mark": [`\ufeff${JSON.stringify(WHOLE)}`],
  "UTF-16": [iconv.encode(JSON.stringify(WHOLE), "utf-16le", { addBOM: true })],
  "UTF-16 without a mark, as CSV": [iconv.encode(table(MG_USER), "utf-16be")],
  "Windows-1252": [iconv.encode(JSON.stringify(WHOLE), "windows-1252")],
  "code page 850, as CSV": [iconv.encode(table(MG_USER), "cp850")],
  gzip: [gzipSync(JSON.stringify(WHOLE))],
};

function expectWhole(report) {
  expect(matchesOf(report)).toEqual(EXPECTED);
  expect(findingsOf(report)).toEqual(["zoe: error cloud-address-lost", "zoe: error match-changes-enabled"]);
  expect(report.findings[0].message).toContain("Zoë Müller");
  expect(report.findings[1].value).toBe("smtp:zoe+news@contoso.com");
}

test.for(Object.entries(SHAPES))("%s", async ([, files]) => expectWhole(await auditWith(files)));

test("a list that Excel has saved as a workbook", async () => {
  const workbook = new ExcelJS.Workbook();
  const row = (user) =>
    Object.values(MICROSOFT_365).map((source) => (typeof source === "function" ? source(user) : user[source]));
  workbook.addWorksheet("users").addRows([Object.keys(MICROSOFT_365), ...USERS.map(row)]);
  expectWhole(await auditWith([Buffer.from(await workbook.xlsx.writeBuffer())]));
});

test("JSON reads alike wherever its chunks end", async () => {
  const bytes = Buffer.from(JSON.stringify({ note: 'a "quoted" \\ ] } text', count: -1.5e3, ...WHOLE }, null, 1));
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 200 }), async (size) => {
      async function* content() {
        for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
      }
      expectWhole(await audit({ exports: [asFile(DIRECTORY)], tenant: [{ name: "t", content: content() }] }));
    }),
    { numRuns: 20 },
  );
});

describe("what a file lacks is unknown", () => {
  test("our own form lacks nothing, and gives the domains", async () => {
    const report = await auditWith([WHOLE], {});
    expect([report.inputWarnings, report.tenant]).toEqual([
      [],
      { initialDomain: INITIAL, verifiedDomains: ["contoso.com"] },
    ]);
  });

  test("the Entra admin centre's download of 2021", async () => {
    const columns = {
      userPrincipalName: "userPrincipalName",
      displayName: "displayName",
      mail: "mail",
      id: "id",
      userType: "userType",
      accountEnabled: "accountEnabled",
      directorySynced: (user) => (user.onPremisesSyncEnabled ? "Yes" : "No"),
    };
    const report = await auditWith([table(columns)]);
    expect([matchesOf(report), findingsOf(report)]).toEqual([EXPECTED, ["zoe: error match-changes-enabled"]]);
    expect(gapsOf(report).join()).toMatch(
      /onPremisesImmutableId.*proxyAddresses.*deleted users.*groups.*roles.*sync settings/,
    );
    expect(report.objects[0].assumptions).toEqual(
      expect.arrayContaining(["linked-by-name", "cloud-value-not-exported"]),
    );
  });

  test("an empty column is unknown from PowerShell, and empty from Graph", async () => {
    const users = USERS.map((user) => ({ ...user, onPremisesSyncEnabled: null }));
    const [powerShell, graph] = [await auditWith([capitalised(users)]), await auditWith([page(users)])];
    expect([matchesOf(powerShell).ann, matchesOf(graph).ann]).toEqual([`linked ${A}`, `hard ${A}`]);
    expect([powerShell, graph].map((report) => gapsOf(report).includes("onPremisesSyncEnabled"))).toEqual([
      true,
      false,
    ]);
  });

  test("type names say nothing of addresses or plans", async () => {
    const columns = {
      ...MG_USER,
      ProxyAddresses: () => "System.String[]",
      AssignedPlans: () => "Microsoft.Graph.PowerShell.Models.IMicrosoftGraphAssignedPlan[]",
    };
    const report = await auditWith([table(columns)]);
    expect(gapsOf(report)).toEqual(expect.arrayContaining(["proxyAddresses", "assignedPlans"]));
    expect(report.objects[0].cloud.proxyAddresses).toContain(`smtp:ann@${INITIAL}`);
    expect(warningsOf(report)).toContain("value-unreadable");
  });

  test("nor do plans that ConvertTo-Json has flattened", async () => {
    const users = USERS.map((user) => ({
      ...user,
      assignedPlans: ["Microsoft.Graph.PowerShell.Models.MicrosoftGraphAssignedPlan"],
    }));
    expect(gapsOf(await auditWith([capitalised(users)]))).toContain("assignedPlans");
  });

  test("aliases that were not exported are not reported as none lost", async () => {
    const report = await auditWith([table({ ...MG_USER, ProxyAddresses: () => "" })]);
    expect(report.verdict.accounts.aliasesNotJudged).toBe(1);
    expect(report.objects[1].match.before.notExported).toEqual(["proxyAddresses"]);
  });

  test("without any address, a missed match is assumed and no conflict is claimed", async () => {
    const users = [{ id: C, displayName: "Cy Roy", userPrincipalName: "cy.roy@contoso.com" }];
    const content = toLdif(withGuids({ cy: person("cy", ["cy.roy"], { displayName: "Cy Roy" }) }));
    const { findings } = await audit({ exports: [asFile(content)], tenant: [asFile(page(users))], verified: VERIFIED });
    expect(findings.filter(({ severity }) => severity !== "info")).toMatchObject([
      { rule: "match-missed", confidence: "assumed" },
    ]);
  });

  test("Exchange's recipients have no UPNs, and a list of deleted users has no live ones", async () => {
    const recipients = table({
      ExternalDirectoryObjectId: "id",
      RecipientTypeDetails: () => "UserMailbox",
      EmailAddresses: joined(" "),
    });
    expect(gapsOf(await auditWith([recipients]))).toContain("userPrincipalName");
    expect(gapsOf(await auditWith([[{ ...USERS[0], deletedDateTime: "2026-12-01" }]]))).toContain("users");
  });

  test.for([
    ["characters-lost", [table(MG_USER).replace(/[ëü]/g, "?")]],
    ["maybe-cut-off", ["UserPrincipalName,ProxyAddresses\nzoe@contoso.com,SMTP:zoe@conto"]],
    [
      "exactly-1000",
      [
        table(
          MG_USER,
          Array.from({ length: 100 }, (_, i) => mailbox(`u${i}`, [], { id: guid(i) })),
        ),
      ],
    ],
    ["repeated-object", [WHOLE, page([{ ...USERS[1], accountEnabled: false }])]],
    ["tenant-domain-unlisted", [page([{ id: C, userPrincipalName: "x@fabrikam.com" }])]],
  ])("the warning %s", async ([code, files]) => {
    const report = await auditWith(files);
    expect(warningsOf(report)).toContain(code);
    expect(findingsOf(report)).not.toContain("zoe: warning match-doubtful");
  });

  test("a role's holder cannot be found without ids, or without the groups", async () => {
    const roles = page([{ id: "r", principalId: C }], "roleManagement/directory/roleAssignments");
    expect(gapsOf(await auditWith([table(NAMES), roles]))).toContain("ids for its users");
    expect(gapsOf(await auditWith([page(USERS), roles]))).toContain("groups with their members");
  });

  test("a role that a group holds needs the group's members", async () => {
    const cloud = tenantOf({ groups: { g: {} }, roles: ["g"] });
    expect(gapsOf(await auditWith([cloud]))).toEqual(["members for 1 group that has a role"]);
  });
});

test("Graph's other lists, each in a file of its own", async () => {
  const deleted = {
    ...mailbox("cy", [], { id: C, onPremisesImmutableId: anchorOf(guid(3)) }),
    userPrincipalName: `${C.replaceAll("-", "")}cy@contoso.com`,
  };
  const report = await auditWith(
    [
      page(USERS),
      page(WHOLE.domains, "domains"),
      page([deleted], "directoryObjects/microsoft.graph.user"),
      page([{ id: "r", principalId: B }], "roleManagement/directory/roleAssignments"),
      { value: [{ id: "k", ...addressed(["k@adatum.com"]) }], "@odata.context": "$metadata#contacts" },
    ],
    {},
  );
  expect(matchesOf(report)).toEqual({ ann: `linked ${A}`, zoe: `new ${B} admin-role`, cy: `restored ${C}` });
  expect(report.objects[2].match.before.userPrincipalName).toBe("cy@contoso.com");
  expect(gapsOf(report).filter((gap) => !gap.includes(" for "))).toEqual([
    "onPremisesObjectIdentifier",
    "groups",
    "eligible roles",
    "sync settings",
  ]);
});

test("Get-EntraDirSyncFeature's rows are the tenant's settings", async () => {
  const report = await auditWith([
    page(USERS),
    '"Enabled","DirSyncFeature"\n"True","BlockSoftMatch"\n"False","PasswordSync"\n',
  ]);
  expect(matchesOf(report).zoe).toBe(`new ${B} soft-match-off`);
});

test("the Microsoft 365 export's deleted users reserve nothing, and its licences count", async () => {
  const gone = { id: C, ...mailbox("cy"), accountEnabled: true, deletedDateTime: "2026-12-01 09:00:00Z" };
  const report = await auditWith([table(MICROSOFT_365, [...USERS, gone])], { verified: VERIFIED, licensed: "none" });
  expect(matchesOf(report).cy).toBe("new");
  expect(report.objects[1].assumptions).toContain("mailbox-plan-licenses");
});

test.for([
  ["a last page that goes on", [page(USERS, "users", true)], /t0, line 1: the users are cut off/],
  ["users that go on beside whole groups", [page(USERS, "users", true), page([], "groups")], /the users are cut off/],
  [
    "users that go on beside another list of users",
    [page(USERS, "users(id)", true), page(USERS, "directoryObjects")],
    /cut off/,
  ],
  [
    "users that go on beside deleted ones",
    [page(USERS, "users", true), page([{ ...USERS[0], id: C, deletedDateTime: "2026-12-01" }])],
    /cut off/,
  ],
  [
    "another tenant's users beside ours",
    [WHOLE, JSON.stringify(page([{ id: C, userPrincipalName: "x@fabrikam.onmicrosoft.com" }]))],
    /t1: it is an export of the tenant fabrikam/,
  ],
  ["Format-Table's output", ["\nAccountEnabled Mail\n-------------- ----\n True a@contoso.com\n"], /Format-Table/],
  ["JSON that is cut off", [JSON.stringify(WHOLE, null, 1).slice(0, 900)], /t0, line \d+: the file is cut off/],
  [
    "a broken entry",
    ['{"users": [\n{"id": "a", "userPrincipalName": "a@contoso.com"},\n{"id": b}]}'],
    /t0, line 3: .*not valid JSON/,
  ],
  ["a missing comma", ['{"users": [] "groups": []}'], /not valid JSON/],
  ["flattened users", [{ users: ["@{id=a; userPrincipalName=a@contoso.com}"] }], /-Depth 10/],
  [
    "Graph's refusal",
    [{ error: { code: "Authorization_RequestDenied", message: "Insufficient privileges" } }],
    /Insufficient privileges/,
  ],
  ["an empty file", [""], /the file is empty/],
  ["only domains", [page(WHOLE.domains, "domains")], /use --domains/],
  ["users without UPNs", [page([{ id: A, mail: "ann@contoso.com" }])], /no userPrincipalName/],
  [
    "shifted columns",
    ["User principal name,Display name,Block credential\nann@contoso.com,Lee, Ann,False\n"],
    /t0, line 2: the row has 4 cells/,
  ],
  ["an LDIF export", [DIRECTORY], /export of Active Directory, not of a tenant/],
  [
    "a CSV export",
    ["DistinguishedName,userPrincipalName\nCN=a,a@contoso.com\n"],
    /export of Active Directory, not of a tenant/,
  ],
  [
    "another tenant's, by its domains",
    [JSON.stringify(WHOLE).replaceAll("contoso.on", "fabrikam.on")],
    /fabrikam.onmicrosoft.com, and --verified is for another tenant/,
  ],
  [
    "another tenant's, by its users",
    [JSON.stringify(page(USERS)).replaceAll("contoso.on", "fabrikam.on")],
    /of the tenant fabrikam.onmicrosoft.com/,
  ],
  ["two tenants", [WHOLE, JSON.stringify(WHOLE).replaceAll("contoso.on", "fabrikam.on")], /t1 is for another tenant/],
])("%s is refused", async ([, files, message]) => {
  await expect(auditWith(files)).rejects.toThrow(message);
});

test.for([
  JSON.stringify(WHOLE),
  JSON.stringify(page(USERS)),
  table(MG_USER),
  table(MICROSOFT_365),
  table({
    ExternalDirectoryObjectId: "id",
    ...NAMES,
    DistinguishedName: () => "CN=a,OU=Microsoft Exchange Hosted Organizations,DC=EURPR01A001,DC=PROD,DC=OUTLOOK,DC=COM",
  }),
  table({ Id: "id", ...NAMES }),
])("a tenant's file as the export is recognised, case %#", async (content) => {
  await expect(audit({ exports: [asFile(content, "t")], verified: VERIFIED })).rejects.toThrow(
    /export of a tenant.*--tenant t$/,
  );
});

test("the config names tenant files relative to itself, with wildcards, and --no-tenant turns them off", async () => {
  const space = workspace({
    "job/ad.ldif": DIRECTORY,
    "job/page1.json": JSON.stringify(page([USERS[0]], "users", true)),
    "job/page2.json": JSON.stringify(page([USERS[1]])),
    "job/config.json": JSON.stringify({ exports: "ad.ldif", tenant: "page*.json", verified: VERIFIED }),
  });
  const run = async (...flags) =>
    JSON.parse((await space.cli(["audit", "--config", "job/config.json", "--out", "-", ...flags])).stdout);
  expect(matchesOf(await run())).toEqual(EXPECTED);
  expect((await run("--no-tenant")).objects[0].match).toBeNull();
});

test("no report replaces the tenant's file", async () => {
  const space = workspace({ "t.json": JSON.stringify(WHOLE) });
  const { code } = await space.cli([
    "audit",
    fixture("sample", "contoso.ldif"),
    "--tenant",
    "t.json",
    "--out",
    "t.json",
  ]);
  expect([code, space.read("t.json")]).toEqual([2, JSON.stringify(WHOLE)]);
});

test.for([
  ["as bytes", "objectSid:: AQUAAAAAAAUVAAAAAQAAAAIAAAADAAAAUAQAAA=="],
  ["as text", "objectSid: S-1-5-21-1-2-3-1104"],
  ["as csvde's hex", "objectSid: X'01050000000000051500000001000000020000000300000050040000'"],
])("a group's SID is read %s", async ([, line]) => {
  const groups = { g: { onPremisesSyncEnabled: true, onPremisesSecurityIdentifier: "S-1-5-21-1-2-3-1104" } };
  const content = `dn: CN=g,DC=corp,DC=test\nobjectClass: group\nmail: g@contoso.com\n${line}\n`;
  expect(matchesOf(await audit({ exports: [asFile(content)], tenant: [asFile(tenantOf({ groups }))] }))).toEqual({
    g: "linked g",
  });
});

test("a SID that cannot be read damages nothing", async () => {
  const content =
    "DistinguishedName,userPrincipalName,mail,proxyAddresses,objectSid\nCN=a,a@contoso.com,a@contoso.com,SMTP:a@contoso.com,System.Byte[]\n";
  const report = await audit({ exports: [asFile(content)], verified: VERIFIED });
  expect([report.inputWarnings, report.objects[0].assumptions]).toEqual([[], []]);
});
