import { quote } from "../../common/text.js";
import { addressOf, hasAddress, isPrimary, isSmtp } from "../../directory/address.js";
import { lacksAddresses } from "../../directory/object.js";
import { isLinked, takenOver } from "../../result/match.js";
import type { Model } from "../../result/model.js";
import type { Prediction } from "../../result/prediction.js";
import { placed } from "../../result/skipped.js";
import { defineRule } from "../rule.js";
import { cloudCause, cloudWho } from "../shared/cloud-wording.js";
import { whoAmong } from "../shared/conflicts.js";
import { unlessInDoubt } from "../shared/doubt.js";
import { lossesOf } from "../shared/losses.js";
import { SOURCES } from "../shared/sources.js";
import { strandedAt } from "../shared/stranded.js";

function adviceFor(prediction: Prediction, proxy: string, heir: Prediction | undefined, model: Model): string {
  const address = addressOf(proxy);
  if (heir)
    return unlessInDoubt(
      prediction,
      `If it is meant to move, nothing needs doing. If not, move it from ${whoAmong(heir, [prediction])} to this object.`,
    );
  if (hasAddress(prediction.onPremisesAddresses, address))
    return "The directory has it, and the cloud will discard it. Mend the cause, which another finding names.";
  const { object } = prediction;
  if (lacksAddresses(object)) return "Export again with proxyAddresses, to see whether the directory has it.";
  const beside = object.proxyAddresses.some(isSmtp) ? "" : ", beside an SMTP: value for the primary address";
  const asAlias = `smtp:${address} to proxyAddresses${beside}`;
  if (takenOver(prediction)) return unlessInDoubt(prediction, `Add ${asAlias}, before the sync.`);
  const add = isPrimary(proxy)
    ? `SMTP:${address} to proxyAddresses as the one primary address, or smtp:${address} to keep it as an alias`
    : asAlias;
  const mailbox = strandedAt(address, model.joins);
  if (mailbox) {
    const opening =
      model.topology.engine === "connect" ? "Have that joined to this account, or else" : "Before the switch,";
    return `It is an address of the linked mailbox ${placed(mailbox)}, which is joined to nothing. ${opening} add ${add}.`;
  }
  return model.laterSync?.parted.has(object.id)
    ? `An object that was joined to this one has gone, or left the scope. If that is not meant, bring it back; or add ${add}.`
    : `If it was removed on purpose, nothing needs doing. If not, add ${add}.`;
}

export default defineRule({
  id: "cloud-address-lost",
  severity: "error",
  harm: "live-account",
  title: "Cloud address will be removed",
  when: "A takeover removes an SMTP address that the cloud object has. On an object that is linked already, losing the primary address is a warning, and losing an alias is info. With `--synced`, an address that has gone since the last run is a warning, or info in an unverified domain.",
  effect:
    "The directory's addresses replace the cloud's, so mail to one that only the cloud has bounces. On a linked object an alias that was removed on-premises can linger, which is only info.",
  usualCause:
    "Aliases were added in the cloud after mail moved there, and the directory never got them; or, in a live sync, one was removed on-premises.",
  remedy:
    "Unless it is meant to go, has moved to another object, or the match is in doubt, add each address to proxyAddresses on-premises before the sync. For a takeover, fix does that.",
  recipes: ["add-address"],
  action: "Put the addresses that the cloud would lose into the directory",
  source: SOURCES.existingTenant,
  restsOn: ["match-order"],
  piecewise: true,
  check({ predictions, addresses, model }, raise) {
    for (const prediction of predictions) {
      for (const { proxy, target, severity, assumed } of lossesOf(prediction, model)) {
        const address = addressOf(proxy);
        const heir = addresses.holdersOf(address).find(({ kept }) => hasAddress(kept, address));
        const role = isPrimary(proxy) ? "the primary address" : "an alias";
        const held = target ? `is ${role} of ${cloudWho(target)}` : `was ${role} of this object in the last run`;
        const verb = assumed || isLinked(prediction) ? "is expected to" : "will";
        const bounces = target || severity !== "info" ? ", and mail to it will bounce" : "";
        const cause = target ? cloudCause("cloud-address-lost", target) : ({ type: "remembered-address" } as const);
        raise(prediction, {
          cause: heir ? { ...cause, moved: true } : cause,
          attribute: "proxyAddresses",
          value: proxy,
          about: address.toLowerCase(),
          assumed,
          severity,
          message: `${quote(address)} ${held}. The sync ${verb} remove it${heir ? `, and give it to ${whoAmong(heir, [prediction])}` : bounces}.`,
          advice: adviceFor(prediction, proxy, heir, model),
        });
      }
    }
  },
});
