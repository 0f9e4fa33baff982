import { check, worstFirst } from "../check/check.js";
import { compilePolicy } from "../check/policy.js";
import { groupBy } from "../common/collections.js";
import type { DirectoryObject } from "../directory/object.js";
import type { CheckedDirectory } from "../fix/proof/working-copy.js";
import { compareRuns } from "../history/compare.js";
import type { LastRun } from "../history/last-run.js";
import { checkNotShrunk, cloudAfter, loadLastRun } from "../history/last-run.js";
import type { StateHeader } from "../history/state-file.js";
import { predict } from "../predict/predict.js";
import type { InputWarning } from "../result/input-warning.js";
import type { Result } from "../result/result.js";
import { selectScope } from "../scope/scope.js";
import { scopeWarnings } from "../scope/scope-warnings.js";
import type { ResolvedSettings } from "../settings/resolve.js";
import type { Host, Settings } from "../settings/settings.js";
import { loadDirectory } from "./load-directory.js";

export interface Stages {
  result: Result;
  checked: CheckedDirectory;
  lastRun: LastRun | null;
  /** Out of scope ones too. */
  objects: DirectoryObject[];
}

/** Read, scope, predict and check: all of an audit but its reports. It writes nothing. */
export async function runStages(
  settings: Settings,
  resolved: ResolvedSettings,
  header: StateHeader | null,
  host: Host,
): Promise<Stages> {
  const { state, synced, allowShrink } = settings;
  let read = 0;
  const onBytes = (bytes: number) => {
    read += bytes;
    host.progress?.("Reading", resolved.exportBytes && read / resolved.exportBytes);
  };
  const { objects, otherObjects, exports, warnings } = await loadDirectory(settings.exports, {
    ...resolved.reading,
    onBytes,
  });
  host.progress?.("Predicting");
  const scope = selectScope(objects, resolved.ous);
  const lastRun = state && header ? await loadLastRun(state, header, scope.objects) : null;
  if (state && lastRun && !allowShrink) checkNotShrunk(lastRun, state);
  const model =
    lastRun && synced ? { ...resolved.model, cloud: cloudAfter(lastRun, resolved.model.tenant) } : resolved.model;
  const predictions = predict(scope.objects, model);

  host.progress?.("Checking");
  const applyPolicy = compilePolicy(settings);
  const findings = worstFirst(applyPolicy(check(predictions, model)));
  const findingsOf = groupBy(findings, ({ prediction }) => prediction);
  const date = localDate(new Date());
  const history =
    state === undefined
      ? null
      : {
          ...compareRuns(predictions, findingsOf, lastRun, date, settings),
          since: lastRun?.header.date ?? null,
          firstIdOf: (object: DirectoryObject) => lastRun?.earlierOf(object)?.firstId ?? object.id,
        };
  const result: Result = {
    date,
    model,
    licenceList: resolved.licenceList,
    ous: resolved.ous,
    exports,
    warnings: [
      ...resolved.warnings,
      ...warnings,
      ...scopeWarnings(objects, scope, resolved),
      ...stateWarnings(settings, lastRun),
    ],
    predictions,
    skipped: scope.skipped,
    groupsWithoutMail: scope.groupsWithoutMail,
    otherObjects,
    findings: findings.filter(({ muted }) => muted === null),
    accepted: findings.filter(({ muted }) => muted !== null && muted !== "off"),
    findingsOf,
    history,
  };
  const outsiders = leftOut(objects, scope.objects);
  return { result, checked: { model, predictions, findingsOf, outsiders, applyPolicy }, lastRun, objects };
}

export function localDate(time: Date): string {
  return localTime(time).slice(0, 10);
}

export function localTime(time: Date): string {
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString();
}

/** Both lists are in the order of the input. */
function leftOut(all: DirectoryObject[], inScope: DirectoryObject[]): DirectoryObject[] {
  let next = 0;
  return all.filter((object) => {
    if (object !== inScope[next]) return true;
    next++;
    return false;
  });
}

function stateWarnings({ state, synced }: Settings, lastRun: LastRun | null): InputWarning[] {
  if (!synced || lastRun) return [];
  const message = `${state}: there is no state yet, so this run is predicted as a first sync in spite of --synced. Values that the cloud holds from earlier syncs may differ.`;
  return [{ code: "no-state-yet", message }];
}
