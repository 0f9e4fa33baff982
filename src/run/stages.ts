import { check } from "../check/check.js";
import type { CheckedDirectory } from "../check/checked-directory.js";
import { compilePolicy } from "../check/policy.js";
import { groupBy, mapLazily } from "../common/collections.js";
import type { DirectoryObject } from "../directory/object.js";
import { sourceAnchor } from "../directory/object.js";
import { kindsAmong, withRememberedDeletions } from "../history/departures.js";
import {
  checkAttributesKept,
  checkNotShrunk,
  checkNotThinner,
  checkSameTenant,
  checkTenantNotShrunk,
  countHolders,
} from "../history/guards.js";
import type { LastRun } from "../history/last-run.js";
import { loadLastRun } from "../history/last-run.js";
import { syncAfter } from "../history/later-sync.js";
import type { StateHeader } from "../history/state-file.js";
import { readStateHeader } from "../history/state-file.js";
import { joinForests } from "../join/join.js";
import { joinWarnings } from "../join/join-warnings.js";
import { claimsOf, findDeletions } from "../match/deletions.js";
import { matchObjects } from "../match/match.js";
import { predict } from "../predict/predict.js";
import type { Cloud } from "../result/cloud.js";
import type { Deletion } from "../result/deletion.js";
import { worstFirst } from "../result/finding.js";
import type { InputWarning } from "../result/input-warning.js";
import type { Model } from "../result/model.js";
import { cloudSyncLimits } from "../scope/cloud-sync-limits.js";
import type { Scope } from "../scope/scope.js";
import { outsidersOf, selectScope, unpredicted } from "../scope/scope.js";
import { scopeWarnings } from "../scope/scope-warnings.js";
import { Binder } from "../settings/bind.js";
import { bindTopology } from "../settings/bind-topology.js";
import type { ResolvedSettings } from "../settings/resolve.js";
import type { Settings } from "../settings/settings.js";
import type { Host } from "./host.js";
import type { LoadedDirectory } from "./load-directory.js";
import { loadDirectory } from "./load-directory.js";
import { changedEngine, leavingGroups, liveWarnings, missingKinds, stateWarnings } from "./state-warnings.js";

/** What the stages from reading to checking give. */
export interface Stages {
  directory: LoadedDirectory;
  scope: Scope;
  lastRun: LastRun | null;
  /** The run predicts an update: --synced says so, or the state does. */
  synced: boolean;
  checked: CheckedDirectory;
  /** Worst first. */
  deletions: Deletion[];
  /** It holds the warnings about the names that the settings give. */
  binder: Binder;
  /** Those about the state. */
  warnings: InputWarning[];
  /** How many objects have each attribute that an option asks for. */
  holders: ReadonlyMap<string, number>;
}

/** The remembered run's header, once it is known to be this tenant's. */
export async function openState({ state }: Settings, { model }: ResolvedSettings): Promise<StateHeader | null> {
  const header = state === undefined ? null : await readStateHeader(state);
  if (header && state) checkSameTenant(header, model.tenant, state);
  return header;
}

/** Read, assemble, scope and join. The model is that of a first sync. */
export async function runToScope(resolved: ResolvedSettings, host: Host) {
  let read = 0;
  const onBytes = (bytes: number) => {
    read += bytes;
    host.progress?.("Reading", resolved.exportBytes && read / resolved.exportBytes);
  };
  const directory = await loadDirectory(resolved.exports, { ...resolved.reading, onBytes }, resolved.extras);

  host.progress?.("Predicting");
  const binder = new Binder(directory.objects);
  const { topology, licensees } = bindTopology(directory, resolved, binder);
  const { scope, joins } = joinForests(directory.objects, selectScope(directory.objects, topology), topology);
  const licensed = binder.licensed(resolved, licensees, scope.objects);
  const model: Model = { ...resolved.model, topology, joins, licensed, laterSync: null };
  return { directory, binder, scope, model };
}

export function warnOfScope(scope: Scope, { setup, topology, joins }: Model): InputWarning[] {
  return [
    ...scopeWarnings(scope, joins, topology),
    ...joinWarnings(scope, joins, topology),
    ...cloudSyncLimits(scope, setup),
  ];
}

/** Read, assemble, scope, join, match, predict and check: all of an audit but its reports. It writes nothing. */
export async function runStages(
  settings: Settings,
  resolved: ResolvedSettings,
  header: StateHeader | null,
  host: Host,
): Promise<Stages> {
  const { state, allowShrink = false, dryRun = false, synced = header?.live ?? false } = settings;
  const { directory, binder, scope, model: firstSync } = await runToScope(resolved, host);
  const { objects } = scope;
  const outsiders = unpredicted(scope);
  const lastRun =
    state && header ? await loadLastRun(state, header, objects, outsiders, firstSync.topology.engine) : null;
  const holders = countHolders(directory.objects, resolved.extras.attributes);
  if (state && lastRun && !allowShrink) {
    checkAttributesKept(lastRun.header, resolved.extras.attributes, holders, state);
    checkNotShrunk(lastRun, objects, { file: state, synced, dryRun });
    checkTenantNotShrunk(lastRun.header, resolved.model.cloud, state);
    checkNotThinner(lastRun, objects, resolved.model.signIn, state);
  }
  const lastSync = synced ? lastRun : null;
  const model = { ...firstSync, laterSync: lastSync && syncAfter(lastSync, objects, firstSync, allowShrink) };
  const matched = model.cloud && matchTenant(scope, model.cloud, model, directory.anchorColumn);
  const remembered = (object: DirectoryObject) => ({
    object,
    cloudObject: lastSync?.earlierOf(object)?.cloudObject ?? null,
    match: null,
  });
  const predicted = predict(matched?.pairings ?? mapLazily(objects, remembered), model);
  const shown = matched?.deletions ?? [];
  const deletions = lastSync ? withRememberedDeletions(shown, lastSync, { objects, outsiders }, model.cloud) : shown;

  host.progress?.("Checking");
  const policy = compilePolicy(binder.accepted(settings.accepted ?? []), settings.rules);
  const findings = worstFirst(check(predicted, model, policy));
  const findingsOf = groupBy(findings, ({ prediction }) => prediction);
  const checked = {
    model,
    matching: matched?.context ?? null,
    policy,
    ...predicted,
    findings,
    findingsOf,
    outsiders: outsidersOf(scope).concat(directory.leftOut),
  };
  const warnings = [
    ...(model.cloud ? [] : stateWarnings(settings, lastRun)),
    ...liveWarnings(settings, lastRun),
    ...(lastSync ? missingKinds(settings, lastSync, kindsAmong(objects, outsiders)) : []),
    ...(lastSync ? changedEngine(settings, lastSync, model.topology.engine) : []),
    ...(lastSync && !model.cloud ? leavingGroups(settings, lastSync, scope) : []),
  ];
  return {
    directory,
    scope,
    lastRun,
    synced,
    checked,
    deletions: worstFirst(deletions),
    binder,
    warnings,
    holders,
  };
}

export function matchTenant(scope: Scope, cloud: Cloud, { tenant, signIn }: Model, anchorColumn: boolean) {
  const outsiders = unpredicted(scope);
  const context = { cloud, tenant, signIn, anchorColumn, claimedOutside: new Set(claimsOf(outsiders, cloud).keys()) };
  const pairings = matchObjects(scope.objects, context);
  const deletions = findDeletions(pairings, outsiders, context);
  const lacksGuids = scope.objects.some((object) => object.kind === "user" && sourceAnchor(object) === null);
  const hasUnfoundUsers = deletions.some(
    ({ target, object }) => object === null && target.kind === "user" && (lacksGuids || target.immutableId === null),
  );
  return { context: { ...context, hasUnfoundUsers }, pairings, deletions };
}
