import { quote } from "../../common/text.js";
import { immutableId, named, sourceAnchor } from "../../directory/object.js";
import type { Cloud } from "../../result/cloud.js";
import { holderOfAddress, reusedAddress } from "../../result/cloud.js";
import type { Block } from "../../result/match.js";
import type { Prediction } from "../../result/prediction.js";
import type { TenantObject } from "../../result/tenant-object.js";
import { describeKind } from "../../result/tenant-object.js";
import { cloudWho } from "./cloud-wording.js";

const OWN_NAMES = "give this object names and addresses of its own, or keep it out of the sync";
const OTHERWISE = `If it is not this object's own, ${OWN_NAMES}.`;

const OTHER_ANCHOR =
  "If it is not this account's own, clear the cloud user's onPremisesImmutableId, or this account's mS-DS-ConsistencyGuid if that was copied.";

/** Why the match is blocked, to follow "but"; and the way out. */
export function describeBlock(block: Block, prediction: Prediction, target: TenantObject, cloud: Cloud) {
  const say = (reason: string, advice: string) => ({ reason, advice });
  const { object, match } = prediction;
  const rival = match?.rival && named(match.rival);
  switch (block) {
    case "admin-role":
      return say(
        `that user ${target.role === "held" ? "holds" : "is eligible for"} an administrator's role`,
        `If it is this account's own, make sure that another Global Administrator can sign in; then take away the user's roles${match?.by === "anchor" ? " and eligibilities" : ""}, those through a group too, let the sync match, and give them back, best to a separate cloud-only account. ${match?.by === "anchor" ? OTHER_ANCHOR : OTHERWISE}`,
      );
    case "hard-match-off":
      return say(
        "the tenant blocks takeovers by hard match",
        "If the match is meant, turn blockCloudObjectTakeoverThroughHardMatchEnabled off for that sync, and on again afterwards. If not, keep this account out of the sync.",
      );
    case "soft-match-off":
      return say(
        "the tenant blocks soft matches",
        `If the match is meant, turn blockSoftMatchEnabled off for that sync, and on again afterwards. ${OTHERWISE}`,
      );
    case "object-identifier":
      return say(
        "that user records another on-premises object's GUID, as onPremisesObjectIdentifier",
        "If this account replaces that one, as after a forest migration, clear the cloud user's onPremisesObjectIdentifier, or turn allowOnPremUpdateOfOnPremisesObjectIdentifierEnabled on for that sync. If not, keep this account out of the sync until its mS-DS-ConsistencyGuid is its own.",
      );
    case "address-reused": {
      const address = reusedAddress(target, cloud) ?? null;
      const holder = holderOfAddress(cloud, address);
      return say(
        `its address ${quote(address)} now belongs to ${holder ? cloudWho(holder) : "another object"}`,
        "To get the deleted account back with its mail, take that address off its present holder until the user is restored. Deleting the user for good also ends the error, but its mailbox and files are then lost.",
      );
    }
    case "object-type":
      return say(
        `a ${object.kind} cannot be matched with a ${describeKind(target)}`,
        "Decide which of the two keeps the address. Then take it off the cloud object, or give this one another primary address. Where the cloud object is the one in use, keeping this one out of the sync will do.",
      );
    case "taken":
      return say(
        `${rival} matches it${match?.assumptions.includes("match-order") ? " too, and comes first in the export" : " first, by its primary address"}`,
        `Decide whose the cloud object is. Leave its UPN and primary address on that one alone, and give the other its own, or keep it out of the sync.`,
      );
    default:
      return describeOtherAnchor(prediction, target, rival);
  }
}

/** The way out must never end a sync that is in use: that would hand somebody's mailbox to this object. */
function describeOtherAnchor({ object, match }: Prediction, target: TenantObject, rival: string | null | undefined) {
  if (match?.rival && sourceAnchor(object) !== null && sourceAnchor(match.rival) === sourceAnchor(object))
    return {
      reason: `${rival} has the same source anchor, and is taken to be its owner`,
      advice: "Settle its anchor-duplicate first, and audit again.",
    };
  if (rival && !target.synced)
    return {
      reason: `that one has the immutable ID of ${rival}, which will take it over`,
      advice: `Decide whose the cloud object is. If it is this one's, and no other identity provider signs the user in by that ID, clear its onPremisesImmutableId before the sync, and audit again. If not, ${OWN_NAMES}.`,
    };
  if (rival)
    return {
      reason: `that one belongs to ${rival}`,
      advice: `Do not hand that cloud object over. Either ${OWN_NAMES}; or, if the name is to be this one's, rename the other on-premises and let that synchronise first.`,
    };
  const anchor = object.kind === "user" ? immutableId(object) : null;
  if (target.synced) {
    const relink =
      object.kind === "user"
        ? `give this one its immutable ID${target.immutableId ? `, ${quote(target.immutableId)},` : ""} as mS-DS-ConsistencyGuid`
        : "let the sync delete the old one first, or copy the old one's source anchor to this one";
    return {
      reason: "that one synchronises with another on-premises object",
      advice: `If this one replaces that object for the same ${object.kind === "user" ? "person" : "purpose"}, and the other is gone or will leave the sync, ${relink}. ${OTHERWISE}`,
    };
  }
  return {
    reason: `that one has the immutable ID ${quote(target.immutableId)}, from an earlier sync or a federation`,
    advice: `If it is this account's own, and no other identity provider signs the user in by that ID, clear the cloud user's onPremisesImmutableId${anchor ? ` or set it to ${quote(anchor)}` : ""}. ${OTHERWISE}`,
  };
}
