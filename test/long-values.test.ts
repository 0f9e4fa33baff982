import { expect, test } from "vitest";
import { workspace } from "./support/cli.ts";
import { auditOf, auditText, clean, entries, toCsv } from "./support/directory.ts";

// A pattern that backtracked badly on such a value would never finish.
test.for(["a", "a.", " ", "@", "\\", ";", "a:", "a@a ", "-", '"', "?", "1", "é"])(
  "a long run of %j is read in every attribute",
  async (unit) => {
    const long = `${unit.repeat(150_000 / unit.length)}!`;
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
