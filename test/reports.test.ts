import { text } from "node:stream/consumers";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import yauzl from "yauzl";
import { audit } from "../dist/index.js";
import { objectsCsv } from "../dist/report/csv.js";
import { auditPage } from "../dist/report/html/page.js";
import { toReport } from "../dist/report/json/json.js";
import { overviewOf } from "../dist/report/summary/overview.js";
import { rowsXml } from "../dist/report/xlsx/cells.js";
import { column, paginate, rowsLocation } from "../dist/report/xlsx/sheet.js";
import { sheetsOf } from "../dist/report/xlsx/workbook.js";
import { runAudit } from "../dist/run/audit.js";
import { fixture, SAMPLE, workspace } from "./support/cli.ts";
import { auditOf, clean, dnOf, entries, INITIAL, toLdif, VERIFIED } from "./support/directory.ts";
import { openWorkbook } from "./support/workbook.ts";

const FORMULAS = ["=1+1", "+1", "-1", "@SUM(A1)"];
const sample = (out) => audit({ exports: [SAMPLE[0]], domains: SAMPLE[2], out: [out] });
const rowsOf = (space, name) => parse(space.bytes(name), { bom: true, columns: true });

// Counted from fixtures/sample/contoso.ldif. Another name: five in the warehouse, the printer, three at Fabrikam,
// Elena, Jürgen and Hana. Another address: the three at Fabrikam, and Priya.
test("the verdict, and one action for each cause, ranked by harm", async () => {
  const { verdict, actions } = await sample(workspace().path("r.json"));
  expect(verdict).toEqual({
    signInNamesChanged: 12,
    primaryAddressesChanged: 4,
    addressesLost: 12,
    signInNamesNotJudged: 0,
    addressesNotJudged: 0,
  });
  expect(actions.slice(0, 3).map(({ title, scale }) => `${title}: ${scale}`)).toEqual([
    "Verify fabrikam.com: 3 sign-in names and 4 addresses",
    "Leave each shared address on one object: 4 objects",
    "Move off corp.local: 6 sign-in names and 3 addresses",
  ]);
});

test("a replaced primary address is one action with what caused it", async () => {
  const { actions } = await auditOf({
    a: { userPrincipalName: `a@${INITIAL}`, proxyAddresses: ["SMTP:a b@contoso.com"] },
  });
  expect(actions).toMatchObject([
    { cause: "address-malformed", rules: ["primary-smtp-replaced", "address-malformed"] },
  ]);
});

describe("CSV", () => {
  test("has a byte-order mark, CRLF, and a row for each object and finding", async () => {
    const space = workspace();
    const { objects, findings } = await sample(space.path("r.csv"));
    expect(space.read("r.csv")).toMatch(/^\ufeffkind,.*\r\n/);
    expect(rowsOf(space, "r.csv").map(({ dn, cloudUserPrincipalName }) => [dn, cloudUserPrincipalName])).toEqual(
      objects.map(({ dn, cloud }) => [dn, cloud.userPrincipalName ?? ""]),
    );
    expect(rowsOf(space, "r.findings.csv").map(({ key, message }) => [key, message])).toEqual(
      findings.map(({ key, message }) => [key, message]),
    );
  });

  test("no cell can start a formula, whichever the list separator", async () => {
    const space = workspace();
    const names = [...FORMULAS, " =1", "\t=1", "a;=1"];
    await auditOf(Object.fromEntries(names.map((displayName, i) => [`u${i}`, clean(`u${i}`, { displayName })])), {
      out: [space.path("r.csv")],
    });
    expect(rowsOf(space, "r.csv").map(({ displayName }) => displayName)).toEqual([
      "'=1+1",
      "'+1",
      "'-1",
      "'@SUM(A1)",
      "' =1",
      "<U+0009>=1",
      "a;'=1",
    ]);
  });
});

describe("the workbook", () => {
  test("has every sheet, frozen and filtered", async () => {
    const path = workspace().path("r.xlsx");
    await sample(path);
    const { workbook, rows, text } = await openWorkbook(path);
    const [, ...tables] = workbook.worksheets;
    expect(workbook.worksheets.map(({ name }) => name)).toEqual([
      "Summary",
      "To do",
      "Findings",
      "Users",
      "Conflicts",
      "Discarded addresses",
      "Domains",
      "Groups and contacts",
      "Skipped",
      "Rules",
    ]);
    for (const sheet of tables)
      expect(sheet).toMatchObject({
        views: [{ state: "frozen", ySplit: 1 }],
        autoFilter: expect.stringMatching(/^A1:/),
        pageSetup: { printTitlesRow: "1:1" },
      });
    expect(text("Summary")).toMatch(
      /12 people will sign in under another name.*Move off corp.local.*contoso.ldif.*not been checked against a live tenant/s,
    );
    expect(
      rows("Findings")
        .map(({ Severity }) => Severity[0])
        .join(""),
    ).toMatch(/^e+w+i+$/);
    expect(rows("Findings").find(({ Name }) => Name === "Hana Novak")).toMatchObject({
      Account: "hnovak",
      OU: "corp.local/Staff/Finance",
      Enabled: "yes",
      Value: "hana.novak@contoso.com ",
      "Proposed value": "hana.novak@contoso.com",
      Confidence: "documented",
    });
    expect(rows("Conflicts").map(({ Conflict, Account }) => `${Conflict} ${Account}`)).toEqual([
      "1 vhale",
      "1 wzhao",
      "2 dpatel",
      "2 Sales",
      "3 schen",
      "3 sachen",
    ]);
    expect(rows("Domains").slice(0, 2)).toMatchObject([
      { Domain: "corp.local", Status: "Can never be verified" },
      { Domain: "fabrikam.com", Status: "Can be verified" },
    ]);
  });

  test("marks the values that change", async () => {
    const path = workspace().path("r.xlsx");
    await auditOf({ a: clean("a"), b: clean("b", { userPrincipalName: "b@corp.local" }) }, { out: [path] });
    const { workbook, rows } = await openWorkbook(path);
    expect(rows("Users")[1]).toMatchObject({
      "Distinguished name": dnOf("b"),
      "What changes": "sign-in name",
      "On-premises UPN": "b@corp.local",
      "Cloud UPN": `b@${INITIAL}`,
    });
    expect(["G2", "G3"].map((cell) => workbook.getWorksheet("Users").getCell(cell).fill.pattern)).toEqual([
      "none",
      "solid",
    ]);
  });

  test("keeps text as text, and shows what a cell cannot hold", async () => {
    const path = workspace().path("r.xlsx");
    const names = [...FORMULAS, "<b>&amp;", "a\x00\x0b\uffffb", "x".repeat(40_000)];
    await auditOf(Object.fromEntries(names.map((displayName, i) => [`u${i}`, clean(`u${i}`, { displayName })])), {
      out: [path],
    });
    const shown = (await openWorkbook(path)).rows("Users").map(({ Name }) => Name);
    expect(shown).toEqual([
      ...FORMULAS,
      "<b>&amp;",
      "a<U+0000><U+000B><U+FFFF>b",
      expect.stringContaining("cut from 40,000 characters"),
    ]);
    expect(shown.at(-1).length).toBeLessThanOrEqual(32_767);
  });

  // ECMA-376 lets _x0041_ stand for A, so the text's own underscore must be written as _x005F_.
  test("keeps text that looks like one of Excel's escapes", () => {
    const [row] = rowsXml({ columns: [column("Header", 20, () => "a_x0041_b_X0041_c")], rows: [null] }, { plain: 0 });
    expect(String(row)).toContain(">a_x005F_x0041_b_x005F_X0041_c<");
  });

  // No sheet is this wide yet, so the rows are made directly.
  test.for([
    [1, "A"],
    [26, "Z"],
    [27, "AA"],
    [52, "AZ"],
    [53, "BA"],
    [702, "ZZ"],
    [703, "AAA"],
    [16_384, "XFD"],
  ])("column %i is %s", ([count, letters]) => {
    const columns = Array.from({ length: count }, () => column("Header", 10, () => "text"));
    const [row] = rowsXml({ columns, rows: [null] }, { plain: 0 });
    expect([...String(row).matchAll(/<c r="([^"]*)"/g)].at(-1)[1]).toBe(`${letters}2`);
  });

  // Writing a million rows would take a minute, so this checks only how they are divided.
  test("goes on in a second sheet after Excel's last row", () => {
    const parts = paginate({ name: "Users", rows: new Array(1_048_577) });
    expect(parts.map(({ name, rows }) => [name, rows.length])).toEqual([
      ["Users", 1_048_575],
      ["Users (2)", 2],
    ]);
    expect([1_048_574, 1_048_575].map((index) => rowsLocation({ name: "Users", columns: [1, 2] }, index, 3))).toEqual([
      "'Users'!A1048576:B1048576",
      "'Users (2)'!A2:B4",
    ]);
  });
});

test("the page holds users' text as text, wherever it stands", async () => {
  const space = workspace();
  const text = `<i>&'"`;
  const escaped = "&#60;i&#62;&#38;&#39;&#34;";
  const user = (name, more) => ({
    [name]: clean(name, {
      dn: `CN=${name},OU=ou\\<i\\>&'\\",DC=corp,DC=test`,
      displayName: `name${text}`,
      sAMAccountName: `account${text}${name}`,
      userPrincipalName: `upn${text}@corp.local`,
      ...more,
    }),
  });
  const night = (objects) =>
    audit({
      exports: [{ name: `file${text}`, content: toLdif(entries(objects)) }],
      verified: VERIFIED,
      state: space.path("state"),
      out: [space.path("r.html")],
    });
  await night(user("a"));
  await night({
    ...user("a", { mailNickname: `nickname${text}` }),
    ...user("b", { userAccountControl: `warning${text}` }),
  });
  const page = space.read("r.html");
  expect(page).not.toContain("<i>");
  expect(page).toMatch(/"Content-Security-Policy" content="default-src 'none';/);
  for (const place of ["name", "account", "ou", "upn", "nickname", "file", "warning"])
    expect(page).toContain(place + escaped);
});

test("the result is plain data: every report of a copy is the same", async () => {
  const space = workspace();
  const settings = { exports: [SAMPLE[0]], domains: SAMPLE[2], state: space.path("state"), synced: true };
  await runAudit({ ...settings, licensed: "none", alternateId: "mail" });
  const { result } = await runAudit({ ...settings, accepted: [{ rule: "upn-invalid", reason: "Known" }] });
  const render = (data) => {
    const overview = overviewOf(data);
    const cells = sheetsOf(data, overview).map(({ columns, rows }) =>
      rows.map((row) => columns.map(({ value }) => value(row))),
    );
    return [toReport(data, overview), [...auditPage(data, overview)], [...objectsCsv(data)], cells];
  };
  expect(result.history.resolved.length).toBeGreaterThan(0);
  expect(render(structuredClone(result))).toEqual(render(result));
});

test("every format shows the input warnings", async () => {
  const space = workspace();
  await audit({
    exports: [fixture("warned", "no-mail.csv")],
    verified: VERIFIED,
    out: ["r.xlsx", "r.csv", "r.html", "r.json"].map(space.path),
  });
  const texts = [
    (await openWorkbook(space.path("r.xlsx"))).text("Summary"),
    ...["r.csv", "r.html", "r.json"].map(space.read),
  ];
  for (const text of texts) expect(text).toContain("no object has mail");
});

test("every format shows what changed", async () => {
  const space = workspace();
  const options = { state: space.path("state"), out: ["r.xlsx", "r.csv", "r.html"].map(space.path) };
  await auditOf({ a: clean("a", { mail: "x@contoso.com" }), b: clean("b"), c: clean("c") }, options);
  await auditOf({ a: clean("a"), b: clean("b", { userPrincipalName: "b@corp.local" }) }, options);
  const { rows, text } = await openWorkbook(space.path("r.xlsx"));
  expect(rows("Changes").map(({ Change, Name }) => `${Change} ${Name}`)).toEqual([
    "New finding b",
    "Changed b",
    "Gone c",
    "Resolved a",
  ]);
  expect(rowsOf(space, "r.changes.csv").map(({ type, name }) => `${type} ${name}`)).toEqual([
    "new b",
    "changed b",
    "removed c",
    "resolved a",
  ]);
  expect(rowsOf(space, "r.findings.csv")).toMatchObject([{ status: "new" }]);
  for (const page of [text("Summary"), space.read("r.html")])
    expect(page).toMatch(/1 new finding and 1 resolved.*will sign in under/s);
});

test("the Summary's data bars refer to no extension, which the workbook does not have", async () => {
  const space = workspace();
  await sample(space.path("r.xlsx"));
  const zip = await yauzl.fromBufferPromise(space.bytes("r.xlsx"));
  let summary = "";
  for await (const entry of zip.eachEntry()) {
    if (entry.fileName.endsWith("/sheet1.xml")) summary = await text(await zip.openReadStreamPromise(entry));
  }
  expect(summary).toContain("</dataBar></cfRule>");
});
