import { textSharer } from "../common/collections.js";
import { FingerprintIndex, itemAt } from "../common/fingerprint-index.js";
import { sameName } from "../common/text.js";
import { followAcrossRuns } from "../directory/identify/across-runs.js";
import type { Identifiers } from "../directory/identify/identifiers.js";
import type { DirectoryObject } from "../directory/object.js";
import { immutableId } from "../directory/object.js";
import type { RunTotals } from "../result/history.js";
import type { Outsider } from "../result/skipped.js";
import type { Engine } from "../result/topology.js";
import type { Earlier } from "./earlier.js";
import { findingsIn, identifiersOf, toEarlier } from "./earlier.js";
import { findParted, followPartners } from "./partners.js";
import type { StateHeader } from "./state-file.js";
import { readState } from "./state-file.js";
import type { StateRecord, StoredFinding } from "./state-record.js";
import { totalsOf } from "./trend.js";

interface Leftover extends Identifiers {
  record: StateRecord;
}

interface Unmatched extends Leftover {
  earlier: Earlier;
}

/** A remembered object that is not in scope tonight. */
export interface Gone extends Unmatched {
  /** Null where the export lacks it altogether. */
  outsider: Outsider | null;
}

/** The remembered run, laid beside tonight's objects. */
export interface LastRun {
  header: StateHeader;
  earlierOf(object: DirectoryObject): Earlier | undefined;
  gone: Gone[];
  /** By id, those that have lost a partner, and whether it is still in the export. */
  parted: ReadonlyMap<string, "exported" | "missing">;
  runs: RunTotals[];
}

export async function loadLastRun(
  file: string,
  header: StateHeader,
  objects: readonly DirectoryObject[],
  outsiders: readonly Outsider[],
  engine: Engine,
): Promise<LastRun> {
  const positions = new FingerprintIndex(objects.length, (position, id) => sameName(objects[position]?.id ?? null, id));
  objects.forEach(({ id }, position) => {
    positions.set(id, position);
  });
  const earlier = new Array<Earlier | undefined>(objects.length);
  const leftovers: Leftover[] = [];
  const uncounted: StoredFinding[] = [];
  const share = textSharer();
  await readState(file, (record) => {
    for (const finding of findingsIn(record)) finding.advice = share(finding.advice);
    if (!header.runs) for (const finding of findingsIn(record)) uncounted.push(finding);
    const position = positions.get(record[0]);
    const object = itemAt(objects, position);
    if (object && !earlier[position]) earlier[position] = toEarlier(record, object);
    else leftovers.push({ ...identifiersOf(record), record });
  });
  const newcomers = () => objects.filter((_, position) => !earlier[position]);
  const follow = ({ record }: Leftover, object: DirectoryObject) => {
    earlier[positions.get(object.id)] = toEarlier(record, object);
  };
  const unmatched = followAcrossRuns(leftovers, newcomers(), follow).map((one) => ({
    ...one,
    earlier: toEarlier(one.record, null),
  }));
  const unanchored = followAnchors(unmatched, newcomers(), follow);
  const gone = engine === "connect" ? followPartners(unanchored, newcomers(), follow) : unanchored;
  if (gone.length > 0) handOver(gone, earlier);
  const outsiderOf = new Map(gone.length > 0 ? outsiders.map((outsider) => [outsider.object, outsider]) : []);
  const outside = new Map<Identifiers, Outsider | undefined>();
  followAcrossRuns(gone, [...outsiderOf.keys()], (before, object) => outside.set(before, outsiderOf.get(object)));
  const earlierOf = ({ id }: DirectoryObject) => earlier[positions.get(id)];
  return {
    header,
    earlierOf,
    parted: findParted(objects, outsiders, earlierOf),
    gone: gone.map((one) => ({ ...one, outsider: outside.get(one) ?? null })),
    runs: header.runs ?? [recount(header, uncounted)],
  };
}

/** A migrated copy that has the old anchor takes the cloud object on. Returns those left of last night's. */
function followAnchors(
  before: readonly Unmatched[],
  now: readonly DirectoryObject[],
  pair: (before: Leftover, now: DirectoryObject) => void,
): readonly Unmatched[] {
  const heirs = new Map(before.length > 0 ? now.toReversed().map((object) => [immutableId(object), object]) : []);
  return before.filter((one) => {
    const { kind, immutableId: anchor } = one.earlier.cloudObject;
    const heir = anchor === null ? undefined : heirs.get(anchor);
    if (heir?.kind !== kind) return true;
    heirs.delete(anchor);
    pair(one, heir);
    return false;
  });
}

/** Where the copy stood beside its source for a while, it was remembered as the loser of a conflict with it. */
function handOver(gone: readonly Unmatched[], staying: readonly (Earlier | undefined)[]): void {
  const sources = new Map(gone.map(({ earlier: { cloudObject } }) => [cloudObject.immutableId, cloudObject]));
  sources.delete(null);
  for (const copy of staying) {
    if (!copy) continue;
    const source = sources.get(copy.cloudObject.immutableId);
    if (source?.upn && sameName(source.upn, copy.cloudObject.wantedUpn)) copy.cloudObject = source;
  }
}

/** A state without totals still has its own run's findings. It does not tell those accepted from those turned off. */
function recount({ date, objects }: StateHeader, findings: readonly StoredFinding[]): RunTotals {
  const shown = findings.filter(({ muted }) => !muted);
  return totalsOf({ date, objects, accepted: findings.length - shown.length, deletions: 0 }, shown);
}
