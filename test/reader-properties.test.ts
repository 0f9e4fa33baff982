import { readdirSync, readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import iconv from "iconv-lite";
import ldif from "ldif";
import { expect, test } from "vitest";
import { audit, PreflightError } from "../dist/index.js";
import { RegularRows } from "../dist/read/table/regular-rows.js";
import { directory } from "./support/arbitrary.ts";
import { fixture } from "./support/cli.ts";
import { auditText, toCsv, toLdif, valuesOf } from "./support/directory.ts";

const KEPT = ["sAMAccountName", "displayName", "userPrincipalName", "mail", "mailNickname"];
const isAscii = (text) => /^[ -~]*$/.test(text);
const fold = (text, width) =>
  text.replace(/^.+$/gm, (line) => line.match(new RegExp(`.{1,${width}}`, "gu")).join("\n "));

function rawLdif(list) {
  const lines = (entry) =>
    Object.entries(entry).flatMap(([name, value]) => valuesOf(value).map((one) => `${name}: ${one}\n`));
  return list.map((entry) => `${lines(entry).join("")}\n`).join("");
}

function table(list, { header, cell, join, quote }) {
  const names = [...new Set(list.flatMap(Object.keys))];
  const row = (entry) =>
    names.map((name) =>
      quote(
        valuesOf(entry[name])
          .map((value) => cell(value, name))
          .join(join),
      ),
    );
  return [names.map(header), ...list.map(row)].map((cells) => `${cells.join(",")}\r\n`).join("");
}

function storedBytes(guid) {
  return guid.replace(/(..)(..)(..)(..)-(..)(..)-(..)(..)-(.{4})-/, "$4$3$2$1$6$5$8$7$9");
}

const DIALECTS = {
  ldapsearch: (list) => `version: 1\n\n${fold(toLdif(list), 17)}search: 2\nresult: 0 Success\n`,
  ldifde: (list) =>
    toLdif(list)
      .replace(/^dn:.*\n/gm, "$&changetype: add\n")
      .replace(/^(proxyAddresses::?) /gm, "$1 \n ")
      .replaceAll("\n", "\r\n"),
  ldbsearch: (list) => fold(rawLdif(list), 30),
  "old Mac": (list) => rawLdif(list).replaceAll("\n", "\r"),
  csvde: (list) =>
    table(list, {
      header: (name) => (name === "dn" ? "DN" : name),
      cell: (value, name) => {
        if (name === "objectGUID") return `X'${storedBytes(value)}'`;
        return isAscii(value) ? value.replace(/[\\;]/g, "\\$&") : `X'${Buffer.from(value).toString("hex")}'`;
      },
      join: ";",
      quote: (cell) => (/[",]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell),
    }),
  AdFind: (list) =>
    table(list, {
      header: (name) => `"${name}"`,
      cell: (value) => value,
      join: ";",
      quote: (cell) => `"${cell.replaceAll('"', '\\"')}"`,
    }),
  "PowerShell 5": (list) => `#TYPE Selected.ADUser\r\n${toCsv(list)}`,
  semicolons: (list) => `sep=;\r\n${toCsv(list, { delimiter: ";", joiner: "," })}`,
  tabs: (list) => toCsv(list, { delimiter: "\t", joiner: "|" }),
  bars: (list) => `Export\r\n\r\n${toCsv(list, { delimiter: "|", joiner: "\r\n" })}`,
};

const ENCODINGS = [
  ["utf-8", false],
  ["utf-8", true],
  ["utf-16le", true],
  ["utf-16be", true],
  ["utf-16le", false],
  ["windows-1252", false],
  ["cp850", false],
];

async function* inPieces(bytes, sizes) {
  for (let at = 0, i = 0; at < bytes.length; i++) {
    const size = sizes[i % sizes.length];
    yield bytes.subarray(at, at + size);
    at += size;
  }
}

/** Only objects in scope show their values in a report. */
function expectHeld(report, list) {
  expect(report.summary.skipped + report.summary.groupsWithoutMail + report.objects.length).toBe(list.length);
  for (const { dn, id, onPremises } of report.objects) {
    const entry = list.find((candidate) => candidate.dn === dn);
    expect(id).toBe(entry.objectGUID);
    expect(onPremises).toEqual({
      ...Object.fromEntries(KEPT.map((name) => [name, entry[name] ?? null])),
      proxyAddresses: valuesOf(entry.proxyAddresses),
    });
  }
}

test.for(Object.entries(DIALECTS))("a directory survives %s, in any encoding and any chunks", async ([, write]) => {
  const sizes = fc.array(fc.integer({ min: 1, max: 90 }), { minLength: 1, maxLength: 5 });
  await fc.assert(
    fc.asyncProperty(directory, fc.constantFrom(...ENCODINGS), sizes, async (list, [encoding, addBOM], sizes) => {
      expectHeld(await auditText(inPieces(iconv.encode(write(list), encoding, { addBOM }), sizes)), list);
    }),
    { numRuns: fc.readConfigureGlobal().numRuns / 3 },
  );
});

test("our LDIF reader agrees with the ldif package", async () => {
  await fc.assert(
    fc.asyncProperty(directory, fc.integer({ min: 26, max: 78 }), async (list, width) => {
      const text = fold(toLdif(list), width);
      const theirs = ldif.parse(text).entries.map((entry) => entry.toObject());
      expectHeld(
        await auditText(text),
        theirs.map(({ dn, attributes }) => ({ dn, ...attributes })),
      );
    }),
  );
});

const mutations = fc.array(
  fc.record({
    at: fc.nat(),
    remove: fc.constantFrom(0, 0, 1, 2, 40, 100_000),
    insert: fc.oneof(
      fc.uint8Array({ maxLength: 3 }),
      fc
        .constantFrom('"', "\n", "\n ", "\n\n", "::", ":<", ",", ";", "\\", "\nchangetype: modify\n", "X'")
        .map((text) => Buffer.from(text)),
    ),
  }),
  { minLength: 1, maxLength: 4 },
);

function mutate(original, edits) {
  return edits.reduce((bytes, { at, remove, insert }) => {
    const start = at % (bytes.length + 1);
    return Buffer.concat([bytes.subarray(0, start), insert, bytes.subarray(start + remove)]);
  }, original);
}

test.for([
  ["exports", (content, skipBadRecords) => auditText(content, { skipBadRecords })],
  [
    "domains",
    (content) => audit({ exports: [fixture("exports", "csvde.csv")], domains: { name: "domains", content } }),
  ],
])("damaged %s give a result or our own error", async ([folder, read]) => {
  const files = readdirSync(fixture(folder)).map((file) => readFileSync(fixture(folder, file)));
  await fc.assert(
    fc.asyncProperty(fc.nat(files.length - 1), mutations, fc.boolean(), async (file, edits, skip) => {
      const outcome = await read(mutate(files[file], edits), skip).catch((error) => error);
      if (outcome instanceof Error) expect(outcome, outcome.stack).toBeInstanceOf(PreflightError);
      else expect(outcome.formatVersion).toBe(1);
    }),
    { numRuns: fc.readConfigureGlobal().numRuns * 4 },
  );
});

test("the quick way through regular CSV splits it as csv-parse does, wherever the blocks end", () => {
  const piece = fc.constantFrom("a", "b c", ",", ",", '"', '""', '","', '"\n', "\n", "\n", ";", " ", "\xe9", "\0");
  const options = { record_delimiter: "\n", relax_column_count: true, relax_quotes: true };
  const blocks = fc.array(
    fc.array(piece, { maxLength: 8 }).map((pieces) => `${pieces.join("")}\n`),
    { maxLength: 5 },
  );
  const outcome = (read) => {
    try {
      return read();
    } catch ({ code }) {
      return code;
    }
  };
  fc.assert(
    fc.property(blocks, (list) => {
      const regular = new RegularRows(",");
      const rows = [];
      let unread = "";
      for (const block of list) {
        if (regular.isRegular) rows.push(...regular.split(block));
        else unread += block;
      }
      const ours = outcome(() => rows.concat(parse(regular.rest + unread, options)));
      expect(ours).toEqual(outcome(() => parse(list.join(""), options)));
    }),
    { numRuns: 3000 },
  );
});
