import { quote, sameName } from "../../common/text.js";
import { hasAddress } from "../../directory/address.js";
import { cloudPartyOf } from "../../result/cause.js";
import type { Prediction } from "../../result/prediction.js";
import { hasDigits } from "../../result/prediction.js";
import { defineRule } from "../rule.js";
import type { Clash } from "../shared/cloud-clashes.js";
import { clashesOf } from "../shared/cloud-clashes.js";
import { cloudCause, cloudWho } from "../shared/cloud-wording.js";
import { locateAddress } from "../shared/conflicts.js";
import { SOURCES } from "../shared/sources.js";
import { cloudName, signsInAs } from "../shared/upn-wording.js";

const ADVICE =
  "Decide who keeps the name. Then take it off the cloud object in the admin centre, or off this one in Active Directory, before the sync.";
const GUEST_ADVICE =
  "If the guest is this same person, remove the guest before the sync, and grant its access to the new account. If not, change this address.";
const MOERA_ADVICE =
  "The digits touch no other address. To avoid them, set another mailNickname before the first sync.";
const UNLESS_OWN = "First settle match-missed: the cloud account may be this person's own. Only if it is not: ";

function outcome(prediction: Prediction, { use, name, holder }: Clash): string {
  switch (use) {
    case "sip":
      return "A shared SIP address fails the whole object, so the sync will refuse it. Its predicted values hold once that is settled.";
    case "moera":
      return `This one ${prediction.holdsMoera || hasDigits(prediction, "upn") ? "gets" : "will get, once licensed,"} ${cloudName(prediction, "moera")}.`;
    case "upn":
      return hasAddress(holder.proxyAddresses, name) && prediction.upn === prediction.signIn
        ? "The user will sign in with it but not receive mail at it, and the sync may report an error."
        : `So ${signsInAs(prediction)}.`;
    default:
      if (hasAddress(prediction.kept, name))
        return "Both keep it, and the sync, or a licence for that user, may report an error.";
      return `This object goes without it.${holder.guest && prediction.object.kind === "user" ? " The sync may instead take the guest over: Microsoft does not say." : ""}`;
  }
}

export default defineRule({
  id: "cloud-conflict",
  severity: "error",
  harm: "mail",
  title: "A cloud object has the name",
  when: "The object's UPN, or one of its SMTP or SIP addresses, already belongs to a cloud object other than its own. It is a warning where only the MOERA is taken.",
  effect:
    "The cloud object keeps the name. This one gets four random digits in its UPN, or goes without the address. A shared SIP address fails the whole object.",
  usualCause:
    "A shared mailbox, a Microsoft 365 group or a guest was made in the cloud with an address that the directory has too.",
  remedy: ADVICE,
  recipes: ["rename-in-cloud", "remove-address", "set-upn"],
  action: "Settle the names that cloud objects have already",
  source: SOURCES.duplicates,
  restsOn: ["guest-not-matched", "cloud-value-not-exported"],
  check({ predictions, model, paired, foundSoFar }, raise) {
    const missed = new Map(
      foundSoFar.flatMap((one) =>
        one.rule.id === "match-missed" && !one.muted ? [[one.prediction, cloudPartyOf(one)]] : [],
      ),
    );
    for (const prediction of model.cloud ? predictions : []) {
      for (const clash of clashesOf(prediction, model, paired)) {
        const { use, name, holder } = clash;
        const subject = {
          upn: { attribute: model.signIn.name, value: prediction.signIn },
          moera: { attribute: "mailNickname", value: prediction.nickname },
          sip: { attribute: "proxyAddresses", value: name },
          address: locateAddress(prediction, name.toLowerCase()),
        };
        const isAddress = !sameName(holder.upn, name) || (use !== "upn" && hasAddress(holder.proxyAddresses, name));
        const mayBeOwn = missed.get(prediction) === holder;
        const isGuest = holder.guest && prediction.object.kind === "user";
        const advice = use === "moera" ? MOERA_ADVICE : isGuest ? GUEST_ADVICE : ADVICE;
        raise(prediction, {
          cause: cloudCause(mayBeOwn ? "match-missed" : "cloud-conflict", holder),
          about: name.toLowerCase(),
          severity: use === "moera" ? "warning" : "error",
          message: `${quote(name)} is ${isAddress ? "an address" : "the sign-in name"} of ${cloudWho(holder)}. ${outcome(prediction, clash)}`,
          advice: mayBeOwn ? UNLESS_OWN + advice : advice,
          ...subject[use],
        });
      }
    }
  },
});
