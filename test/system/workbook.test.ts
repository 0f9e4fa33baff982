import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { audit, verify } from "../../dist/index.js";
import { fixture, SAMPLE, workspace } from "../support/cli.ts";
import { auditOf, auditText, substance } from "../support/directory.ts";
import { HOSTILE_NAMES, hostileUsers, libreOffice, must } from "../support/system.ts";

/** The order that ECMA-376 gives a worksheet's elements. Excel offers to repair a sheet that has another. */
const SCHEMA_ORDER =
  "sheetPr sheetViews sheetFormatPr cols sheetData autoFilter mergeCells conditionalFormatting hyperlinks printOptions pageMargins pageSetup headerFooter".split(
    " ",
  );
const READER = fileURLToPath(new URL("read-workbook.py", import.meta.url));

const readWithOpenpyxl = async (path) => JSON.parse(await must("/usr/bin/python3", [READER, path]));

test("openpyxl reads it: parts in the schema's order, bars, and links that select exactly their rows", async () => {
  const path = workspace().path("r.xlsx");
  await audit({ exports: [SAMPLE[0]], domains: SAMPLE[2], out: [path] });
  const { sheets, elements } = await readWithOpenpyxl(path);
  for (const names of elements) expect(names).toEqual(SCHEMA_ORDER.filter((name) => names.includes(name)));
  expect([sheets.Summary.formats, sheets.Findings.frozen]).toEqual([["dataBar"], "C2"]);
  const span = (sheet, header, value) => {
    const cells = sheets[sheet].rows.map((row) => row[sheets[sheet].rows[0].indexOf(header)]);
    expect(cells.slice(cells.indexOf(value), cells.lastIndexOf(value)).filter((cell) => cell !== value)).toEqual([]);
    return expect.stringMatching(`^'${sheet}'!A${cells.indexOf(value) + 1}:[A-Z]${cells.lastIndexOf(value) + 1}$`);
  };
  const actions = Object.keys(sheets.Summary.links).filter((label) => /^\d+\. /.test(label));
  expect(actions.length).toBeGreaterThan(10);
  expect(sheets.Summary.links).toMatchObject({
    "Sign-in name is not valid": span("Findings", "Rule", "upn-invalid"),
    "Address is malformed": span("Findings", "Rule", "address-malformed"),
    ...Object.fromEntries(actions.map((label) => [label, span("To do", "Action", label)])),
  });
});

test("hostile names stay text for openpyxl and for LibreOffice", async () => {
  const space = workspace();
  await auditOf(hostileUsers([...HOSTILE_NAMES, "_x0041_", "a\x01b"]), { out: [space.path("r.xlsx")] });
  const { sheets } = await readWithOpenpyxl(space.path("r.xlsx"));
  expect(Object.values(sheets).flatMap(({ types }) => types)).not.toContain("f");
  await libreOffice(
    space,
    "--convert-to",
    "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,false,false,false,4",
    "r.xlsx",
  );
  expect(parse(space.read("r-Users.csv"), { columns: true }).map(({ Name }) => Name)).toEqual([
    ...HOSTILE_NAMES,
    "_x0041_",
    "a<U+0001>b",
  ]);
});

test("LibreOffice prints every sheet", async () => {
  const space = workspace();
  await audit({ exports: [SAMPLE[0]], domains: SAMPLE[2], out: [space.path("r.xlsx")] });
  await libreOffice(space, "--convert-to", "pdf", "r.xlsx");
  const text = await must("pdftotext", ["-layout", space.path("r.pdf"), "-"]);
  expect(text).toContain("12 people will sign in under another name");
  for (const sheet of [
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
  ]) {
    expect(text).toMatch(new RegExp(`^ *${sheet} +Page \\d+`, "m"));
  }
});

test("a workbook that LibreOffice saved from a CSV reads like that CSV", async () => {
  const space = workspace();
  await libreOffice(space, "--infilter=CSV:44,34,76", "--convert-to", "xlsx", fixture("sample", "contoso.csv"));
  const fromCsv = await audit({ exports: [fixture("sample", "contoso.csv")], domains: SAMPLE[2] });
  expect(substance(await auditText(space.bytes("contoso.xlsx")))).toEqual(substance(fromCsv));
});

test("openpyxl reads the trend with its bars, and verify's workbook", async () => {
  const space = workspace();
  const night = { exports: [SAMPLE[0]], domains: SAMPLE[2], state: space.path("state"), out: [space.path("r.xlsx")] };
  await audit(night);
  await audit(night);
  await verify({ exports: [SAMPLE[0]], tenant: [fixture("sample", "tenant.json")], out: [space.path("v.xlsx")] });
  const [trend, verified] = [
    await readWithOpenpyxl(space.path("r.xlsx")),
    await readWithOpenpyxl(space.path("v.xlsx")),
  ];
  for (const names of [...trend.elements, ...verified.elements])
    expect([...new Set(names)]).toEqual(SCHEMA_ORDER.filter((name) => names.includes(name)));
  expect([trend.sheets.Trend.rows.length, trend.sheets.Trend.formats]).toEqual([3, Array(3).fill("dataBar")]);
  expect(verified.sheets.Summary.rows.map(([first]) => first)).toContain("By field");
});
