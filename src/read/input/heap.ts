import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import type { Place } from "../../common/error.js";
import { PreflightError } from "../../common/error.js";
import { formatNumber } from "../../common/text.js";
import { heapSetting } from "./heap-setting.js";

const MIB = 1024 * 1024;
/** Node lets a thread whose heap is full go this far beyond it, so that it can be stopped. */
const GRACE = 16 * MIB;

/** Call it before a step that takes much memory at once. V8 cannot stop such a step, and ends the process instead. */
export function checkHeapRoom(bytes: number, place: Place): void {
  if (bytes < GRACE || fits(bytes)) return;
  collectGarbage();
  if (fits(bytes)) return;
  const { heap_size_limit: limit, used_heap_size: used } = getHeapStatistics();
  throw new PreflightError(
    `it is too large for Node's heap of about ${formatNumber(Math.round(limit / MIB))} MB. If it is the right file, allow more memory with ${heapSetting(used + bytes)} and run again.`,
    place,
  );
}

function fits(bytes: number): boolean {
  const { heap_size_limit: limit, used_heap_size: used } = getHeapStatistics();
  return used + bytes <= Math.min(limit, statedLimit() + 2 * GRACE);
}

/** What is in use includes garbage, for which nothing may be refused. Only a new context is given the collector. */
function collectGarbage(): void {
  setFlagsFromString("--expose-gc");
  runInNewContext("globalThis.gc?.()");
  if (!("gc" in globalThis)) setFlagsFromString("--no-expose-gc");
}

/** V8's own figure includes the space for young objects, which in later versions is larger than a small heap. */
function statedLimit(): number {
  const flags = `${process.env.NODE_OPTIONS} ${process.execArgv.join(" ")}`;
  const megabytes = [...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1];
  return Number(megabytes) * MIB || Number.POSITIVE_INFINITY;
}
