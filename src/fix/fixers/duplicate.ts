import { sameName } from "../../common/text.js";
import { hasAddress, isPrimary } from "../../directory/address.js";
import type { Conflict } from "../../result/cause.js";
import { conflictOf } from "../../result/cause.js";
import type { Prediction } from "../../result/prediction.js";
import type { Fixer } from "../fixer.js";
import { rewriteAddresses } from "../operations.js";

const keepers = new WeakMap<Conflict, Prediction | undefined>();

export function hasAsPrimary({ onPremisesAddresses }: Prediction, address: string): boolean {
  return hasAddress(onPremisesAddresses.filter(isPrimary), address);
}

/** Whoever has the address as primary, else signs in with it, else has it as mail, else has it in the cloud. */
function keeperOf(conflict: Conflict): Prediction | undefined {
  const { name, parties } = conflict;
  if (keepers.has(conflict)) return keepers.get(conflict);
  const holders = parties.filter(({ onPremisesAddresses }) => hasAddress(onPremisesAddresses, name));
  const keeper =
    holders.find((party) => hasAsPrimary(party, name)) ??
    holders.find(({ signIn }) => sameName(signIn, name)) ??
    holders.find(({ object }) => sameName(object.mail, name)) ??
    holders.find(({ kept }) => hasAddress(kept, name)) ??
    holders[0];
  keepers.set(conflict, keeper);
  return keeper;
}

export const removeDuplicateSecondary: Fixer = {
  why: "removes a secondary address that another object keeps",
  rules: ["address-duplicate"],
  suggest({ prediction, findings }) {
    const { object } = prediction;
    const surplus = new Set<string>();
    for (const conflict of findings.map(conflictOf)) {
      if (!conflict || hasAsPrimary(prediction, conflict.name)) continue;
      if (keeperOf(conflict)?.object.id !== object.id) surplus.add(`smtp:${conflict.name}`);
    }
    return rewriteAddresses(object.proxyAddresses, (proxy) => (surplus.has(proxy.trim().toLowerCase()) ? null : proxy));
  },
};
