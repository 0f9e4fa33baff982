import { statSync } from "node:fs";
import { errorCode, PreflightError } from "../../common/error.js";
import { openInput } from "../input/bytes.js";
import { unpack } from "../input/unpack.js";
import type { Zip } from "../input/zip.js";

/** A glance, not a reading: a report of a million users may stand under the name. */
export async function holdsPlan(file: string): Promise<boolean> {
  try {
    if (!/\.(?:xlsx|csv)$/i.test(file) || !statSync(file, { throwIfNoEntry: false })?.isFile()) return false;
    const verdict = /\.xlsx$/i.test(file)
      ? await (await import("../input/zip.js")).Zip.glance(file, hasPlanSheet)
      : null;
    if (verdict !== null) return verdict;
    for await (const content of unpack(openInput(file), file)) {
      if ("zip" in content) return await hasPlanSheet(content.zip);
      for await (const chunk of content.chunks) {
        const head = chunk.toString("latin1", 0, 2048).replaceAll("\0", "");
        return head.includes("oldValue") && head.includes("newValue");
      }
    }
  } catch (error) {
    // What cannot be read is for the writing to complain of.
    if (!(error instanceof PreflightError) && errorCode(error) === undefined) throw error;
  }
  return false;
}

async function hasPlanSheet(zip: Zip): Promise<boolean> {
  const { XlsxPackage } = await import("../table/xlsx-package.js");
  const { listSheets } = await import("../table/xlsx-rows.js");
  const names = (await listSheets(new XlsxPackage(zip))).map(({ name }) => name);
  return names.some((name) => /^plan$/i.test(name)) && !names.includes("Findings");
}
