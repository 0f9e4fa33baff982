import { sameName } from "../common/text.js";
import { hasAddress } from "../directory/address.js";
import { guidToBase64 } from "../directory/guid.js";
import type { DirectoryObject } from "../directory/object.js";
import { areNamesakes, spokenName } from "../directory/person-name.js";
import { sentPrimaries, sentSignIn } from "../directory/sent-names.js";
import type { MatchContext } from "../result/match.js";
import type { TenantObject } from "../result/tenant-object.js";
import type { Slot } from "./slot.js";
import { BY_ORDER, NEW } from "./slot.js";

/** Both have come to the target by one anchor. Returns the one that keeps it, and leaves the other unmatched. */
export function settleSharedAnchor(first: Slot, second: Slot, target: TenantObject, context: MatchContext): Slot {
  const lead = claimTo(first.object, target, context) - claimTo(second.object, target, context);
  const [keeper, other] = lead >= 0 ? [first, second] : [second, first];
  // Evidence can show who synchronises today. A takeover goes to whichever the sync meets first.
  if (lead === 0 || keeper.match.type !== "linked")
    keeper.match = { ...keeper.match, rival: other.object, assumptions: BY_ORDER };
  other.match = NEW;
  return keeper;
}

/** Each sign outweighs all that follow it. */
function claimTo(object: DirectoryObject, target: TenantObject, { signIn }: MatchContext): number {
  const { objectGUID, proxyAddresses } = object;
  const isItsPrimary = sentPrimaries(object).some((address) => sameName(address, target.mail));
  const receivesThere = hasAddress(proxyAddresses, target.mail);
  const signs = [
    objectGUID !== null && sameName(target.objectIdentifier, objectGUID),
    target.onPremisesSignIn !== null && sameName(target.onPremisesSignIn, object.userPrincipalName),
    target.upn !== null && sameName(target.upn, sentSignIn(object, signIn)),
    isItsPrimary && receivesThere,
    receivesThere,
    objectGUID !== null && guidToBase64(objectGUID) === target.immutableId,
    areNamesakes(spokenName(object), target.displayName),
    isItsPrimary,
  ];
  return signs.reduce((score, sign) => score * 2 + Number(sign), 0);
}
