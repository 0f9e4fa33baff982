import { readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import * as generate from "../bench/generate.js";
import { fixture, MAIN, start, TENANT, workspace } from "./support/cli.ts";
import { zipOf } from "./support/zip.ts";

const ENTRY = "dn: CN=a,DC=x\nobjectClass: user\n";
const HEADER = "UserPrincipalName,displayName\n";
const UNPACKED_SIZE_OFFSET = 24;
const FROM_STDIN = ["audit", "-", ...TENANT, "--out", "r.json"];
const MIB = 1024 * 1024;

function* endless(head, piece) {
  yield head;
  const block = piece.repeat(Math.ceil(65_536 / piece.length));
  while (true) yield block;
}

/** As bytes, so that the test's own input takes none of the capped heap. */
function filled(head, piece, bytes) {
  return Buffer.concat([Buffer.from(head), Buffer.alloc(bytes, piece), Buffer.from("\n")]);
}

/** Feeds standard input until the command ends, so only a refusal can end it. */
function feed(input) {
  return workspace().cli(FROM_STDIN, { input });
}

/** The same, to a process with a heap of its own. */
function feedProcess(pieces, megabytes, ...flags) {
  const { child, done } = start(process.execPath, [MAIN, ...FROM_STDIN, ...flags], {
    cwd: workspace().folder,
    env: { NODE_OPTIONS: `--max-old-space-size=${megabytes}` },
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
  test("vitest.config.ts caps this file's heap", () => {
    expect(process.execArgv).toContain("--max-old-space-size=128");
  });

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
    ["a row", filled(`${HEADER}a@contoso.com`, ",", 20 * MIB), "4,096 columns"],
  ])("%s past its limit is refused", async ([, content, limit]) => {
    expect(await feed([content])).toMatchObject(refusedAt(limit));
  });

  test.for(["--domains", "--config"])("%s past its limit is refused", async (flag) => {
    const space = workspace({ big: filled("", "contoso.com\n", 18 * MIB) });
    expect(await space.cli(["audit", fixture("exports", "csvde.csv"), ...TENANT, flag, "big"])).toMatchObject(
      refusedAt("16 MiB"),
    );
  });

  test("a workbook that would unpack past the limit is refused", async () => {
    const bytes = readFileSync(fixture("exports", "workbook.xlsx"));
    bytes.writeUInt32LE(3000 * MIB, bytes.lastIndexOf("PK\x01\x02") + UNPACKED_SIZE_OFFSET);
    expect(await feed([bytes])).toMatchObject(refusedAt("2048 MiB"));
  });

  test("a gzip file that unpacks without end is refused", async () => {
    const piece = gzipSync(`# ${"x".repeat(MIB)}\n`);
    expect(await feed([gzipSync(ENTRY), ...Array(1000).fill(piece)])).toMatchObject(
      refusedAt("200 times its own size"),
    );
  });

  test("a zip archive that would unpack past the limit is refused", async () => {
    const bytes = zipOf({ "a.ldf": ENTRY, "b.ldf": ENTRY }, { size: 3000 * MIB });
    expect(await feed([bytes])).toMatchObject(refusedAt("4096 MiB"));
  });

  test("photos and certificates take no memory", async () => {
    function* heavy() {
      const extras = generate.withEveryAttribute({ objectGUID: Buffer.from("any bytes") });
      const ballast = [...generate.ldif([{ ...extras, dn: "", objectGUID: undefined }])].slice(1).join("");
      for (const user of generate.users(3000)) yield [...generate.ldif([user])].slice(0, -1).join("") + ballast;
    }
    expect((await feedProcess(heavy(), 32)).code).toBe(0);
  });

  test("the members of groups that no option names take no memory", async () => {
    function* groups() {
      yield `${ENTRY}userPrincipalName: a@contoso.com\n\n`;
      for (let i = 0; i < 500; i++) {
        const members = Array.from({ length: 2000 }, (_, j) => `member: CN=${"x".repeat(100)}${i}-${j},DC=x\n`);
        yield `dn: CN=g${i},DC=x\nobjectClass: group\nsAMAccountName: g${i}\nmember: CN=a,DC=x\n${members.join("")}\n`;
      }
    }
    // The members are twice the heap. In a smaller one, Node 26 now and then runs out on garbage alone.
    expect((await feedProcess(groups(), 64)).code).toBe(0);
    expect((await feedProcess(groups(), 64, "--include-group", "g7")).code).toBe(0);
  });

  test("a named group without end is refused", async () => {
    const members = endless("dn: CN=g,DC=x\nobjectClass: group\n", `member: CN=${"x".repeat(100)},DC=x\n`);
    expect(await feedProcess(members, 128, "--include-group", "g")).toMatchObject(refusedAt("48 MiB"));
  });

  test("a filter past its limit is refused", async () => {
    const filter = `(|${"(cn=a)".repeat(20_000)})`;
    expect(await workspace().cli([...FROM_STDIN, "--sync-filter", filter])).toMatchObject(
      refusedAt("100,000 characters"),
    );
  });

  test("a directory too large for the heap gets advice, not a crash", async () => {
    function* wordy() {
      for (let i = 0; ; i++) yield `dn: CN=${i},DC=x\nobjectClass: user\ndisplayName: ${"x".repeat(4000)}\n\n`;
    }
    const { code, stderr } = await feedProcess(wordy(), 32);
    expect([code, stderr]).toEqual([
      2,
      expect.stringMatching(/^error: The directory is too large.*--max-old-space-size=\d+.*\n$/),
    ]);
  });
});

describe("a tenant export, under a capped heap", () => {
  const auditWith = (input) =>
    workspace().cli(["audit", fixture("sample", "contoso.ldif"), "--tenant", "-", ...TENANT, "--out", "r.json"], {
      input,
    });

  test.for([
    ["an endless entry", '{"users": [{"displayName": "', "x", "64 MiB"],
    ["endless nesting", "[", "[", "200 levels"],
  ])("%s is refused", async ([, head, piece, limit]) => {
    expect(await auditWith(Readable.from(endless(head, piece)))).toMatchObject(refusedAt(limit));
  });

  test("one line of JSON that is larger than the heap is read", async () => {
    const padding = "x".repeat(MIB);
    function* users() {
      for (let i = 0; i < 140; i++)
        yield `${i === 0 ? "[" : ","}{"id": "${i}", "userPrincipalName": "u${i}@contoso.com", "photo": "${padding}"}`;
      yield "]";
    }
    expect(await auditWith(Readable.from(users()))).toMatchObject({
      code: 0,
      stderr: expect.stringContaining("(140 users)"),
    });
  });
});
