import { parse } from "csv-parse/sync";
import ExcelJS from "exceljs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { directory, licensed } from "./support/arbitrary.ts";
import { workspace } from "./support/cli.ts";
import { auditText, guid, INITIAL, toLdif } from "./support/directory.ts";
import { person } from "./support/fix.ts";
import { FEW_RUNS } from "./support/seed.ts";
import { addressed, mailbox, predictedTenant, synced, tenantOf, verifyInto, withGuids } from "./support/tenant.ts";

const HOSTILE = "=Bob <b>\u001b[31m";
const OBJECTS = { ann: person("ann", ["ann.lee"]), bob: person("bob", ["bob", "sales"], { displayName: HOSTILE }) };
const ERRORS = [{ propertyCausingError: "ProxyAddresses", value: "smtp:sales@contoso.com" }];
const CLOUD = {
  users: {
    ann: mailbox("ann.lee", ["ann"], { userPrincipalName: "ann@contoso.com", ...synced(1) }),
    bob: mailbox("bob", ["press"], { ...synced(2), displayName: HOSTILE, onPremisesProvisioningErrors: ERRORS }),
  },
  groups: { g: addressed(["sales"], { displayName: "Sales" }) },
};

function verifySpace(cloud = CLOUD, files = {}) {
  const space = workspace({
    "ad.ldif": toLdif(withGuids(OBJECTS)),
    "t.json": JSON.stringify(tenantOf(cloud)),
    ...files,
  });
  return { ...space, verify: (...flags) => space.cli(["verify", "ad.ldif", "--tenant", "t.json", ...flags]) };
}

test("the terminal has each field's counts, then each assumption's, and the quarantined values", async () => {
  const space = verifySpace();
  const { code, stderr } = await space.verify();
  expect([code, space.list("reports")]).toEqual([0, [expect.stringMatching(/^entra-preflight-verify-.*\.xlsx$/)]]);
  expect(stderr).toContain("Of 10 values on 2 linked objects, 8 agree, 1 is explained and 1 differs.");
  expect(stderr).toMatch(/mailNickname +1 +1 +0\n.*proxyAddresses +1 +0 +1\n.*mailbox-plan-licenses +2 +0 +0\n/s);
  expect(stderr).toContain(
    '=Bob <b><U+001B>[31m (bob@contoso.com) is without "sales@contoso.com". The other party is the group Sales',
  );
});

test("every format lists every difference, the worse first, and keeps text as text", async () => {
  const space = verifySpace();
  await space.verify(...["csv", "xlsx", "html"].flatMap((extension) => ["--out", `r.${extension}`]));
  const rows = (name) => parse(space.read(name), { bom: true, columns: true });
  expect(rows("r.csv")).toMatchObject([
    {
      outcome: "differs",
      name: "'=Bob <b><U+001B>[31m",
      field: "proxyAddresses",
      why: expect.stringContaining("press@contoso.com"),
    },
    { outcome: "explained", field: "mailNickname", predicted: "ann.lee", actual: "ann" },
  ]);
  expect(rows("r.quarantined.csv")).toMatchObject([{ value: "sales@contoso.com", otherCloudId: "g" }]);
  expect(rows("r.counts.csv")[1]).toEqual({
    type: "field",
    name: "mailNickname",
    agrees: "1",
    explained: "1",
    differs: "0",
  });
  const workbook = await new ExcelJS.Workbook().xlsx.readFile(space.path("r.xlsx"));
  const cells = (sheet, column) => workbook.getWorksheet(sheet).getColumn(column).values.slice(2);
  expect([cells("Differences", 1), cells("Differences", 2), cells("Quarantined", 3)]).toEqual([
    ["differs", "explained"],
    ["=Bob <b><U+001B>[31m", "ann"],
    ["sales@contoso.com"],
  ]);
  expect(space.read("r.html")).toMatch(
    /id="quarantined".*data-outcome="differs".*=Bob &#60;b&#62;.*data-outcome="explained"/s,
  );
});

test("with nothing linked, every report says so and claims nothing", async () => {
  const space = verifySpace({ users: { ann: mailbox("ann.lee") } });
  const { code, stderr } = await space.verify("--out", "r.html", "--out", "r.xlsx", "--share", "s.json");
  const workbook = await new ExcelJS.Workbook().xlsx.readFile(space.path("r.xlsx"));
  for (const text of [stderr, space.read("r.html"), workbook.getWorksheet("Summary").getCell("A2").value]) {
    expect(text).toContain("Nothing is linked");
    expect(text).not.toMatch(/agree/i);
  }
  expect([code, JSON.parse(space.read("s.json"))]).toMatchObject([0, { compared: 0, patterns: [] }]);
});

test("a nightly config serves, and its reports and state are left alone", async () => {
  const config = {
    exports: "../ad.ldif",
    tenant: "../t.json",
    out: "latest.json",
    state: "s.state",
    synced: true,
    failOn: "info",
    share: "share.json",
  };
  const space = verifySpace(CLOUD, { "job/c.json": JSON.stringify(config) });
  const { code, stdout } = await space.cli(["verify", "--config", "job/c.json", "--out", "-"]);
  expect([code, JSON.parse(stdout).compared, space.list("job")]).toEqual([0, 2, ["c.json", "share.json"]]);
});

test.for([
  [["verify", "ad.ldif"], "Pass --tenant FILE"],
  [["verify", "ad.ldif", "--tenant", "t.json", "--share", "t.json"], "--share would replace it"],
  [["verify", "ad.ldif", "--tenant", "t.json", "--share", "r.json", "--out", "r.json"], "two outputs"],
  [["verify", "ad.ldif", "--tenant", "t.json", "--share", "s.json", "--out", "r.pdf"], "names no format"],
  [["verify", "--tenant", "t.json", "--share", "ad.ldif", "other.ldif"], "the file to share is JSON"],
  [["verify", "t.json", "--tenant", "ad.ldif", "--share", "s.json"], "ad.ldif"],
])("%j is refused, and writes nothing", async ([args, message]) => {
  const space = verifySpace();
  expect(await space.cli(args)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  expect(space.list()).toEqual(["ad.ldif", "t.json"]);
});

test("the shared pattern names the attribute that would give the real nickname", async () => {
  const space = verifySpace();
  await space.verify("--share", "s.json", "--out", "-");
  expect((await space.verify("--share", "s.json", "--out", "-")).code).toBe(0);
  expect(JSON.parse(space.read("s.json")).patterns).toContainEqual(
    expect.objectContaining({ count: 1, field: "mailNickname", actual: expect.stringContaining("userPrincipalName") }),
  );
});

/** A directory, and the tenant that we predict for it. This tests the plumbing, and is no evidence for the model. */
async function synchronised(entries, licensed) {
  const list = entries
    .filter(({ objectClass }) => objectClass !== "contact")
    .map((entry, i) => ({ ...entry, objectSid: `S-1-5-21-1-2-3-${i}` }));
  fc.pre(list.length > 0);
  return [list, predictedTenant(await auditText(toLdif(list), { licensed }), list, licensed)];
}

test("the tenant that we predict agrees throughout; from another order of sync, nothing differs", async () => {
  await fc.assert(
    fc.asyncProperty(directory, licensed, async (entries, licensed) => {
      const [list, cloud] = await synchronised(entries, licensed);
      expect((await verifyInto(list, cloud)).differences).toEqual([]);
      const { differences } = await verifyInto(list.toReversed(), cloud);
      expect(differences.filter(({ outcome }) => outcome === "differs")).toEqual([]);
    }),
  );
});

test("the file to share holds no name, address, domain, DN or id", async () => {
  // The cloud has the values of another directory, so that nearly all of them differ.
  await fc.assert(
    fc.asyncProperty(directory, directory, licensed, async (entries, others, licensed) => {
      const [, cloud] = await synchronised(others, licensed);
      for (const user of Object.values(cloud.users)) user.onPremisesProvisioningErrors = ERRORS;
      const shareOf = async (disguise) => {
        const list = JSON.parse(disguise(JSON.stringify(entries)));
        const [ad, tenant] = [disguise("corp.ldif"), disguise("contoso.json")];
        const space = workspace({ [ad]: toLdif(list), [tenant]: disguise(JSON.stringify(tenantOf(cloud))) });
        await space.cli(["verify", ad, "--tenant", tenant, "--out", "-", "--share", "share.json"]);
        return space.read("share.json");
      };
      const share = await shareOf((text) => text);
      expect(share).not.toMatch(
        new RegExp(
          `@|\\b(?:ann|bob|cy|dee|lee|o\\d|sales|Staff)\\b|o.hara|zo[ë_]|ller|contoso|fabrikam|corp|onmicrosoft|[A-Z]{2}=|==|${guid(0).slice(0, 8)}|${INITIAL}`,
          "i",
        ),
      );
      // Under other names it is the same file, so nothing in it is even derived from one.
      const renamed = (text) =>
        text.replace(/contoso|fabrikam|corp|bob|dee|hara|Staff/g, (word) => `${word[0]}q${word.slice(1)}`);
      expect(await shareOf(renamed)).toBe(share);
    }),
    FEW_RUNS,
  );
});
