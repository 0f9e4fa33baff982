// How a report's page behaves in Chromium, which must be on the path.
import { spawnSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

/** From one letter, which nearly everybody matches, to one person and to nobody. */
const QUERIES = ["a", "ann", "ann al", "contoso.de", "99999@", "nobody at all", ""];

/** In seconds: from opening the file until it can be searched, and the slowest search until it is painted. */
async function visit(browser, file) {
  const page = await browser.newPage();
  const started = performance.now();
  await page.goto(pathToFileURL(file).href, { timeout: 0 });
  await page.waitForSelector("html.ready", { timeout: 0 });
  const ready = (performance.now() - started) / 1000;
  let search = 0;
  for (const query of QUERIES) {
    const taken = await page.evaluate(async (text) => {
      const [box, before] = [document.getElementById("search"), performance.now()];
      box.value = text;
      box.dispatchEvent(new Event("input"));
      await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      return performance.now() - before;
    }, query);
    search = Math.max(search, taken / 1000);
  }
  await page.close();
  return { ready, search };
}

export async function measurePage(file, rounds) {
  const executablePath = spawnSync("which", ["chromium"], { encoding: "utf8" }).stdout.trim();
  const browser = await chromium.launch({ executablePath });
  const visits = [];
  for (let round = 0; round < rounds; round++) visits.push(await visit(browser, file));
  await browser.close();
  const median = (name) => visits.map((one) => one[name]).sort((a, b) => a - b)[rounds >> 1];
  return { ready: median("ready"), search: median("search") };
}
