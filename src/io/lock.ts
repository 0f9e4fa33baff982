import { writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileError, PreflightError } from "../common/error.js";
import { removeQuietly, scratchName, sweep } from "./scratch-files.js";

const ATTEMPTS = 5;

/**
 * Takes the lock on a state file, and returns the path of the file that holds it.
 *
 * Each run writes a lock file of its own and then looks for others. Unlike one shared file, this needs no step in
 * which a dead run's lock is taken over, which two runs could both think they had won.
 */
export async function lockState(target: string, shownAs: string): Promise<string> {
  const folder = dirname(target);
  const name = scratchName(basename(target), "lock");
  const ownerless = (lock: string) => lock.replace(/\.[^.]+\.lock$/, "").toLowerCase();
  for (let attempt = 1; ; attempt++) {
    let rival: string | undefined;
    try {
      writeFileSync(join(folder, name), "", { flag: "wx", mode: 0o600 });
      rival = sweep(folder).find((other) => other !== name && ownerless(other) === ownerless(name));
    } catch (error) {
      removeQuietly(join(folder, name));
      throw fileError(error, "write", shownAs);
    }
    if (rival === undefined) return join(folder, name);
    removeQuietly(join(folder, name));
    if (attempt === ATTEMPTS) {
      throw new PreflightError(
        `another run is using this state, and holds the lock ${rival}. Wait for it to finish, then run again.`,
        { file: shownAs },
      );
    }
    // Two runs that start together each see the other, so each stands back for a different time.
    await setTimeout(Math.random() * 15);
  }
}
