import { count } from "../../../common/text.js";
import { lacksAddresses } from "../../../directory/object.js";
import { BLOCKS, hasFailed, MATCH_TYPES } from "../../../result/match.js";
import type { Model } from "../../../result/model.js";
import type { Prediction } from "../../../result/prediction.js";
import { hasRandomDigits } from "../../../result/prediction.js";
import { cloudLabel } from "../../../result/tenant-object.js";
import { isSettled, sendsDifferently, signsInDifferently } from "../../summary/changes.js";
import { lossesOf } from "../../summary/effects.js";

export const changesSignIn = (one: Prediction) => signsInDifferently(one) && !isSettled(one, "upn");
export const changesSender = (one: Prediction) => sendsDifferently(one) && !isSettled(one, "mail");

/** The answer to "what happens to me?", in a few sentences. */
export function describeOutcome(prediction: Prediction, { tenant }: Model): string {
  if (hasFailed(prediction)) return MATCH_TYPES.failed;
  const { object, upn, mail, signInUnknown, assumptions } = prediction;
  const value = (what: string, after: string | null, changes: boolean) =>
    after === null
      ? changes && `It will have no ${what}.`
      : `The ${what} ${changes ? "changes to" : "will be"} ${after}.`;
  const losses = lossesOf(prediction, tenant);
  const lost = losses.filter((kind) => kind === "live" || kind === "shared" || kind === "yielded").length;
  return [
    signInUnknown
      ? "The export does not show the sign-in name."
      : value("sign-in name", upn, changesSignIn(prediction)),
    lacksAddresses(object)
      ? "The export does not show the addresses."
      : value("primary address", mail, changesSender(prediction)),
    lost > 0 && `It loses ${count(lost, "address", "addresses")} that can receive mail.`,
    hasRandomDigits(prediction) && "#### stands for four random digits.",
    assumptions.length > 0 && "Part of this is assumed.",
  ]
    .filter(Boolean)
    .join(" ");
}

export function describeMatch({ match }: Prediction): string | null {
  if (!match) return null;
  const { type, target, blockedBy } = match;
  if (!target) return MATCH_TYPES[type];
  return `${cloudLabel(target)}. ${blockedBy ? `The match is blocked. ${BLOCKS[blockedBy]} ` : ""}${MATCH_TYPES[type]}`;
}
