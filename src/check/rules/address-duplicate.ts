import { quote, sameName } from "../../common/text.js";
import { hasAddress } from "../../directory/address.js";
import type { Prediction } from "../../result/prediction.js";
import { defineRule } from "../rule.js";
import { isAddressConflict, locateAddress, others, visitAddresses, whoAmong } from "../shared/conflicts.js";
import { withKeeper } from "../shared/keeper.js";
import { keeperAdvice } from "../shared/keeper-wording.js";
import { SOURCES } from "../shared/sources.js";

function outcome(prediction: Prediction, holder: Prediction | undefined, parties: readonly Prediction[]): string {
  if (!holder) return "None of them has it in the cloud, but the sync may report the clash.";
  const order = holder.assumptions.includes("sync-order")
    ? "Left as it is, and in the export's order, "
    : "In the cloud, ";
  return holder === prediction
    ? `${order}this one keeps it.`
    : `${order}${whoAmong(holder, parties)} keeps it and this one goes without.`;
}

const NOT_MERGED = " Objects of one forest are never merged, and Connect may instead refuse the second of them.";
const NOT_CREATED = " The user's sign-in name is a group's address too, so the user may not be created at all.";

function addressesOfGroups(parties: readonly Prediction[]): Set<string> {
  const addresses = new Set<string>();
  for (const party of parties) {
    if (party.object.kind === "group") visitAddresses(party, (address) => addresses.add(address.toLowerCase()));
  }
  return addresses;
}

export default defineRule({
  id: "address-duplicate",
  severity: "error",
  harm: "mail",
  title: "Address is shared",
  when: "Two objects have the same SMTP address, in `proxyAddresses` or `mail`.",
  effect:
    "The first object to synchronise keeps the address, and the others synchronise without it. A new user whose sign-in name and address are both a group's may not be created at all.",
  usualCause:
    "An account was copied, an alias was moved but not removed, or an admin account carries its owner's mail.",
  remedy:
    "Leave the address on one object, and take it off the others. Each finding says which, where the directory shows it.",
  recipes: ["remove-address", "set-mail"],
  action: "Leave each shared address on one object",
  source: SOURCES.duplicates,
  restsOn: ["contact-mail-only"],
  check({ addresses }, raise) {
    for (const shared of addresses.conflicts.filter(isAddressConflict)) {
      const { name, parties } = shared;
      const holder = parties.find(({ kept }) => hasAddress(kept, name));
      const conflict = withKeeper(shared);
      const advice = keeperAdvice(conflict, "take the address off the others");
      const ofGroups = addressesOfGroups(parties);
      for (const prediction of parties) {
        const { object, cloudObject, signIn, assumptions } = prediction;
        const unmerged = assumptions.includes("contact-not-merged") && sameName(object.mail?.trim() ?? null, name);
        const atRisk = !cloudObject && signIn !== null && ofGroups.has(signIn.toLowerCase());
        const caveats = (unmerged ? NOT_MERGED : "") + (atRisk ? NOT_CREATED : "");
        const opening = `${quote(name)} is also an address of ${others(conflict, prediction)}.`;
        raise(prediction, {
          about: name,
          cause: conflict,
          assumed: unmerged,
          message: `${opening} ${outcome(prediction, holder, parties)}${caveats}`,
          advice,
          ...locateAddress(prediction, name),
        });
      }
    }
  },
});
