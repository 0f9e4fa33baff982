import { setFlagsFromString } from "node:v8";

/** V8 complains on standard error of a flag that it does not know, so a later one than Node 26's is left as it is. */
const LATEST_KNOWN = 14;

const FLAGS = [
  // Nearly all that an audit keeps, it keeps to the end, so the first full collections would find nothing to free.
  "--initial-old-space-size=200",
  // By default a large heap may grow to four times what is in use. Collecting is done on the other core.
  "--heap-growing-percent=12",
  // V8 has many layouts for text. Where a function meets more than four, it looks up `length` anew for each character.
  "--max-valid-polymorphic-map-count=12",
  // An audit runs hundreds of small functions for seconds each. To inline them deeply takes longer than it saves.
  "--max-inlined-bytecode-size=60",
  "--max-inlined-bytecode-size-cumulative=120",
  "--max-inlined-bytecode-size-absolute=300",
];

/** As in Node 20. Node 24 gives young objects more, which saves an audit no time. */
export const THREAD_LIMITS = { maxYoungGenerationSizeMb: 48 };

/** For the threads that start after it. The library leaves its caller's process alone. */
export function tuneV8(): void {
  if (Number.parseInt(process.versions.v8, 10) > LATEST_KNOWN) return;
  for (const flag of FLAGS) setFlagsFromString(flag);
}
