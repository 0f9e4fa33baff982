import { existsSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { groupBy } from "../common/collections.js";
import type { Outputs } from "../io/outputs.js";
import { fileTime } from "./clock.js";

/**
 * An undo cannot be made again once its changes are applied, nor a plan once somebody has reviewed it. So where a run
 * would change any file of a set, all that are there move to a dated folder. Gives those folders.
 */
export async function keepEarlierFiles(sets: readonly string[][], outputs: Outputs): Promise<string[]> {
  const moving: string[] = [];
  for (const set of sets) {
    const present = set.filter((file) => existsSync(file));
    const changes = await Promise.all(present.map((file) => outputs.wouldChange(file)));
    if (changes.includes(true)) moving.push(...present);
  }
  const folders: string[] = [];
  for (const [parent, files] of groupBy(moving, dirname)) {
    const written = new Date(Math.max(...files.map((file) => statSync(file).mtimeMs)));
    const dated = join(parent, "earlier-fixes", fileTime(written));
    let folder = dated;
    for (let number = 2; existsSync(folder); number++) folder = `${dated}-${number}`;
    for (const file of files) await outputs.moveAside(file, join(folder, basename(file)));
    folders.push(folder);
  }
  return folders;
}
