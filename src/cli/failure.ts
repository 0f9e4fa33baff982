import { getHeapStatistics } from "node:v8";
import { errorCode, fileError, PreflightError } from "../common/error.js";
import { formatNumber, printable } from "../common/text.js";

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
  const setting = `--max-old-space-size=${Math.max(4096, 2 ** Math.ceil(Math.log2(limit * 1.5)))}`;
  const command = process.platform === "win32" ? `$env:NODE_OPTIONS="${setting}"` : `export NODE_OPTIONS=${setting}`;
  return `The directory is too large for Node's heap of about ${formatNumber(limit)} MB; no file was changed. Allow more memory with ${command} and run again.`;
}
