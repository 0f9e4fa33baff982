import type { LastRun } from "../history/last-run.js";
import type { InputWarning } from "../result/input-warning.js";
import type { Settings } from "../settings/settings.js";

/** For a run without a tenant export. */
export function stateWarnings({ state, synced }: Settings, lastRun: LastRun | null): InputWarning[] {
  if (lastRun?.header.cloudObjects !== undefined) {
    const message = `${state}: the last run had --tenant, and this one has not. Its findings on the tenant will look resolved, and are not.`;
    return [{ code: "tenant-incomplete", message }];
  }
  if (!synced || lastRun) return [];
  const message = `${state}: there is no state yet, so this run is predicted as a first sync in spite of --synced. Values that the cloud holds from earlier syncs may differ.`;
  return [{ code: "no-state-yet", message }];
}

export function liveWarnings({ state, synced, dryRun }: Settings, lastRun: LastRun | null): InputWarning[] {
  if (!lastRun?.header.live || synced || (synced === false && dryRun)) return [];
  const message =
    synced === undefined
      ? "the state is of a live sync and stays so, so this run is predicted as with --synced. Pass that to confirm it, or --no-synced --dry-run to see a first sync."
      : "the state was of a live sync. With --no-synced it now holds a first sync's values in place of those that it knew the cloud to hold, and deletions are not reported.";
  return [{ code: "live-state", message: `${state}: ${message}` }];
}
