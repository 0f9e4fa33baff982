import { describe, expect, test } from "vitest";
import { sample, sampleWithTenant, useBrowser } from "../support/browser.ts";
import { auditOf, clean, dnOf, INITIAL } from "../support/directory.ts";
import { HOSTILE_NAMES } from "../support/system.ts";
import { auditInto, cloudUser, mailbox, synced } from "../support/tenant.ts";

const open = useBrowser();

const COMPANY = {
  jmuller: clean("jmuller", {
    displayName: "Müller, Jürgen",
    userPrincipalName: "jmuller@corp.local",
    proxyAddresses: ["SMTP:jmuller@contoso.com", "smtp:boss@contoso.com", "smtp:jm@fabrikam.de"],
  }),
  old: clean("old", { proxyAddresses: ["SMTP:old@contoso.com", "X500:/o=Old/cn=x5"] }),
  ann: clean("ann", { displayName: "Ann Lee" }),
  joann: clean("joann", { displayName: "Jo Ann Day" }),
  hidden: clean("hidden", { adminDescription: "User_NoSync" }),
  team: { objectClass: "group", groupType: "-2147483646" },
};
const company = (options) => auditOf(COMPANY, options);
const rowsIn = (page, table) =>
  page
    .locator(`.hit[open] .${table} tbody tr`)
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent.trim())));

test("an object is found by any of its names, however they are typed", async () => {
  const { search, opened } = await open(company);
  for (const text of [
    "JMULLER",
    "jurgen muller",
    "mueller",
    "Müller, Jürgen (jmuller)",
    "'boss@contoso.com'",
    "Müller, Jürgen",
    " boss@contoso.com ",
    "smtp:jm@fabrikam.de",
    "J M <boss@contoso.com>",
    "CORP\\jmuller",
    `jmuller@${INITIAL}`,
    dnOf("jmuller"),
  ]) {
    await search(text);
    expect(await opened(), text).toEqual(["Müller, Jürgen"]);
  }
  await search("/o=Old/cn=x5");
  expect(await opened()).toEqual(["old"]);
});

test("it searches as one types, and opens a lone or an exact hit", async () => {
  const { page, hits, opened, search } = await open(company);
  const seen = [];
  for (const letter of "ann d") {
    await page.getByRole("searchbox").press(letter === " " ? "Space" : letter);
    seen.push([await hits(), await opened()]);
  }
  expect(seen[1]).toEqual([["Ann Lee", "Jo Ann Day"], []]);
  expect(seen[2]).toEqual([["Ann Lee", "Jo Ann Day"], ["Ann Lee"]]);
  expect(seen[4]).toEqual([["Jo Ann Day"], ["Jo Ann Day"]]);
  await search("staff");
  expect([await hits(), await page.locator("#hit-count").innerText()]).toEqual([
    [],
    expect.stringContaining("Nothing"),
  ]);
});

test("a hit shows its values before and after, each address's fate, and the trace", async () => {
  const { page } = await open(company, { fragment: "#q=jmuller" });
  const moera = `jmuller@${INITIAL}`;
  expect(await rowsIn(page, "names")).toEqual([
    ["Sign-in name (UPN)", "jmuller@corp.local", `${moera} changes`],
    ["Primary address", "jmuller@contoso.com", "jmuller@contoso.com"],
    ["onmicrosoft.com address (MOERA)", "", moera],
    ["Nickname", "not exported", "jmuller"],
  ]);
  expect((await rowsIn(page, "addresses")).map(([address, fate]) => `${fate} ${address}`)).toEqual([
    "kept SMTP:jmuller@contoso.com",
    "kept smtp:boss@contoso.com",
    "discarded smtp:jm@fabrikam.de",
    `added smtp:${moera}`,
  ]);
  expect(await page.locator(".hit pre").innerText()).toMatch(/^Cloud UPN .* has no verified suffix$/m);
});

test.for([
  ["ann", /stays ann@contoso.com.*No findings/s],
  ["hidden", /Skipped.*adminDescription/s],
  ["team", /group with no address/],
])("%s, who has no findings, is found too, whatever the filters", async ([who, expected]) => {
  const { page } = await open(company, { fragment: `#q=${who}&ou=corp.test/Elsewhere` });
  expect(await page.locator(".hit[open]").innerText()).toMatch(expected);
});

describe("with a tenant", () => {
  const write = (options) =>
    auditInto(
      { ann: clean("ann", { userPrincipalName: "ann@corp.local" }), out: clean("out", { adminDescription: "User_x" }) },
      {
        users: {
          ann: mailbox("ann", ["sales"], { displayName: "Ann in the cloud" }),
          solo: mailbox("solo"),
          out: cloudUser("out", ["out"], synced(2)),
        },
      },
      options,
    );

  test("a takeover is found by a name that only the cloud has, and shows its match", async () => {
    const { page } = await open(write, { fragment: "#q=sales@contoso.com" });
    expect(await page.locator(".hit[open]").innerText()).toMatch(/Match in the tenant: Ann in the cloud.*takes over/);
    expect((await rowsIn(page, "names"))[0].slice(1)).toEqual([
      "ann@corp.local",
      "ann@contoso.com",
      `ann@${INITIAL} changes`,
    ]);
    expect(await rowsIn(page, "addresses")).toContainEqual(["smtp:sales@contoso.com", "removed", expect.any(String)]);
  });

  test("a cloud-only user is found, and a deletion is listed and saved", async () => {
    const { page, search, listed, save } = await open(write);
    await search("solo");
    expect(await page.locator(".hit[open]").innerText()).toContain("It stays as it is");
    await page.getByRole("link", { name: "the sync will delete" }).click();
    await expect.poll(listed).toEqual(["out"]);
    expect((await save()).rows).toMatchObject([{ rule: "admin-description", severity: "error", dn: dnOf("out") }]);
  });
});

describe("filters", () => {
  const inOu = (name, ous, more) => ({
    [name]: clean(name, { dn: `CN=${name},${ous},DC=corp,DC=test`, userPrincipalName: `${name}@corp.local`, ...more }),
  });
  const offices = (options) =>
    auditOf(
      {
        ...inOu("gone", "OU=Sales", { userAccountControl: "514" }),
        ...inOu("ann", "OU=Sales", { proxyAddresses: ["SMTP:ann@contoso.com", "smtp:ann@corp.local"] }),
        ...inOu("bob", "OU=North,OU=Sales"),
        ...inOu("cy", "OU=Sales/Export & Co"),
        ...inOu("dee", "OU=Salesforce"),
        ...inOu("desk", "OU=Sales/North", { userAccountControl: "514", msExchRecipientTypeDetails: "4" }),
      },
      options,
    );

  test.for([
    ["the sample", sample],
    ["the sample with its tenant", sampleWithTenant],
  ])("each action and bar of %s leads to exactly its findings", async ([, write]) => {
    const { page, report, save } = await open(write, { fragment: "#enabled=yes&q=a" });
    await page.getByText("lesser causes").click();
    const follow = async (link) => {
      await link.click();
      await page.waitForFunction(() => document.activeElement.id === "findings");
    };
    const keys = [];
    for (const { title, objects } of report.actions) {
      await follow(page.getByRole("link", { name: title, exact: true }));
      const { rows } = await save();
      expect([new Set(rows.map(({ action }) => action)), new Set(rows.map(({ dn }) => dn)).size]).toEqual([
        new Set([title]),
        objects,
      ]);
      keys.push(...rows.map(({ rule, message }) => rule + message));
      // Chromium drops downloads that come faster than ten a second.
      await page.waitForTimeout(120);
    }
    expect(keys.sort()).toEqual(report.findings.map(({ rule, message }) => rule + message).sort());
    const bars = await page.locator(".chart a").all();
    expect(bars.length).toBeGreaterThan(15);
    for (const bar of bars) {
      await follow(bar);
      expect(await page.locator("#shown").innerText()).toMatch(
        new RegExp(`^${await bar.locator("b").innerText()} finding`),
      );
    }
  });

  test("a person appears once in a cause, enabled ones first", async () => {
    expect(await (await open(offices)).listed()).toEqual(["ann", "bob", "cy", "dee", "desk", "gone"]);
  });

  test("an OU and enabled accounts stand in the fragment, and come back from it", async () => {
    const { page, listed } = await open(offices);
    await page.getByLabel("OU", { exact: true }).selectOption("corp.test/Sales");
    expect(await listed()).toEqual(["ann", "bob", "gone"]);
    await page.getByLabel("Enabled accounts only").check();
    await page.getByRole("link", { name: "Charts" }).click();
    await expect.poll(() => page.url()).toMatch(/#ou=corp.test\/Sales&enabled=yes$/);
    await page.reload();
    await page.waitForSelector("html.ready");
    expect([await listed(), await page.getByLabel("Enabled accounts only").isChecked()]).toEqual([
      ["ann", "bob"],
      true,
    ]);
    await page.getByLabel("With the OUs below it").uncheck();
    expect(await listed()).toEqual(["ann"]);
    await page.getByRole("link", { name: "Export & Co" }).click();
    await expect.poll(listed).toEqual(["cy"]);
    await page.goBack();
    await expect.poll(listed).toEqual(["ann"]);
    await page.getByRole("button", { name: "Clear the filters" }).click();
    expect(await listed()).toHaveLength(6);
  });

  test("the filter for enabled accounts says what it hides", async () => {
    const { page } = await open(offices, { fragment: "#enabled=yes" });
    expect(await page.locator("#shown").innerText()).toMatch(/hides 2 findings on disabled accounts. Mind 1 of those/);
  });

  test("a headline figure leads to those whom it counts", async () => {
    const { page, hits } = await open(offices);
    await page.getByRole("link", { name: "4 people will sign in" }).click();
    await expect.poll(hits).toEqual(["ann", "bob", "cy", "dee"]);
  });

  test("an OU that has no findings now shows none, and not everybody's", async () => {
    const { page, listed } = await open(offices, { fragment: "#ou=corp.test/Closed" });
    expect([await listed(), await page.locator("#shown").innerText()]).toEqual([
      [],
      expect.stringMatching(/^No findings. Filtered by: corp.test\/Closed.*the path is wrong/),
    ]);
  });

  test("what is filtered is saved as Excel opens it", async () => {
    const { name, bytes, rows } = await (await open(offices, { fragment: "#ou=CORP.TEST/sales&enabled=yes" })).save();
    expect([name, bytes.toString()]).toEqual([
      "findings-contoso-sales.csv",
      expect.stringMatching(/^\ufeffaction,.*\r\n/),
    ]);
    expect(rows.map(({ sAMAccountName, value, ou }) => `${sAMAccountName} ${value} ${ou}`)).toEqual([
      "ann ann@corp.local corp.test/Sales",
      "ann smtp:ann@corp.local corp.test/Sales",
      "bob bob@corp.local corp.test/Sales/North",
    ]);
  });

  test("on a later night the new findings can be listed alone", async () => {
    const { page, listed } = await open(async (options, space) => {
      const night = { ...options, state: space.path("state") };
      await auditOf(inOu("ann", "OU=Sales"), night);
      await auditOf({ ...inOu("ann", "OU=Sales"), ...inOu("bob", "OU=Sales") }, night);
    });
    expect(await listed()).toEqual(["bob", "ann"]);
    await page.getByLabel("New since the last run").check();
    expect(await listed()).toEqual(["bob"]);
  });
});

test.for([...HOSTILE_NAMES, "</template><i>", "$& $1 \\u0041", "a\u202eb\x0bc"])(
  "%j is only text, wherever it stands",
  async (text) => {
    const shown = text.replace("\u202e", "<U+202E>").replace("\x0b", "<U+000B>");
    const ou = text.replace(/[\\,+"<>;=#]/g, "\\$&");
    const user = clean("u", {
      dn: `CN=u,OU=x${ou}x,DC=corp,DC=test`,
      displayName: text,
      sAMAccountName: `x${text}x`,
      userPrincipalName: `x${text}@corp.local`,
      mailNickname: `x${text}x`,
      proxyAddresses: ["SMTP:u@contoso.com", `smtp:u@x${text}x`],
    });
    const cloud = { users: { u: mailbox("u", [], { displayName: `cloud ${text}.` }) } };
    const { page, noise, search, save } = await open((options) => auditInto({ u: user }, cloud, options));
    await page.locator(".chart:last-child a").click();
    await page.waitForFunction(() => document.activeElement.id === "findings");
    await search(shown);
    await page.getByText("Before and after", { exact: true }).last().click();
    await page.locator(".full table").first().waitFor();
    for (const place of [
      ".hit .who",
      ".hit .names",
      ".hit .addresses",
      ".hit > div > p",
      ".hit .finding",
      ".hit pre",
      ".party > .who",
      ".full[open]",
      "#ou",
      "#shown",
      ".chart:last-child",
    ])
      expect((await page.locator(place).allTextContents()).join().replaceAll("\\/", "/"), place).toContain(shown);
    const { name, rows } = await save();
    expect([name, rows[0].name]).toEqual([
      expect.stringMatching(/^[\p{L}\d-]+\.csv$/u),
      /^[=@]/.test(shown) ? `'${shown}` : shown,
    ]);
    const owned = await page.evaluate("window.owned");
    expect([owned, await page.locator("img, i, body script, svg[onload]").count(), noise]).toEqual([undefined, 0, []]);
  },
);
