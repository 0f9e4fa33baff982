import { getHeapStatistics } from "node:v8";
import type { Place } from "../../common/error.js";
import { PreflightError } from "../../common/error.js";
import { formatNumber } from "../../common/text.js";

const MIB = 1024 * 1024;
/** Node lets a thread whose heap is full go this far beyond it, so that it can be stopped. */
const GRACE = 16 * MIB;

/** Call it before a step that takes much memory at once. V8 cannot stop such a step, and ends the process instead. */
export function checkHeapRoom(bytes: number, place: Place): void {
  if (bytes < GRACE) return;
  const { heap_size_limit: limit, used_heap_size: used } = getHeapStatistics();
  if (used + bytes <= limit) return;
  const enough = Math.max(4096, 2 ** Math.ceil(Math.log2(((used + bytes) * 1.5) / MIB)));
  const setting = `--max-old-space-size=${enough}`;
  const command = process.platform === "win32" ? `$env:NODE_OPTIONS="${setting}"` : `export NODE_OPTIONS=${setting}`;
  throw new PreflightError(
    `it is too large for Node's heap of about ${formatNumber(Math.round(limit / MIB))} MB. If it is the right file, allow more memory with ${command} and run again.`,
    place,
  );
}
