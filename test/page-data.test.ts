import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { audit, explain } from "../dist/index.js";
import { NOT_EXPORTED } from "../dist/report/html/data/page-data.js";
import { chooseValues, fillShape, toShape } from "../dist/report/html/data/shapes.js";
import { auditPage } from "../dist/report/html/page.js";
import { runAudit } from "../dist/run/audit.js";
import { directory } from "./support/arbitrary.ts";
import { fixture, SAMPLE, workspace } from "./support/cli.ts";
import { auditOf, auditText, clean, entries, toLdif, VERIFIED } from "./support/directory.ts";
import { entriesOf, textOf } from "./support/page.ts";
import { FEW_RUNS } from "./support/seed.ts";
import { auditInto, mailbox } from "./support/tenant.ts";

const after = ({ values }, label) => values.find((value) => value.label.includes(label))?.after ?? null;

test("any text comes back from its shape, whatever the values", () => {
  const text = fc.oneof(fc.string({ unit: "binary" }), fc.string({ unit: fc.constantFrom(...'ab\\"$&\x0b\ud83d') }));
  fc.assert(
    fc.property(fc.array(text, { maxLength: 30 }), (texts) => {
      const [json, values] = [JSON.stringify({ texts, all: texts.join("") }), chooseValues(texts)];
      expect(fillShape(toShape(json, values), values)).toBe(json);
    }),
  );
});

test("the page has every object's predictions and findings as JSON has them", async () => {
  const space = workspace();
  await fc.assert(
    fc.asyncProperty(directory, async (list) => {
      const { objects, findings } = await auditText(toLdif(list), { out: [space.path("r.html")] });
      const shown = entriesOf(space.read("r.html")).slice(0, objects.length);
      expect(shown.map((entry) => [after(entry, "UPN"), after(entry, "MOERA"), after(entry, "Primary")])).toEqual(
        objects.map(({ cloud }) => [cloud.userPrincipalName, cloud.moera, cloud.mail]),
      );
      expect(shown.map((entry) => entry.findings.map(({ message }) => message))).toEqual(
        objects.map(({ id }) => findings.filter(({ object }) => object === id).map(({ message }) => message)),
      );
    }),
    FEW_RUNS,
  );
});

test.for(["kmensah", "hnovak", "Administrator"])("the trace of %s is the one that explain gives", async (who) => {
  const space = workspace();
  const options = { exports: [SAMPLE[0]], tenant: [fixture("sample", "tenant.json")] };
  await audit({ ...options, out: [space.path("r.html")] });
  const { matches } = await explain(who, options);
  expect(entriesOf(space.read("r.html")).find(({ account }) => account === who).trace).toBe(matches[0].text);
});

test("one who has left the export can still be found", async () => {
  const space = workspace();
  const options = { state: space.path("state"), synced: true, out: [space.path("r.html")] };
  await auditOf({ a: clean("a"), b: clean("b"), c: clean("c") }, options);
  await auditOf({ a: clean("a"), b: clean("b") }, options);
  expect(entriesOf(space.read("r.html")).at(-1)).toMatchObject({
    names: expect.stringContaining("\nc@contoso.com\n"),
    outcome: expect.stringContaining("is not in this export"),
  });
});

describe("the answer for one user", () => {
  const entryIn = async (write) => {
    const space = workspace();
    await write({ out: [space.path("r.html")] });
    return entriesOf(space.read("r.html"))[0];
  };

  test("tells of a lock-out", async () => {
    const objects = { a: clean("a", { userAccountControl: "514" }) };
    const { outcome, values } = await entryIn((options) => auditInto(objects, { users: { a: mailbox("a") } }, options));
    expect(outcome).toMatch(/^It takes over .* will be blocked. The sign-in name stays a@contoso.com/);
    expect(values.at(-1)).toMatchObject({ label: "Can sign in", today: "yes", after: "no", changes: true });
  });

  test("does not say that an administrator whose match is blocked is renamed", async () => {
    const cloud = { users: { a: mailbox("a") }, roles: ["a"] };
    const { outcome } = await entryIn((options) => auditInto({ a: clean("a") }, cloud, options));
    expect([/stays as it is.*or reports an error/.test(outcome), /changes to|loses/.test(outcome)]).toEqual([
      true,
      false,
    ]);
  });

  test("does not take what the tenant export lacks for empty", async () => {
    const tenant = [
      { name: "t.csv", content: "Id,UserPrincipalName,Mail,OnPremisesSyncEnabled\n1,a@contoso.com,a@contoso.com,\n" },
    ];
    const { outcome, values } = await entryIn((options) => auditOf({ a: clean("a") }, { ...options, tenant }));
    expect(outcome).toContain("does not show its aliases");
    expect(values.map(({ today }) => today)).toEqual(["a@contoso.com", "a@contoso.com", NOT_EXPORTED, NOT_EXPORTED]);
  });

  test("has what the config accepts", async () => {
    const accepted = [{ rule: "upn-unverified-suffix", reason: "Kiosk" }];
    const objects = { a: clean("a", { userPrincipalName: "a@corp.local" }) };
    expect((await entryIn((options) => auditOf(objects, { ...options, accepted }))).accepted).toEqual([
      expect.stringMatching(/a@corp.local.*Kiosk$/),
    ]);
  });
});

// A quarter of a million objects would take a minute, so the limit is lowered.
test("past its size the page keeps every finding, and says what it leaves out", async () => {
  const content = toLdif(
    entries({ a: clean("a"), b: clean("b"), c: clean("c", { userPrincipalName: "c@corp.local" }) }),
  );
  const { result, overview } = await runAudit({ exports: [{ name: "export", content }], verified: VERIFIED });
  const [within, past] = [3, 2].map((most) => [...auditPage(result, overview, most)].join(""));
  expect([entriesOf(within).length, textOf(within).includes("leaves out")]).toEqual([3, false]);
  expect(entriesOf(past).map(({ account }) => account)).toEqual(["c"]);
  expect(textOf(past)).toContain("Past 2 objects, the search leaves out those without a finding: here 2 objects.");
});
