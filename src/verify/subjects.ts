import { append, NONE } from "../common/collections.js";
import type { DirectoryObject } from "../directory/object.js";
import { predict } from "../predict/predict.js";
import type { Cloud } from "../result/cloud.js";
import { createCloud } from "../result/cloud.js";
import type { Pairing } from "../result/cloud-object.js";
import { pairedObject } from "../result/match.js";
import type { Model } from "../result/model.js";
import type { Prediction } from "../result/prediction.js";
import { wantedMoera } from "../result/prediction.js";
import type { TenantObject } from "../result/tenant-object.js";
import type { Withholding } from "../result/verification.js";
import type { Subject } from "./subject.js";
import { smtpAddresses } from "./subject.js";

/** Predicts each linked object twice. Those that do not synchronise yet have taken nothing from anybody, so they are left out. */
export function* subjectsOf(
  linked: readonly Pairing[],
  quarantines: ReadonlyMap<TenantObject, readonly Withholding[]>,
  model: Model & { cloud: Cloud },
): Generator<Subject> {
  const informed = predict(linked, model).predictions;
  const blind = predictBlind(informed, model);
  const claims = indexClaims([...blind, ...informed].filter(hasConflict));
  for (const [position, prediction] of informed.entries()) {
    const [target, own] = [pairedObject(prediction), blind[position]];
    if (!target || !own) continue;
    const rivalFor = (name: string) => claims.get(name.toLowerCase())?.find((other) => other !== own.object) ?? null;
    yield { blind: own, informed: prediction, target, model, quarantines: quarantines.get(target) ?? NONE, rivalFor };
  }
}

/** A first sync, with the tenant's licences, into the tenant as it would be without these objects. */
function predictBlind(informed: readonly Prediction[], model: Model & { cloud: Cloud }): readonly Prediction[] {
  const own = new Set(informed.map(pairedObject));
  const licensees = informed.filter(
    ({ recipientType }) => recipientType === "licensed" || recipientType === "mailbox-plan",
  );
  return predict(
    informed.map(({ object }) => ({ object, cloudObject: null, match: null })),
    {
      ...model,
      licensed: new Set(licensees.map(({ object }) => object.id)),
      cloud: createCloud({ ...model.cloud, objects: model.cloud.objects.filter((object) => !own.has(object)) }),
    },
  ).predictions;
}

function hasConflict({ assumptions, discarded }: Prediction): boolean {
  return assumptions.includes("sync-order") || discarded.some(({ reason }) => reason === "duplicate");
}

function indexClaims(predictions: readonly Prediction[]): Map<string, DirectoryObject[]> {
  const claims = new Map<string, DirectoryObject[]>();
  for (const prediction of predictions) {
    const names = [prediction.wantedUpn, wantedMoera(prediction), ...smtpAddresses(prediction.onPremisesAddresses)];
    for (const name of names) if (name !== null) append(claims, name.toLowerCase(), prediction.object);
  }
  return claims;
}
