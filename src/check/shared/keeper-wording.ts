import { forwardsTo } from "../../directory/object.js";
import type { Conflict, Ground } from "../../result/cause.js";
import { receivesInTenant } from "../../result/match.js";
import type { Prediction } from "../../result/prediction.js";
import { whoAmong } from "./conflicts.js";
import { hasAsPrimary } from "./keeper.js";

export const GROUNDS: Record<Ground, string> = {
  leaver: "a disabled account is taken for a leaver, and yields to what is in use",
  "mail-only": "an account that only has it in mail yields to the mailbox or group that receives there",
  alias: "all of them are disabled, and it is the primary address of that one",
  "not-held": "the cloud has given it to that one already",
  "not-account": "the nickname is the account name of that one",
  derived: "a nickname that is only derived yields to one that is set",
};

const SPARE_CONTACT =
  "A contact that only stands for the same person can be left out of the sync. Before you delete it, move its group memberships, and give the other its legacyExchangeDN as an X500 address.";

/** `remedy` is what to do about those who do not keep the name, as an order in lower case. */
export function keeperAdvice({ name, keeping, parties }: Conflict, remedy: string): string {
  const who = (party: Prediction) => whoAmong(party, parties);
  const { contenders = [], yielding } = keeping ?? {};
  const grounds = [...new Set(yielding?.values())].sort().map((ground) => GROUNDS[ground]);
  const [keeper] = contenders;
  const holder = parties.find((party) => receivesInTenant(party, name));
  if (keeper && contenders.length === 1) {
    const verdict = `${who(keeper)} should keep it: ${grounds.join("; ")}.`;
    if (!holder || holder === keeper) return `${verdict} So ${remedy}.`;
    return `${who(holder)} receives at it in the cloud today, and should keep it if that mailbox is in use, as a shared one is. If not, ${verdict} Then ${remedy}.`;
  }
  const [owner, rival] = contenders.filter((party) => hasAsPrimary(party, name));
  const [routed, second] = contenders.filter((party) => forwardsTo(party.object, name));
  const [mailbox, another] = contenders.filter(({ object }) => object.kind === "user" && forwardsTo(object, name));
  if (mailbox && !another && contenders.every((party) => party === mailbox || party.object.kind === "contact"))
    return `Leave it on ${who(mailbox)}: it is that user's targetAddress, and the mailbox needs it. ${SPARE_CONTACT}`;
  return [
    `The directory does not show who should keep it. Ask those who use it, then ${remedy}.`,
    ...(holder ? [`${who(holder)} receives at it in the cloud today.`] : []),
    ...(owner && !rival ? [`It is the primary address of ${who(owner)}.`] : []),
    ...(routed && !second ? [`It is the targetAddress of ${who(routed)}, whose mail is sent on to it.`] : []),
    ...(second && mailbox ? ["Leave it on any mailbox whose targetAddress it is, until that points elsewhere."] : []),
    ...(contenders.some(({ object }) => object.kind === "contact") ? [SPARE_CONTACT] : []),
    ...(grounds.length > 0 ? [`In any case, ${grounds.join("; ")}.`] : []),
  ].join(" ");
}
