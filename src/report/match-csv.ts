import { isEnabled, nameOf } from "../directory/object.js";
import { confidenceOf } from "../result/finding.js";
import { hasFailed } from "../result/match.js";
import type { Prediction } from "../result/prediction.js";
import { cloudAddresses } from "../result/prediction.js";
import type { Result } from "../result/result.js";
import { csvText, join } from "./csv-text.js";
import { describeDeletion } from "./summary/deletions.js";
import type { MatchRow } from "./summary/matches.js";
import { changesTo, ifAddressesKnown, listMatches, lostFrom } from "./summary/matches.js";

export function matchesCsv(result: Result): Iterable<string> {
  const own =
    (read: (prediction: Prediction) => string | boolean | null) =>
    ({ prediction }: MatchRow) =>
      prediction && read(prediction);
  return csvText<MatchRow>(
    {
      type: ({ prediction }) => prediction?.match?.type ?? "cloud-only",
      blockedBy: own(({ match }) => match?.blockedBy ?? null),
      kind: ({ target, prediction }) => prediction?.object.kind ?? target.kind,
      name: own(({ object }) => nameOf(object)),
      sAMAccountName: own(({ object }) => object.sAMAccountName),
      cloudName: ({ target }) => target.name,
      changes: own((prediction) => join(changesTo(prediction))),
      userPrincipalNameBefore: ({ target }) => target.upn,
      userPrincipalNameAfter: own(({ upn }) => upn),
      mailBefore: ({ target }) => target.mail,
      mailAfter: own(({ mail }) => mail),
      proxyAddressesBefore: ({ target }) => join(ifAddressesKnown(target, target.proxyAddresses)),
      proxyAddressesAfter: own((prediction) => join(cloudAddresses(prediction))),
      addressesLost: ({ target, prediction }) => prediction && join(lostFrom(target, prediction)),
      enabledBefore: ({ target }) => target.enabled,
      enabledAfter: own((prediction) => (hasFailed(prediction) ? null : isEnabled(prediction.object))),
      cloudId: ({ target }) => target.id,
      dn: own(({ object }) => object.dn),
      object: own(({ object }) => object.id),
    },
    listMatches(result),
  );
}

export function deletionsCsv({ deletions }: Result): Iterable<string> {
  return csvText(
    {
      severity: ({ severity }) => severity,
      reason: ({ reason }) => reason,
      kind: ({ target }) => target.kind,
      name: ({ target }) => target.name,
      userPrincipalName: ({ target }) => target.upn,
      mail: ({ target }) => target.mail,
      message: describeDeletion,
      confidence: confidenceOf,
      status: ({ status }) => status,
      cloudId: ({ cloudId }) => cloudId,
      dn: ({ dn }) => dn,
    },
    deletions,
  );
}
