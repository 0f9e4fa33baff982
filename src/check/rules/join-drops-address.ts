import { quote } from "../../common/text.js";
import { addressOf, domainOf, hasAddress, isSmtp } from "../../directory/address.js";
import { supplierOf } from "../../directory/identity.js";
import { isOwnDomain } from "../../directory/tenant.js";
import { hasFailed, isLinked } from "../../result/match.js";
import { cloudAddresses } from "../../result/prediction.js";
import { placed } from "../../result/skipped.js";
import { defineRule } from "../rule.js";
import { who } from "../shared/conflicts.js";
import { SOURCES } from "../shared/sources.js";

export default defineRule({
  id: "join-drops-address",
  severity: "warning",
  harm: "mail",
  title: "A joined object's address will not synchronise",
  when: "One of the objects in a join has an address in a verified domain, but the sync sends the `proxyAddresses` of another, which lacks it. It is info where the cloud account does not have that address today either.",
  effect: "One object's whole list is sent, so the cloud does not receive at the other's addresses.",
  usualCause: "An account has kept mailNickname from an old mailbox, or an alias was added to only one of two copies.",
  remedy: "If the address is in use, add it to the object that supplies proxyAddresses.",
  recipes: ["add-address"],
  action: "Put each identity's addresses on the object that supplies them",
  source: SOURCES.provisioning,
  check({ predictions, addresses, model, foundSoFar }, raise) {
    const doubtful = new Set(
      foundSoFar.filter(({ rule }) => rule.id === "join-doubtful").map(({ prediction }) => prediction),
    );
    for (const prediction of model.joins.candidates.length > 0 ? predictions : []) {
      const { object, dropped, cloudObject } = prediction;
      if (!object.join || hasFailed(prediction)) continue;
      const supplier = supplierOf(object, "proxyAddresses");
      const told = [...cloudAddresses(prediction), ...dropped];
      for (const member of object.join.members.filter((one) => one !== supplier)) {
        for (const proxy of member.proxyAddresses.filter(isSmtp)) {
          const address = addressOf(proxy).trim();
          if (!isOwnDomain(domainOf(address), model.tenant) || hasAddress(told, address)) continue;
          const holder = addresses.holdersOf(address).find((one) => one !== prediction);
          const first = holder ? `First find out whose it is, as ${who(holder)} has it too. ` : "";
          told.push(`smtp:${address}`);
          raise(prediction, {
            cause: { type: "join" },
            attribute: "proxyAddresses",
            value: proxy,
            about: address.toLowerCase(),
            severity: isLinked(prediction) ? "info" : undefined,
            message: `${quote(address)} is an address of ${placed(member)}, but the sync sends the list of ${placed(supplier)}. The cloud ${cloudObject ? "does" : "will"} not deliver it to this ${object.kind}.`,
            advice: `${first}If ${doubtful.has(prediction) ? "they are one person and " : ""}it is in use here, add it to proxyAddresses of ${placed(supplier)}.`,
          });
        }
      }
    }
  },
});
