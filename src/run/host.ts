import type { OutputHost } from "../io/outputs.js";

/** How a run reaches whoever started it. */
export interface Host extends OutputHost {
  /** `share` is from 0 to 1, where it is known. */
  progress?(stage: string, share?: number): void;
}
