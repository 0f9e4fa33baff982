import type { CheckedDirectory } from "../../check/checked-directory.js";
import { cloudWho } from "../../check/shared/cloud-wording.js";
import { doubtAboutTakeover, liftsBlock } from "../../check/shared/doubt.js";
import { domainOf } from "../../directory/address.js";
import type { DirectoryObject } from "../../directory/object.js";
import { sentPrimaries, sentSignIn } from "../../directory/sent-names.js";
import type { Tenant } from "../../directory/tenant.js";
import { matchObjects } from "../../match/match.js";
import { cloudPartyOf, conflictOf } from "../../result/cause.js";
import type { Pairing } from "../../result/cloud-object.js";
import type { Finding } from "../../result/finding.js";
import type { Match } from "../../result/match.js";
import { sameOutcome, takenOver } from "../../result/match.js";
import type { Model } from "../../result/model.js";
import type { CheckedObject } from "./safety.js";

/** The pairing with an edited copy of its object, if there is one. Its match is still the original's. */
export function withObject(pairing: Pairing, object: DirectoryObject | undefined): Pairing {
  return object ? { object, cloudObject: pairing.cloudObject, match: pairing.match } : pairing;
}

/** An edit can move a match, so with a tenant export every proof matches anew. */
export function matchAgain(pairings: readonly Pairing[], { matching }: CheckedDirectory): readonly Pairing[] {
  if (matching === null) return pairings;
  return matchObjects(
    pairings.map(({ object }) => object),
    matching,
  );
}

/**
 * The edited object's pairing, where it leads to another cloud object than the original does, or to none. Each is
 * matched alone, so that the order of two rivals decides nothing.
 */
export function rematchOf({ object, match }: Pairing, edited: DirectoryObject, { matching }: CheckedDirectory) {
  if (matching === null || match?.by === "anchor") return undefined;
  const namesOf = (one: DirectoryObject) =>
    [sentSignIn(one, matching.signIn), one.mailNickname, ...sentPrimaries(one)].join("\n");
  if (namesOf(object) === namesOf(edited)) return undefined;
  const [before, after] = [object, edited].map((one) => matchObjects([one], matching)[0]);
  return sameOutcome(before?.match ?? null, after?.match ?? null) ? undefined : after;
}

/** In every respect, so that what was predicted under one holds under the other. */
export function isSameMatch(a: Match | null, b: Match | null): boolean {
  return (
    sameOutcome(a, b) &&
    a?.by === b?.by &&
    a?.rival === b?.rival &&
    a?.runnerUp === b?.runnerUp &&
    a?.namesake === b?.namesake &&
    a?.assumptions === b?.assumptions
  );
}

export function isRematched(before: CheckedObject, after: CheckedObject): boolean {
  return !sameOutcome(before.prediction.match, after.prediction.match);
}

/** Findings that tell of one harm to one cloud object have one key, whichever object they stand on. */
function cloudKey(finding: Finding): string {
  return `${finding.rule.id} ${cloudPartyOf(finding)?.id} ${finding.about}`;
}

/** The findings without the one that every new UPN raises on such a takeover, and that its caveat tells of. */
export function excusingRename({ prediction, findings }: CheckedObject, tenant: Tenant): CheckedObject {
  const isExcused = ({ rule }: Finding) =>
    rule.id === "match-changes-sign-in" && leavesInitialDomain(prediction, tenant);
  return { prediction, findings: findings.filter((finding) => !isExcused(finding)) };
}

/**
 * Gives what takes from an object's findings those that a change of match may raise: the ones that its announcement tells
 * of, and the ones that were there `before`, on another claimant or under another rule.
 */
export function excusingRematch(before: readonly Finding[], tenant: Tenant) {
  const known = new Set(before.filter(cloudPartyOf).map(cloudKey));
  const shared = new Set(before.flatMap((finding) => conflictOf(finding)?.name ?? []));
  const isExcused = (finding: Finding, edited: boolean) => {
    const { rule, prediction, about } = finding;
    // No row tells of a doubtful match that falls to a rival.
    if (rule.id === "match-doubtful") return edited;
    if (rule.id === "match-missed" || known.has(cloudKey(finding))) return true;
    if (rule.id === "cloud-conflict") return shared.has(about);
    return edited && rule.id === "match-changes-enabled" && liftsBlock(prediction);
  };
  return ({ prediction, findings }: CheckedObject, edited: boolean): CheckedObject =>
    excusingRename({ prediction, findings: findings.filter((finding) => !isExcused(finding, edited)) }, tenant);
}

/** No directory gives its users that suffix, so such a sign-in name changes with any takeover. */
function leavesInitialDomain(pairing: Pairing, tenant: Tenant): boolean {
  return domainOf(takenOver(pairing)?.upn ?? "") === tenant.initialDomain;
}

/** A row is allowed to change a match only where its `why` has these words. */
export function rematchWords({ match: before }: Pairing, { match: after }: Pairing): string {
  if (after?.target)
    return `The sync will then ${after.blockedBy ? "try to match" : "take over"} ${cloudWho(after.target)}`;
  return `The sync will then make a new object, and ${before?.target ? `leave ${cloudWho(before.target)}` : "match nothing"}`;
}

export function announceRematch(before: Pairing, after: Pairing, { tenant }: Model): string {
  const words = rematchWords(before, after);
  if (!after.match?.target) return `${words}. Say yes only if that is not this object's own`;
  const doubt = doubtAboutTakeover(after);
  return [
    words,
    leavesInitialDomain(after, tenant) && "Its sign-in name will change, so tell the user first",
    liftsBlock(after) && "Its sign-in block will be lifted",
    `Say yes only if that is this object's own${doubt === null ? "" : `: ${doubt}`}`,
  ]
    .filter(Boolean)
    .join(". ");
}
