import { quote } from "../../common/text.js";
import { addressOf, hasAddress, isPrimary, isSmtp } from "../../directory/address.js";
import { lacksAddresses } from "../../directory/object.js";
import { isLinked, pairedObject } from "../../result/match.js";
import type { Prediction } from "../../result/prediction.js";
import { defineRule } from "../rule.js";
import { cloudCause, cloudWho } from "../shared/cloud-wording.js";
import { who } from "../shared/conflicts.js";
import { unlessInDoubt } from "../shared/doubt.js";
import { SOURCES } from "../shared/sources.js";

function adviceFor(prediction: Prediction, address: string, heir: Prediction | undefined): string {
  if (heir)
    return unlessInDoubt(
      prediction,
      `If it is meant to move, nothing needs doing. If not, move it from ${who(heir)} to this object.`,
    );
  if (hasAddress(prediction.onPremisesAddresses, address))
    return "The directory has it, and the cloud will discard it. Mend the cause, which another finding names.";
  if (lacksAddresses(prediction.object))
    return "Export again with proxyAddresses, to see whether the directory has it.";
  const primary = prediction.object.proxyAddresses.some(isSmtp)
    ? ""
    : ", beside an SMTP: value for the primary address";
  const add = `smtp:${address} to proxyAddresses${primary}`;
  return isLinked(prediction)
    ? `If it was removed on purpose, nothing needs doing. If not, add ${add}.`
    : unlessInDoubt(prediction, `Add ${add}, before the sync.`);
}

export default defineRule({
  id: "cloud-address-lost",
  severity: "error",
  title: "Cloud address will be removed",
  when: "A takeover drops an SMTP address that the cloud has. For a linked object it is a warning if that is the primary address, and otherwise info.",
  effect:
    "The directory's addresses replace the cloud's, so mail to one that only the cloud has bounces. On a linked object an alias that was removed on-premises can linger, which is only info.",
  usualCause: "Aliases were added in the cloud after mail moved there, and the directory never got them.",
  remedy:
    "Unless the match is in doubt, add each address to proxyAddresses on-premises before the sync, which fix does.",
  action: "Copy the cloud's aliases into the directory",
  source: SOURCES.existingTenant,
  restsOn: ["match-order"],
  check({ predictions, addresses }, raise) {
    for (const prediction of predictions) {
      const { object } = prediction;
      const [target, linked] = [pairedObject(prediction), isLinked(prediction)];
      if (!target || (linked && lacksAddresses(object))) continue;
      for (const proxy of prediction.dropped) {
        const address = addressOf(proxy);
        const heir = addresses.holdersOf(address).find(({ kept }) => hasAddress(kept, address));
        const assumed = !object.proxyAddresses.some(isSmtp);
        const effect = heir ? `give it to ${who(heir)}` : "mail to it will bounce";
        raise(prediction, {
          cause: cloudCause("cloud-address-lost", target),
          attribute: "proxyAddresses",
          value: proxy,
          about: address.toLowerCase(),
          assumed,
          severity: linked ? (isPrimary(proxy) ? "warning" : "info") : "error",
          message: `${quote(address)} is ${isPrimary(proxy) ? "the primary address" : "an alias"} of ${cloudWho(target)}. The sync ${assumed || linked ? "is expected to" : "will"} remove it, and ${effect}.`,
          advice: adviceFor(prediction, address, heir),
        });
      }
    }
  },
});
