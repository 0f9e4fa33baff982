import { truncateSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { audit, fix, PreflightError } from "../dist/index.js";
import { TENANT, workspace } from "./support/cli.ts";
import { VERIFIED } from "./support/directory.ts";
import { zipOf } from "./support/zip.ts";

const MIB = 1024 * 1024;
const ENTRY = "dn: CN=a,DC=x\nobjectClass: user\nuserPrincipalName: a@contoso.com\n\n";
const USER = '{"id":"1","userPrincipalName":"u@contoso.com"';
const PLAN = "apply,dn,attribute,oldValue,newValue\n";
const ADVICE = /too large for Node's heap.*--max-old-space-size=\d+/;
const OPTIONS = { exports: { name: "a.ldf", content: ENTRY }, verified: VERIFIED };

/** As bytes, so that the test's own input takes none of the capped heap. */
const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const repeated = (piece, megabytes) => Buffer.alloc(piece.length * Math.floor((megabytes * MIB) / piece.length), piece);
const numbered = (count, piece) => {
  const thousand = (_, i) => Buffer.from(Array.from({ length: 1000 }, (_, j) => piece(i * 1000 + j)).join(""));
  return Buffer.concat(Array.from({ length: count / 1000 }, thousand));
};

async function* streamed(head, piece, megabytes = Number.POSITIVE_INFINITY) {
  yield head;
  const block = repeated(piece, 1);
  for (let sent = 0; sent < megabytes; sent++) yield block;
}

const row = (...cells) => `<row>${cells.map((cell) => `<c t="str"><v>${cell}</v></c>`).join("")}</row>`;
const USERS = row("userPrincipalName") + row("a@contoso.com");

function workbook(rows, { strings = "", sheets = 1 } = {}) {
  return zipOf({
    "xl/workbook.xml": `<workbook>${'<sheet name="s" r:id="a"/>'.repeat(sheets)}</workbook>`,
    "xl/_rels/workbook.xml.rels": '<all><Relationship Id="a" Type="x/worksheet" Target="s.xml"/></all>',
    "xl/s.xml": bytes("<worksheet>", rows, "</worksheet>"),
    "xl/sharedStrings.xml": `<sst>${strings}</sst>`,
  });
}

/** Only its end, which says in the Zip64 form how many files there are. */
function zipOfMany(count) {
  const [record, locator, end] = [Buffer.alloc(56), Buffer.alloc(20), Buffer.alloc(22).fill(0xff, 8, 20)];
  record.write("PK\x06\x06");
  record.writeUInt32LE(count, 32);
  locator.write("PK\x06\x07");
  locator.writeUInt32LE(4, 8);
  end.write("PK\x05\x06");
  return bytes("PK\x03\x04", record, locator, end);
}

function commandFor(flag) {
  const inputs = flag === "export" ? ["input"] : ["a.ldf", flag, "input"];
  return flag === "--plan"
    ? ["fix", ...inputs, ...TENANT, "--out", "changes.ldf"]
    : ["audit", ...inputs, ...TENANT, "--out", "r.json"];
}

/** In this process, where a full heap would end the tests. */
async function expectRefusal(flag, content, cause) {
  const space = workspace({ "a.ldf": ENTRY, input: typeof content === "number" ? "" : content });
  if (typeof content === "number") truncateSync(space.path("input"), content);
  const { code, stderr } = await space.cli(commandFor(flag));
  expect([code, stderr]).toEqual([2, expect.stringMatching(/^error: input\b.*\n(?: {7}\S.*\n)*$/)]);
  expect(stderr).toMatch(cause);
  expect(space.list()).toEqual(["a.ldf", "input"]);
}

describe("archives and workbooks", () => {
  const longNames = () => Array.from({ length: 300 }, (_, i) => [`${i}${"x".repeat(60_000)}`, ""]);
  const swollen = () => workbook(bytes(USERS, repeated(`<a>${" ".repeat(MIB)}</a>`, 70)));
  const oneString = { strings: `<si><t>${"x".repeat(MIB)}</t></si>` };

  test.for([
    ["too many files", () => zipOfMany(65_536), "65,535 files"],
    ["long names", () => zipOf(Object.fromEntries(longNames())), "16 MiB for its list of files"],
    ["a file that is larger than stated", () => zipOf({ a: repeated("# x\n", 20) }, { size: 100 }), "damaged"],
    ["a file that is smaller than stated", () => zipOf({ a: ENTRY }, { size: 50 * MIB }), "damaged"],
    ["a workbook that swells inside an archive", () => zipOf({ "a.xlsx": swollen() }), "200 times"],
    ["deep XML", () => workbook(bytes(USERS, repeated("<a>", 20))), "64 levels"],
    ["large tags within each other", () => workbook(repeated(`<a b="${"x".repeat(MIB)}">`, 20)), "16 MiB"],
    ["one huge cell", () => workbook(bytes("<row><c><v>", repeated("x", 9))), "8 MiB"],
    ["a row without end", () => workbook(bytes(USERS, "<row>", repeated("<c><f/></c>", 5))), /row 3: .*4,096 columns/],
    [
      "one text in every cell",
      () => workbook(`<row>${'<c t="s"><v>0</v></c>'.repeat(999)}`, oneString),
      /row 1: .*32 MiB/,
    ],
    ["one part for many sheets", () => workbook(USERS, { sheets: 50_000 }), "damaged"],
  ])("%s: refused", ([, make, cause]) => expectRefusal("export", make(), cause));

  test("an archive without end is refused", async () => {
    const exports = { name: "a.zip", content: streamed("PK\x03\x04", "x") };
    await expect(audit({ ...OPTIONS, exports })).rejects.toThrow("over the limit of 256 MiB");
  });
});

describe("a tenant's files", () => {
  const nested = bytes(repeated("[", 0.1), repeated("]", 0.1));

  test.for([
    ["deep lists", () => nested, /line 1: .*200 levels/],
    ["a deep property", () => bytes(`[${USER},\n"deletedDateTime":`, nested, "}]"), /line 2: .*200 levels/],
    ["an entry of tiny objects", () => bytes(`[${USER},"x":[`, repeated("{},", 20), "0]}]"), ADVICE],
    [
      "an entry of many properties",
      () =>
        bytes(
          `[${USER}`,
          numbered(1_000_000, (i) => `,"k${i}":1`),
          "}]",
        ),
      ADVICE,
    ],
    ["entries that each bring a new property", () => numbered(5000, (i) => `${USER},"k${i}":1}`), "4,096 different"],
    ["a gzip file of spaces", () => gzipSync(bytes("[", repeated(" ", 70)), { level: 4 }), "200 times"],
  ])("%s: refused", ([, make, cause]) => expectRefusal("--tenant", make(), cause));

  test("a cell of deep lists is a value that cannot be read", async () => {
    const content = bytes(
      "id,userPrincipalName,groupTypes,accountEnabled,onPremisesSyncEnabled\n1,u@contoso.com,",
      nested,
      ",True,\n",
    );
    const { inputWarnings } = await audit({ ...OPTIONS, tenant: { name: "t", content } });
    expect(inputWarnings.map(({ code }) => code)).toContain("value-unreadable");
  });

  test("large pages are read one after another, whatever garbage they leave", async () => {
    async function* pages() {
      const photo = repeated("x", 20);
      for (let i = 0; i < 8; i++) yield* [i === 0 ? "[" : ",", `{"value":[${USER},"photo":"`, photo, '"}]}'];
      yield "]";
    }
    await expect(audit({ ...OPTIONS, tenant: { name: "t", content: pages() } })).resolves.toBeDefined();
  });

  test("the last page of each of many lists is found", async () => {
    const page = (link) => (i) => `{"@odata.context":"#users/${i}",${link}"value":[]}\n`;
    const content = bytes(numbered(50_000, page('"@odata.nextLink":"x",')), numbered(50_000, page("")), `${USER}}`);
    await expect(audit({ ...OPTIONS, tenant: { name: "t", content } })).resolves.toBeDefined();
  });
});

describe("a reviewed plan", () => {
  const long = "b".repeat(4000);

  test.for([
    ["a file past the limit", () => 256 * MIB + 1, "256 MiB for a plan"],
    ["a quote that never closes", () => bytes(PLAN, '\n"', repeated(`${long}\n`, 33)), /row 3: .*32 MiB/],
    ["a row of commas", () => bytes(PLAN, repeated(",", 2)), /row 2: .*4,096 columns/],
    ["a fault in every row", () => bytes(PLAN, repeated("x,,,,\n", 20)), "rows after row 10001 were not read"],
    ["countless rules", () => bytes(`${PLAN.trim()},rule\nyes,CN=a,mail,a,b,`, repeated("a ", 2)), "1,048,576"],
  ])("%s: refused", ([, make, cause]) => expectRefusal("--plan", make(), cause));

  test.for([
    ["CSV", () => streamed(PLAN, `no,CN=a,mail,a,${long}\n`, 100)],
    ["a workbook", () => workbook(row(...PLAN.trim().split(",")) + '<row><c r="XFD1"><v>1</v></c></row>'.repeat(8000))],
  ])("the rows that are turned down take no memory, in %s", async ([, make]) => {
    await expect(fix({ ...OPTIONS, plan: { name: "plan", content: make() } })).resolves.toBeDefined();
  });
});

describe("lists and the config file", () => {
  const deep = () => bytes(repeated("[", 1), repeated("]", 1));
  const filter = (syncFilter) => JSON.stringify({ syncFilter });

  test.for([
    ["--domains", "empty lines past the limit", () => repeated("\n", 17), "16 MiB"],
    ["--domains", "empty lines within it", () => repeated("\n", 15), ADVICE],
    ["--domains", "one line of names", () => repeated("a,", 8), "100,000 domains"],
    ["--domains", "endless names", () => repeated("a.com\n", 1), /line 100001: .*100,000 domains/],
    ["--domains", "endless names in JSON", () => bytes("[", repeated('"a.com",', 1), "0]"), "100,000 domains"],
    ["--domains", "deep JSON", deep, "200 levels"],
    ["--domains", "a table of dashes", () => bytes("Id\n--\na.com\n", repeated("--\n", 1)), "line 4"],
    ["--licensed", "a file past the limit", () => 256 * MIB + 1, "256 MiB for a licence list"],
    ["--licensed", "a row of commas", () => bytes("upn,x\n\n", repeated(",", 2)), /line 3: .*4,096 columns/],
    ["--licensed", "a vast table for the screen", () => bytes("UPN\n---\n", repeated("a@b\n", 20)), ADVICE],
    ["--config", "empty lines past the limit", () => repeated("\n", 17), "16 MiB"],
    ["--config", "deep JSON", deep, "200 levels"],
    ["--config", "tiny objects", () => bytes('{"accepted":[', repeated("{},", 15), "{}]}"), ADVICE],
    ["--config", "a fault in every item", () => bytes('{"accepted":[', repeated("{},", 1), "{}]}"), "accepted[0]"],
  ])("%s, %s: refused", ([flag, , make, cause]) => expectRefusal(flag, make(), cause));

  test("a licence list takes memory only for its names", async () => {
    const content = streamed("upn,note\n", `a@contoso.com,${"x".repeat(4000)}\n`, 100);
    await expect(audit({ ...OPTIONS, licensed: { name: "list", content } })).resolves.toBeDefined();
  });

  test("a domain list without end is refused", async () => {
    const refusal = audit({ ...OPTIONS, domains: { name: "list", content: streamed("", "\n") } });
    await expect(refusal).rejects.toThrow(PreflightError);
    await expect(refusal).rejects.toThrow("16 MiB");
  });

  test.for([
    ["the most terms", `(|${"(cn=a)".repeat(16_000)})`, 0],
    ["the most wildcards", `(|(cn=a)(cn=${"a*".repeat(49_000)}))`, 0],
    ["the deepest nesting", `${"(!".repeat(100)}(cn=a)${")".repeat(100)}`, 0],
    ["nesting without end", "(!".repeat(50_000), 2],
  ])("a filter with %s", async ([, text, code]) => {
    const space = workspace({ "a.ldf": ENTRY, input: filter(text) });
    const stderr = expect.stringContaining(code === 0 ? "" : "more than 100 deep");
    expect(await space.cli(commandFor("--config"))).toMatchObject({ code, stderr });
  });
});
