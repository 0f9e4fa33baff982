import fc from "fast-check";

// SEED and RUNS widen the search; the usual run is always the same.
const numRuns = Number(process.env.RUNS ?? 120);
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20_260), numRuns });

/** For a property whose every run writes files. */
export const FEW_RUNS = { numRuns: Math.ceil(numRuns / 5) };
