import { append, groupBy } from "../../common/collections.js";
import { itemAt } from "../../common/fingerprint-index.js";
import { NameIndex } from "../../common/name-index.js";
import { quote } from "../../common/text.js";
import { domainOf, hasAddress } from "../../directory/address.js";
import { isReservedDomain } from "../../directory/tenant.js";
import type { Prediction } from "../../result/prediction.js";
import { hasDigits, keepsSignIn } from "../../result/prediction.js";
import { defineRule } from "../rule.js";
import { locateAddress, others, visitAddresses, who } from "../shared/conflicts.js";
import { withKeeper } from "../shared/keeper.js";
import { keeperAdvice } from "../shared/keeper-wording.js";
import { SOURCES } from "../shared/sources.js";

export default defineRule({
  id: "upn-address-conflict",
  severity: "error",
  harm: "mail",
  title: "Sign-in name is another object's address",
  when: "One user's UPN is another object's address. Microsoft's page says that each of the two attributes must be unique; that one clashes with the other comes from admins' public reports.",
  effect:
    "The user cannot have their sign-in name as an address. The sync, or assigning a licence, may report an error.",
  usualCause: "A leaver's or a namesake's alias, or a separate admin account that carries its owner's address.",
  remedy:
    "Change the sign-in name, or take the address off the other object. Each finding says which, where the directory shows it.",
  recipes: ["set-upn", "remove-address"],
  action: "Separate sign-in names from other people's addresses",
  source: SOURCES.errors,
  check({ sharers, model, addresses }, raise) {
    const users = new NameIndex();
    const involved = new Set<Prediction>();
    sharers.forEach(({ upn, upnSource, kept }, position) => {
      // A user who has the name as an address too has an address-duplicate, which is the same cause.
      if (upn === null || upnSource !== "sign-in-name" || hasAddress(kept, upn)) return;
      if (isReservedDomain(domainOf(upn), model.tenant)) return;
      users.set(upn, position);
      for (const holder of addresses.holdersOf(upn)) involved.add(holder);
    });
    const rivals = new Map<Prediction, Prediction[]>();
    for (const prediction of sharers.filter((each) => involved.has(each))) {
      visitAddresses(prediction, (address) => {
        const user = itemAt(sharers, users.get(address));
        if (!user || user === prediction) return;
        if (rivals.get(user)?.at(-1) !== prediction) append(rivals, user, prediction);
      });
    }
    const outrun = rivals.size > 0 ? sharers.filter((party) => hasDigits(party, "upn")) : [];
    const namesakes = groupBy(outrun, ({ wantedUpn }) => wantedUpn?.toLowerCase());
    for (const [user, holders] of rivals) {
      const name = (user.upn ?? "").toLowerCase();
      const parties = [user, ...holders];
      const cause = withKeeper({ type: "conflict", name, parties }, [
        ...new Set([...parties, ...(namesakes.get(name) ?? [])]),
      ]);
      const advice = keeperAdvice(cause, "take it off the others, as an address and as a sign-in name");
      const shared = { about: name, cause, assumed: true, advice };
      const outcome = user.holdsUpn
        ? "has it as an address in the cloud"
        : keepsSignIn(user)
          ? "signs in with it but receives no mail at it"
          : "will sign in with it but not receive mail at it";
      raise(user, {
        attribute: model.signIn.name,
        value: user.signIn,
        message: `The sign-in name ${quote(user.upn)} is an address of ${others(cause, user)}. The user ${outcome}, and the sync may report an error.`,
        ...shared,
      });
      for (const holder of holders) {
        const message = `The address ${quote(name)} is the sign-in name of ${who(user)}, who ${outcome}. The sync may report an error.`;
        raise(holder, { message, ...shared, ...locateAddress(holder, name) });
      }
    }
  },
});
