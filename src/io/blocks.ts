import { setImmediate } from "node:timers/promises";

export const BLOCK = 1024 * 1024;
const RUN = 16 * 1024;

/**
 * Gathers small pieces of text into large blocks of UTF-8.
 *
 * Compressing and writing happen on another core, but each step needs this thread to start it. Large blocks, and a
 * pause after each, keep both cores busy.
 */
export async function* inBlocks(pieces: Iterable<string>): AsyncGenerator<Buffer> {
  // A small file never needs a whole block.
  let block = Buffer.allocUnsafe(4 * RUN);
  let used = 0;
  for (const run of inRuns(pieces)) {
    if (used + run.length * 3 > block.length) {
      if (used > 0) yield block.subarray(0, used);
      await setImmediate();
      block = Buffer.allocUnsafe(Math.max(BLOCK, run.length * 3));
      used = 0;
    }
    used += block.write(run, used);
  }
  if (used > 0) yield block.subarray(0, used);
}

function* inRuns(pieces: Iterable<string>): Generator<string> {
  let run = "";
  for (const piece of pieces) {
    run += piece;
    if (run.length < RUN) continue;
    yield run;
    run = "";
  }
  yield run;
}
