import { quote } from "../../common/text.js";
import { hasAddress } from "../../directory/address.js";
import type { Prediction } from "../../result/prediction.js";
import { defineRule } from "../rule.js";
import { isAddressConflict, locateAddress, others, who } from "../shared/conflicts.js";
import { SOURCES } from "../shared/sources.js";

const ADVICE = "Decide which object keeps this address, and take it off the others.";
const MERGE_ADVICE =
  "If they are one person, let the sync merge them or delete the contact. If not, change one address.";

function outcome(prediction: Prediction, holder: Prediction | undefined): string {
  if (!holder) return "None of them has it in the cloud, but the sync may report the clash.";
  const order = holder.assumptions.includes("sync-order") ? "In the export's order, " : "In the cloud, ";
  return holder === prediction
    ? `${order}this one keeps it.`
    : `${order}${who(holder)} keeps it and this one goes without.`;
}

export default defineRule({
  id: "address-duplicate",
  severity: "error",
  title: "Address is shared",
  when: "Two objects have one SMTP address, in `proxyAddresses` or `mail`. A warning between a user and a contact that may merge.",
  effect:
    "The first object to synchronise keeps the address, and the others synchronise without it. Between a contact and a user with the same mail it is a warning: the sync may merge them.",
  usualCause:
    "An account was copied, an alias was moved but not removed, or an admin account carries its owner's mail.",
  remedy: ADVICE,
  action: "Leave each shared address on one object",
  source: SOURCES.duplicates,
  check({ addresses }, raise) {
    for (const conflict of addresses.conflicts.filter(isAddressConflict)) {
      const { name, parties } = conflict;
      const holder = parties.find(({ kept }) => hasAddress(kept, name));
      const people = new Set(parties.map((party) => party.mergesWith ?? party));
      for (const prediction of parties) {
        const merging = people.size === 1;
        const shared = `${quote(name)} is also an address of ${others(conflict, prediction)}.`;
        raise(prediction, {
          ...locateAddress(prediction, name),
          about: name,
          cause: conflict,
          severity: merging ? "warning" : "error",
          assumed: merging,
          message: `${shared} ${merging ? "The sync may merge the contact with the user, who keeps it." : outcome(prediction, holder)}`,
          advice: merging ? MERGE_ADVICE : ADVICE,
        });
      }
    }
  },
});
