import { readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { describe, expect, test } from "vitest";
import * as generate from "../bench/generate.js";
import { fixture, MAIN, start, TENANT, workspace } from "./support/cli.ts";
import { auditOf, auditText, clean, entries, toCsv } from "./support/directory.ts";

const CAPPED = { NODE_OPTIONS: "--max-old-space-size=128" };
const ENTRY = "dn: CN=a,DC=x\nobjectClass: user\n";
const HEADER = "UserPrincipalName,displayName\n";
const UNPACKED_SIZE_OFFSET = 24;
const MIB = 1024 * 1024;

function* endless(head, piece) {
  yield head;
  const block = piece.repeat(Math.ceil(65_536 / piece.length));
  while (true) yield block;
}

/** Feeds standard input until the command ends, so only a refusal can end it. */
function feed(pieces, env = CAPPED) {
  const { child, done } = start(process.execPath, [MAIN, "audit", "-", ...TENANT, "--out", "r.json"], {
    cwd: workspace().folder,
    env,
  });
  const source = Readable.from(pieces);
  source.pipe(child.stdin);
  return done.finally(() => source.destroy());
}

const refusedAt = (limit) => ({
  code: 2,
  stderr: expect.stringMatching(new RegExp(`^error: .*over the limit of ${limit}.*\n$`)),
});

describe("under a capped heap", () => {
  test.for([
    ["an endless LDIF line", `${ENTRY}description: `, "x", "\\d+ MiB"],
    ["an endlessly folded line", `${ENTRY}description: x\n`, ` ${"x".repeat(76)}\n`, "16 MiB"],
    ["a line folded after every letter", `${ENTRY}description: x\n`, " x\n", "16 MiB"],
    ["endless addresses", ENTRY, "proxyAddresses: smtp:a@contoso.com\n", "10,000 values"],
    ["an endless record", ENTRY, `displayName: ${"x".repeat(1000)}\n`, "16 MiB"],
    ["an endless record of variants", ENTRY, "cn;lang-de:\n", "16 MiB"],
    [
      "an endless change record",
      "dn: CN=a,DC=x\nchangetype: modify\nadd: member\n",
      "member: CN=b\n",
      "1,000,000 lines",
    ],
    ["an endless CSV line", HEADER, "x", "32 MiB"],
    ["a quote that never closes", `${HEADER}a@contoso.com,"`, "b@contoso.com,Bob\n", "32 MiB"],
    ["an endless first line", "", ",", "32 MiB"],
  ])("%s is refused", async ([, head, piece, limit]) => {
    expect(await feed(endless(head, piece))).toMatchObject(refusedAt(limit));
  });

  test.for([
    ["a value", `${HEADER}a@contoso.com,${"x".repeat(2 * MIB)}\n`, "1,048,576 characters"],
    ["a header", `UserPrincipalName${",x".repeat(5000)}\na@contoso.com\n`, "4,096 columns"],
    ["a row", `${HEADER}a@contoso.com${",".repeat(20 * MIB)}\n`, "4,096 columns"],
  ])("%s past its limit is refused", async ([, content, limit]) => {
    expect(await feed([content])).toMatchObject(refusedAt(limit));
  });

  test.for(["--domains", "--config"])("%s past its limit is refused", async (flag) => {
    const space = workspace({ big: "contoso.com\n".repeat(1.5 * MIB) });
    expect(
      await space.spawn(["audit", fixture("exports", "csvde.csv"), ...TENANT, flag, "big"], { env: CAPPED }),
    ).toMatchObject(refusedAt("16 MiB"));
  });

  test("a workbook that would unpack past the limit is refused", async () => {
    const bytes = readFileSync(fixture("exports", "workbook.xlsx"));
    bytes.writeUInt32LE(3000 * MIB, bytes.lastIndexOf("PK\x01\x02") + UNPACKED_SIZE_OFFSET);
    expect(await feed([bytes])).toMatchObject(refusedAt("2048 MiB"));
  });

  test("photos and certificates take no memory", async () => {
    function* heavy() {
      for (const user of generate.users(6000)) yield generate.withEveryAttribute(user);
    }
    expect((await feed(generate.ldif(heavy()), { NODE_OPTIONS: "--max-old-space-size=48" })).code).toBe(0);
  });

  test("a directory too large for the heap gets advice, not a crash", async () => {
    const { code, stderr } = await feed(generate.ldif(generate.users(Infinity)), {
      NODE_OPTIONS: "--max-old-space-size=32",
    });
    expect([code, stderr]).toEqual([
      2,
      expect.stringMatching(/^error: The directory is too large.*--max-old-space-size=\d+.*\n$/),
    ]);
  });
});

// A pattern that backtracked badly on a megabyte would never finish.
test.for(["a", "a.", " ", "@", "\\", ";", "a:", "a@a ", "-", '"', "?", "1", "é"])(
  "a long run of %j is read in every attribute",
  async (unit) => {
    const long = `${unit.repeat(300_000 / unit.length)}!`;
    const values = {
      displayName: long,
      userPrincipalName: long,
      mail: `a@${long}`,
      mailNickname: long,
      targetAddress: long,
      proxyAddresses: [`SMTP:${long}`],
    };
    const objects = { a: { ...values, dn: `CN=${long},DC=x`, userAccountControl: long }, b: clean("b") };
    const out = ["r.xlsx", "r.csv", "r.html"].map(workspace().path);
    expect((await auditOf(objects, { out })).summary.users).toBe(2);
    const fromCsv = await auditText(toCsv(entries(objects))).catch((error) => error);
    expect(fromCsv.summary?.users ?? fromCsv.message).toEqual(
      unit === "a@a " ? expect.stringContaining("10,000 values") : 2,
    );
  },
);
