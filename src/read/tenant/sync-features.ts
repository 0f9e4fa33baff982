import type { SyncFeatures } from "../../result/cloud.js";
import { headerKey } from "../table/columns.js";
import type { Json } from "./cloud-values.js";
import { isJson, member, readBoolean, readText } from "./cloud-values.js";

/** Graph's names without their last word, which Get-EntraDirSyncFeature leaves out; and MSOnline's. */
const FLAGS = new Map<string, Exclude<keyof SyncFeatures, "deletionThreshold">>([
  ["softmatchonupn", "softMatchOnUpn"],
  ["enablesoftmatchonupn", "softMatchOnUpn"],
  ["blocksoftmatch", "blockSoftMatch"],
  ["blockcloudobjecttakeoverthroughhardmatch", "blockHardMatch"],
  ["allowonpremupdateofonpremisesobjectidentifier", "allowNewObjectIdentifier"],
  ["synchronizeupnformanagedusers", "synchronizeUpn"],
]);

/** From Graph's onPremisesSynchronization, or from one row of Get-EntraDirSyncFeature. */
export function readFeatures(item: Json): Partial<SyncFeatures> & { deletionShare?: number } {
  const row = readText(member(item, "DirSyncFeature"));
  const flags = row === null ? opened(member(item, "features")) : { [row]: member(item, "Enabled") };
  const features = Object.entries(flags).flatMap(([name, value]) => {
    const feature = FLAGS.get(headerKey(name).replace(/enabled$/, ""));
    const flag = feature && readBoolean(value);
    return typeof flag === "boolean" ? [[feature, flag]] : [];
  });
  const prevention = opened(member(opened(member(item, "configuration")), "accidentalDeletionPrevention"));
  return { ...Object.fromEntries(features), ...readThreshold(prevention) };
}

function readThreshold(prevention: Json) {
  const type = readText(member(prevention, "synchronizationPreventionType"))?.toLowerCase();
  const threshold = Number(readText(member(prevention, "alertThreshold")) ?? Number.NaN);
  if (type === "disabled") return { deletionThreshold: Number.POSITIVE_INFINITY };
  if (!(threshold >= 0)) return {};
  return type === "enabledforpercentage" ? { deletionShare: threshold / 100 } : { deletionThreshold: threshold };
}

/** An object that was flattened to text throws. */
function opened(value: unknown): Json {
  if (!isJson(value)) readText(value);
  return isJson(value) ? value : {};
}
