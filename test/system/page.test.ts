import { statSync, truncateSync } from "node:fs";
import axe from "axe-core";
import { describe, expect, test } from "vitest";
import * as generate from "../../bench/generate.js";
import { sample, sampleWithTenant, useBrowser } from "../support/browser.ts";
import { auditOf, auditText, clean, INITIAL } from "../support/directory.ts";
import { HOSTILE_NAMES, hostileUsers, must } from "../support/system.ts";
import { cloudUser, synced, verifyInto } from "../support/tenant.ts";

const open = useBrowser();

const secondNight = async (options, space) => {
  const night = { ...options, state: space.path("state") };
  await sample(night);
  return sampleWithTenant(night);
};
const verified = (options) => {
  const users = Object.entries(hostileUsers());
  const cloud = users.map(([name], i) => [name, cloudUser(i === 0 ? "boss" : `x${i}@${INITIAL}`, [], synced(i + 1))]);
  return verifyInto(Object.fromEntries(users), { users: Object.fromEntries(cloud) }, options);
};

test("it shows the verdict, actions, charts and findings, and asks the network for nothing", async () => {
  const { page, noise } = await open(sample);
  expect(await page.locator("main").innerText()).toMatch(
    /12\s+people will sign in under another name.*Move off corp.local.*By rule.*By domain.*By OU.*Hana Novak/s,
  );
  expect([await page.locator("input[type=search]").count(), noise]).toEqual([1, []]);
});

test("without scripts it shows the verdict and every action, and no dead controls", async () => {
  const { page, report } = await open(sample, { javaScriptEnabled: false, waits: false });
  await page.getByText("lesser causes").click();
  const text = await page.locator("main").innerText();
  for (const words of ["Not ready to synchronise", "need scripts", ...report.actions.map(({ title }) => title)])
    expect(text).toContain(words);
  expect(await page.locator("input:visible, select:visible, button:visible").count()).toBe(0);
});

test("a file that was cut off says so, and does not search a part", async () => {
  const cut = async (options) => {
    await sample(options);
    truncateSync(options.out[0], statSync(options.out[0]).size - 60);
  };
  const { page } = await open(cut, { waits: false });
  await page.getByText("The file may be damaged").waitFor();
  expect(await page.getByRole("searchbox").count()).toBe(0);
});

test("it is searched, filtered and saved by keyboard alone", async () => {
  const { page, hits, opened, listed } = await open(sample);
  const tabTo = async (selector) => {
    for (let presses = 0; presses < 100; presses++) {
      await page.keyboard.press("Tab");
      if (await page.evaluate((wanted) => document.activeElement.matches(wanted), selector)) return;
    }
    throw new Error(`Tab never reaches ${selector}`);
  };
  await tabTo("#search");
  await page.keyboard.type("chen");
  expect([(await hits()).length, await opened()]).toEqual([2, []]);
  await tabTo(".hit > summary");
  await page.keyboard.press("Enter");
  expect(await opened()).toHaveLength(1);
  await tabTo('a[href="#cause=upn-invalid"]');
  await page.keyboard.press("Enter");
  await page.waitForFunction(() => document.activeElement.id === "findings");
  expect((await listed()).sort()).toEqual(["Hana Novak", "Jürgen Müller"]);
  await tabTo("#enabled");
  await page.keyboard.press("Space");
  await expect.poll(() => page.url()).toMatch(/#cause=upn-invalid&enabled=yes$/);
  await tabTo("#save");
  const [download] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Enter")]);
  expect(download.suggestedFilename()).toMatch(/\.csv$/);
});

describe.for([
  ["wide and light", { viewport: { width: 1280, height: 800 } }],
  ["wide and dark", { viewport: { width: 1280, height: 800 }, colorScheme: "dark" }],
  ["narrow and dark", { viewport: { width: 320, height: 640 }, colorScheme: "dark" }],
])("%s", ([, context]) => {
  test.for([
    ["a second night with a tenant", secondNight, { fragment: "#q=kmensah" }],
    ["the whole list", sample, {}],
    ["a clean directory", (options) => auditOf({ ann: clean("ann") }, options), { fragment: "#q=ann" }],
    ["verify's page", verified, { waits: false }],
  ])("%s passes axe, and fits the screen", async ([, write, more]) => {
    const { page } = await open(write, { ...context, ...more });
    await page.evaluate(() => {
      for (const kind of ["more", "how", "full"]) document.querySelector(`.${kind}`)?.setAttribute("open", "");
    });
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate("axe.run()");
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(context.viewport.width);
    const paper = await page.evaluate("getComputedStyle(document.body).backgroundColor");
    expect(paper === "rgb(255, 255, 255)").toBe(context.colorScheme !== "dark");
  });
});

test("it prints without its controls, and the whole of a filtered list", async () => {
  const users = Array.from({ length: 90 }, (_, i) => [
    `u${i}`,
    clean(`u${i}`, { userPrincipalName: `u${i}@corp.local` }),
  ]);
  const other = clean("other", { dn: "CN=other,OU=Else,DC=corp,DC=test", userPrincipalName: "other@fabrikam.de" });
  const write = (options) => auditOf({ ...Object.fromEntries(users), other }, options);
  const print = async (fragment) => {
    const { page, space } = await open(write, { fragment });
    await page.pdf({ path: space.path("r.pdf") });
    return must("pdftotext", [space.path("r.pdf"), "-"]);
  };
  const [whole, filtered] = [await print(""), await print("#ou=corp.test/Staff")];
  expect(whole).toMatch(/Move off corp.local.*the first 30 of 90/s);
  expect(filtered).toMatch(/Filtered by: corp.test\/Staff.*u89@corp.local/s);
  expect([whole, filtered].map((text) => text.includes("fabrikam.de"))).toEqual([true, false]);
  expect(whole + filtered).not.toMatch(/Save as CSV|What happens to me|Show more/);
});

test("at 100,000 users it is under 15 MB, finds the last of them, and saves every finding", async () => {
  const users = [...generate.users(100_000)];
  const content = Buffer.from([...generate.ldif(users)].join(""));
  const { page, space, report, search, opened, listed, save } = await open((options) =>
    auditText(content, { ...options, verified: generate.VERIFIED.split(",") }),
  );
  expect(statSync(space.path("r.html")).size).toBeLessThan(15_000_000);
  expect((await save()).rows).toHaveLength(report.findings.length);
  await page.getByRole("link", { name: "Move off corp.local" }).click();
  await expect.poll(async () => (await listed()).length).toBe(60);
  await page.getByRole("button", { name: "Show more" }).press("Enter");
  expect(await listed()).toHaveLength(260);
  await search(users.at(-1).sAMAccountName);
  expect(await opened()).toEqual([users.at(-1).displayName]);
});

test("verify's page filters its differences, and hostile names are only text there", async () => {
  const { page, noise } = await open(verified, { waits: false });
  const names = () => page.locator("#findings-table tbody tr:visible b").allTextContents();
  await page.getByLabel("Field", { exact: true }).selectOption("userPrincipalName");
  expect(await names()).toEqual(HOSTILE_NAMES);
  await page.getByLabel("Outcome").selectOption("differs");
  expect(await names()).toEqual(HOSTILE_NAMES.slice(0, 1));
  expect([await page.evaluate("window.owned"), noise]).toEqual([undefined, []]);
});
