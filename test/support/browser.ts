import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { parse } from "csv-parse/sync";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import { audit } from "../../dist/index.js";
import { fixture, SAMPLE, workspace } from "./cli.ts";
import { must } from "./system.ts";

export const sample = (options) => audit({ exports: [SAMPLE[0]], domains: SAMPLE[2], ...options });
export const sampleWithTenant = (options) =>
  audit({ exports: [SAMPLE[0]], tenant: [fixture("sample", "tenant.json")], ...options });

/** Starts Chromium for a file's tests. Gives a function that has a page written, and opens it. */
export function useBrowser() {
  let browser = null;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: (await must("which", ["chromium"])).trim() });
  });
  afterAll(() => browser?.close());
  return async (write, { fragment = "", waits = true, ...context } = {}) => {
    const space = workspace();
    const report = await write({ out: [space.path("r.html")] }, space);
    const page = await browser.newPage({ offline: true, ...context });
    onTestFinished(() => page.close());
    const noise = [];
    page.on("request", (request) => request.isNavigationRequest() || noise.push(request.url()));
    page.on("console", (message) => noise.push(message.text()));
    page.on("pageerror", (error) => noise.push(error.message));
    await page.goto(pathToFileURL(space.path("r.html")).href + fragment);
    if (waits) await page.waitForSelector("html.ready");
    return {
      page,
      noise,
      space,
      report,
      search: (text) => page.getByRole("searchbox").fill(text),
      hits: () => page.locator(".hit > summary b").allTextContents(),
      opened: () => page.locator(".hit[open] > summary b").allTextContents(),
      listed: () => page.locator(".party > .who b").allTextContents(),
      async save() {
        const [download] = await Promise.all([
          page.waitForEvent("download"),
          page.getByRole("button", { name: "Save as CSV" }).click(),
        ]);
        const bytes = readFileSync(await download.path());
        return { name: download.suggestedFilename(), bytes, rows: parse(bytes, { bom: true, columns: true }) };
      },
    };
  };
}
