import { statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import * as generate from "../../bench/generate.js";
import { audit } from "../../dist/index.js";
import { SAMPLE, workspace } from "../support/cli.ts";
import { auditOf, auditText, INITIAL } from "../support/directory.ts";
import { HOSTILE_NAMES, hostileUsers, must } from "../support/system.ts";
import { cloudUser, synced, verifyInto } from "../support/tenant.ts";

const browser = { current: null };
beforeAll(async () => {
  browser.current = await chromium.launch({ executablePath: (await must("which", ["chromium"])).trim() });
});
afterAll(() => browser.current?.close());

async function open(write) {
  const space = workspace();
  await write({ out: [space.path("r.html")] });
  const page = await browser.current.newPage({ offline: true });
  const noise = [];
  page.on("request", (request) => request.isNavigationRequest() || noise.push(request.url()));
  page.on("console", (message) => noise.push(message.text()));
  page.on("pageerror", (error) => noise.push(error.message));
  await page.goto(pathToFileURL(space.path("r.html")).href);
  return { page, noise, space, names: () => page.locator("#findings-table tbody tr:visible b").allTextContents() };
}

const sample = (options) => audit({ exports: [SAMPLE[0]], domains: SAMPLE[2], ...options });

test("it shows the verdict, actions and charts, and asks the network for nothing", async () => {
  const { page, noise } = await open(sample);
  expect(await page.locator("main").innerText()).toMatch(
    /12\s+people will sign in under another name.*Move off corp.local.*By rule.*By domain.*By OU/s,
  );
  expect(await page.locator(".chart svg:visible").count()).toBeGreaterThan(10);
  expect(noise).toEqual([]);
});

test("findings are searched and filtered by keyboard alone", async () => {
  const { page, names } = await open(sample);
  for (let presses = 0; presses < 10 && (await page.evaluate("document.activeElement.id")) !== "search"; presses++)
    await page.keyboard.press("Tab");
  await page.keyboard.type("FINANCE");
  expect(await names()).toEqual(["Jürgen Müller", "Hana Novak", "Ivan Petrov", "Grace Kim", "Farid Haddad"]);
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowDown");
  expect(await names()).toEqual(["Jürgen Müller", "Hana Novak"]);
  expect(await page.getByRole("status").innerText()).toBe("Showing 2 of 2 matching.");
});

test("hostile display names are only text", async () => {
  const { page, noise, names } = await open((options) => auditOf(hostileUsers(), options));
  expect(await names()).toEqual(HOSTILE_NAMES);
  expect([await page.evaluate("window.owned"), await page.locator("img, body script").count(), noise]).toEqual([
    undefined,
    0,
    [],
  ]);
});

test("it prints without its controls", async () => {
  const { page, space } = await open(sample);
  await page.pdf({ path: space.path("r.pdf") });
  const text = await must("pdftotext", [space.path("r.pdf"), "-"]);
  expect([text.includes("Farid Haddad"), text.includes("Search")]).toEqual([true, false]);
});

test("at 100,000 users it stays small, says that it shows a part, and shows more on request", async () => {
  const content = Buffer.from([...generate.ldif(generate.users(100_000))].join(""));
  const { page, space, names } = await open((options) =>
    auditText(content, { ...options, verified: generate.VERIFIED.split(",") }),
  );
  expect(statSync(space.path("r.html")).size).toBeLessThan(5_000_000);
  expect(await page.locator("p.notice").innerText()).toMatch(/only [\d,]+ of the [\d,]+ findings/);
  expect(await names()).toHaveLength(200);
  await page.getByRole("button", { name: "Show more" }).press("Enter");
  expect(await names()).toHaveLength(600);
});

test("verify's page filters its differences, and hostile names are only text there", async () => {
  const users = Object.entries(hostileUsers());
  const cloud = users.map(([name], i) => [name, cloudUser(i === 0 ? "boss" : `x${i}@${INITIAL}`, [], synced(i + 1))]);
  const { page, noise, names } = await open((options) =>
    verifyInto(Object.fromEntries(users), { users: Object.fromEntries(cloud) }, options),
  );
  await page.getByLabel("Field").selectOption("userPrincipalName");
  expect(await names()).toEqual(HOSTILE_NAMES);
  await page.getByLabel("Outcome").selectOption("differs");
  expect(await names()).toEqual(HOSTILE_NAMES.slice(0, 1));
  expect([await page.evaluate("window.owned"), noise]).toEqual([undefined, []]);
});
