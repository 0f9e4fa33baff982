import { getHeapStatistics } from "node:v8";
import { errorCode, fileError, PreflightError } from "../common/error.js";
import { formatNumber, printable } from "../common/text.js";
import { heapSetting } from "../read/input/heap-setting.js";

/** Never a stack trace, unless it is asked for. */
export function describeFailure(error: unknown): string {
  if (errorCode(error) === "ERR_WORKER_OUT_OF_MEMORY") return `error: ${outOfMemory()}\n`;
  const known = fileError(error, "write", "standard output");
  if (known instanceof PreflightError)
    return `error: ${PreflightError.linesOf(known).map(printable).join("\n       ")}\n`;
  const detail = error instanceof Error ? error : new Error(String(error));
  if (process.env.ENTRA_PREFLIGHT_DEBUG) return `${detail.stack}\n`;
  return `error: entra-preflight has a fault of its own: ${printable(detail.message)}. Please report it; set ENTRA_PREFLIGHT_DEBUG=1 to see where.\n`;
}

function outOfMemory(): string {
  const limit = Math.round(getHeapStatistics().heap_size_limit / 2 ** 20);
  return `The directory is too large for Node's heap of about ${formatNumber(limit)} MB; no file was changed. Allow more memory with ${heapSetting(limit * 2 ** 20)} and run again.`;
}
