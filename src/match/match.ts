import { NONE } from "../common/collections.js";
import { sameName } from "../common/text.js";
import { findMergingContacts } from "../directory/merging-contacts.js";
import type { DirectoryObject } from "../directory/object.js";
import { sourceAnchor } from "../directory/object.js";
import { sentSignIn } from "../directory/sent-names.js";
import type { Assumption } from "../result/assumptions.js";
import type { Pairing } from "../result/cloud-object.js";
import type { Match, MatchContext } from "../result/match.js";
import { pairedObject } from "../result/match.js";
import type { TenantObject } from "../result/tenant-object.js";
import { hardBlock, softBlock } from "./blocks.js";
import { ANCHOR_LINKS, claimTo, hardTarget, NAME_LINKS } from "./links.js";
import { noteNamesakes } from "./namesakes.js";
import { addressTargets, upnTarget } from "./soft-targets.js";

const NEW: Match = {
  type: "new",
  target: null,
  by: null,
  blockedBy: null,
  rival: null,
  runnerUp: null,
  namesake: null,
  assumptions: NONE,
};
const UNSEEN: Match = { ...NEW, assumptions: ["cloud-value-not-exported"] };
const BY_NAME: readonly Assumption[] = ["linked-by-name"];
const BY_ORDER: readonly Assumption[] = ["match-order"];

/** Pairs objects in scope with the tenant's. Each step is done for all of them before the next. */
export function matchObjects(objects: readonly DirectoryObject[], context: MatchContext): Pairing[] {
  const { cloud, claimedOutside } = context;
  const slots = objects.map((object) => ({ object, match: NEW }));
  const partners = new Map<TenantObject, (typeof slots)[number]>();
  const isOpen = (target: TenantObject) => !partners.has(target) && !claimedOutside.has(target);
  let waiting = slots;
  const step = (decide: (object: DirectoryObject) => Match | undefined) => {
    waiting = waiting.filter((slot) => {
      slot.match = decide(slot.object) ?? NEW;
      const target = pairedObject(slot);
      if (target) partners.set(target, slot);
      return slot.match === NEW;
    });
  };

  for (const link of cloud.anySynced ? ANCHOR_LINKS : []) {
    for (const slot of waiting) {
      const target = link(slot.object, cloud);
      const first = target && partners.get(target);
      if (!target || (first && sourceAnchor(first.object) !== sourceAnchor(slot.object))) continue;
      const lead = first ? claimTo(slot.object, target, context) - claimTo(first.object, target, context) : 1;
      if (first && lead >= 0) first.match = lead > 0 ? NEW : { ...first.match, assumptions: BY_ORDER };
      if (lead <= 0) continue;
      slot.match = { ...NEW, type: "linked", target, by: "anchor" };
      partners.set(target, slot);
    }
    waiting = waiting.filter(({ match }) => match === NEW);
  }
  step((object) => {
    const target = hardTarget(object, cloud);
    const first = target && partners.get(target);
    if (first) first.match = { ...first.match, rival: object, assumptions: BY_ORDER };
    if (!target || first) return undefined;
    const blockedBy = hardBlock(object, target, cloud);
    return {
      ...NEW,
      type: blockedBy ? "failed" : target.deleted ? "restored" : "hard",
      target,
      by: "anchor",
      blockedBy,
    };
  });
  for (const [by, link] of cloud.anySynced ? NAME_LINKS : []) {
    step((object) => {
      const target = link(object, context).find(isOpen);
      return target ? { ...NEW, type: "linked", target, by, assumptions: BY_NAME } : undefined;
    });
  }

  // A contact that merges with a user is no object of its own.
  const { merged } = findMergingContacts(slots);
  waiting = waiting.filter((slot) => !merged.has(slot));
  const soft = (
    object: DirectoryObject,
    by: "address" | "upn",
    target: TenantObject | undefined,
    fitsAnother = false,
  ): Match | undefined => {
    if (!target) return undefined;
    const first = partners.get(target);
    const blockedBy = softBlock(object, target, first?.match ?? null, cloud);
    const signsInOtherwise = by === "address" && !sameName(target.upn, sentSignIn(object, context.signIn));
    const runnerUp = (signsInOtherwise && upnTarget(object, context)) || null;
    if (blockedBy === null)
      return {
        ...NEW,
        type: by === "upn" ? "upn" : "smtp",
        target,
        by,
        runnerUp,
        assumptions: fitsAnother ? BY_ORDER : NONE,
      };
    // An SMTP match comes before any UPN match, whatever the order.
    const isRace = blockedBy === "taken" && first?.match.by === by;
    if (blockedBy === "taken" && first && (isRace || first.match.rival === null))
      first.match = { ...first.match, rival: object, assumptions: isRace ? BY_ORDER : first.match.assumptions };
    const assumptions: (Assumption | false)[] = [
      (isRace || fitsAnother) && "match-order",
      blockedBy === "soft-match-off" && "soft-match-off-creates",
      blockedBy === "object-type" && target.unified && "group-address-fails",
      runnerUp !== null && "upn-match-not-tried",
    ];
    return {
      ...NEW,
      type: blockedBy === "object-type" ? "failed" : "new",
      target,
      by,
      blockedBy,
      rival: first?.object ?? null,
      runnerUp,
      assumptions: assumptions.filter((id) => id !== false),
    };
  };
  step((object) => {
    const [target, another] = addressTargets(object, cloud);
    return soft(object, "address", target, another !== undefined);
  });
  step((object) => soft(object, "upn", upnTarget(object, context)));
  if (cloud.lacks.has("mail") || cloud.lacks.has("upn"))
    step((object) => (object.kind === "user" ? UNSEEN : undefined));
  noteNamesakes(slots);
  return slots.map(({ object, match }) => ({ object, match, cloudObject: pairedObject({ match }) }));
}
