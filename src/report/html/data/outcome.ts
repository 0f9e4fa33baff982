import { count, sameName } from "../../../common/text.js";
import { lacksAddresses } from "../../../directory/object.js";
import { cloudPartyOf } from "../../../result/cause.js";
import { BLOCKS, hasFailed, MATCH_TYPES, takenOver } from "../../../result/match.js";
import type { Prediction } from "../../../result/prediction.js";
import { hasRandomDigits, isAsLastRun, onPremisesPrimary } from "../../../result/prediction.js";
import type { Result } from "../../../result/result.js";
import { cloudLabel } from "../../../result/tenant-object.js";
import { sendsDifferently, signsInDifferently } from "../../summary/changes.js";
import { lossesOf } from "../../summary/effects.js";
import { changesTo, sharesSip } from "../../summary/matches.js";

export const changesSignIn = (one: Prediction) => signsInDifferently(one) && !isAsLastRun(one, "upn");
export const changesSender = (one: Prediction) => sendsDifferently(one) && !isAsLastRun(one, "mail");

const BLOCKED = "The sync makes a second one beside it, or reports an error.";

/** The answer to "what happens to me?", in a few sentences. */
export function describeOutcome(prediction: Prediction, result: Result): string {
  const { match, assumptions } = prediction;
  const findings = result.findingsOf.get(prediction) ?? [];
  const cloud = match?.target && `The cloud's ${cloudLabel(match.target)} stays as it is, as the match is blocked.`;
  if (hasFailed(prediction)) return `${MATCH_TYPES.failed}${cloud ? ` ${cloud}` : ""}`;
  if (match?.blockedBy) return `${cloud} ${BLOCKED}`;
  const missed = findings.find(({ rule, muted }) => rule.id === "match-missed" && !muted);
  const lookAlike = missed && cloudPartyOf(missed);
  return [
    findings.some(sharesSip) && "The sync refuses it until its shared SIP address is settled. After that:",
    ...takeoverSentences(prediction),
    findings.some(({ rule, muted }) => rule.id === "match-doubtful" && !muted) &&
      "That account may be somebody else's.",
    lookAlike &&
      `It gets a new, empty account beside the cloud's ${cloudLabel(lookAlike)}, which may be the same person's.`,
    ...valueSentences(prediction, result),
    hasRandomDigits(prediction) && "#### stands for four random digits.",
    assumptions.length > 0 && "Part of this is assumed.",
  ]
    .filter(Boolean)
    .join(" ");
}

function takeoverSentences(prediction: Prediction): (string | false)[] {
  const [target, changes] = [takenOver(prediction), changesTo(prediction)];
  return [
    target !== null && `It ${target.deleted ? "restores" : "takes over"} the cloud's ${cloudLabel(target)}.`,
    changes.includes("sign-in blocked") && "The cloud account can sign in today, and will be blocked.",
    changes.includes("sign-in allowed") && "The cloud account is blocked today, and will be able to sign in.",
  ];
}

function valueSentences(prediction: Prediction, result: Result): (string | false)[] {
  const { object, cloudObject, signIn, upn, mail, signInUnknown } = prediction;
  const value = (what: string, before: string | null, after: string | null, changes: boolean) => {
    if (after === null) return changes && `It will have no ${what}.`;
    return `The ${what} ${changes ? "changes to" : sameName(before, after) ? "stays" : "will be"} ${after}.`;
  };
  const lost = lossesOf(prediction, result).filter((kind) => ["live", "shared", "yielded"].includes(kind)).length;
  return [
    signInUnknown
      ? "The export does not show the sign-in name."
      : value("sign-in name", cloudObject?.upn ?? signIn, upn, changesSignIn(prediction)),
    lacksAddresses(object)
      ? "The export does not show the addresses."
      : value("primary address", cloudObject?.mail ?? onPremisesPrimary(prediction), mail, changesSender(prediction)),
    lost > 0 && `It loses ${count(lost, "address", "addresses")} that can receive mail.`,
    takenOver(prediction)?.known.has("proxyAddresses") === false &&
      "The tenant export does not show its aliases, which it may lose.",
  ];
}

export function describeMatch({ match }: Prediction): string | null {
  if (!match) return null;
  const { type, target, blockedBy } = match;
  if (!target) return MATCH_TYPES[type];
  if (!blockedBy) return `${cloudLabel(target)}. ${MATCH_TYPES[type]}`;
  const then = type === "failed" ? MATCH_TYPES.failed : `${BLOCKED} The values after the sync are that second one's.`;
  return `${cloudLabel(target)}. The match is blocked. ${BLOCKS[blockedBy]} ${then}`;
}
