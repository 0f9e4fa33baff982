import { fitPrimaries, meantPrimary, singleOut } from "../../check/shared/primary-choice.js";
import { addressOf, hasAddress, isSmtp } from "../../directory/address.js";
import { isPresentable } from "../../directory/deliverable.js";
import { mostAlike } from "../../directory/resemblance.js";
import { isOwnMail, isOwnName, solePrimary, verifiedAddresses } from "../evidence.js";
import type { Edit, Fixer, Situation } from "../fixer.js";
import { edit } from "../fixer.js";
import { promote } from "../operations.js";

const MOST_OFFERS = 3;

export const missingPrimary: Fixer = {
  rules: ["primary-smtp-missing"],
  tier: "safe",
  suggest(situation) {
    const mail = mailFitForPrimary(situation);
    const why = "makes mail the primary address, since none is marked as that";
    return mail === null ? [] : edit(why, promote(situation.prediction.object, mail));
  },
  offer(situation) {
    const { prediction, model } = situation;
    const mail = prediction.object.mail?.trim() ?? "";
    const addresses = [...(isPresentable(mail, model.tenant) ? [mail] : []), ...verifiedAddresses(situation)];
    return offerEach(situation, addresses, "if it is the one to send from; none is marked as that");
  },
};

/** As an SMTP: value, a `mail` that is only where notices go would draw somebody else's mail to this object. */
export function mailFitForPrimary({ prediction: { object }, original, model }: Situation): string | null {
  const mail = object.mail?.trim() ?? "";
  const aliases = object.proxyAddresses.filter(isSmtp).map(addressOf);
  const isOwn =
    isOwnMail(mail, original) || (hasAddress(object.proxyAddresses, mail) && mostAlike(aliases, original).length === 0);
  return isOwn && isPresentable(mail, model.tenant) ? mail : null;
}

export const onePrimary: Fixer = {
  rules: ["primary-smtp-multiple"],
  suggest({ prediction, model, isFree }) {
    const primary = meantPrimary(prediction, model.tenant);
    if (primary === null || !isFree(primary)) return [];
    const why = `leaves ${primary} as the one primary address, as it is the only one fit for that, or the one that ${prediction.match ? "the cloud, " : ""}mail, the UPN or the name points to. The others stay as aliases`;
    return edit(why, promote(prediction.object, primary));
  },
  offer(situation) {
    const fit = fitPrimaries(situation.prediction, situation.model.tenant).sort();
    const addresses = fit.length > 0 ? fit : verifiedAddresses(situation);
    return offerEach(situation, addresses, "if it is the one to send from. The others stay as aliases");
  },
};

export const verifiedPrimary: Fixer = {
  rules: ["primary-smtp-replaced"],
  suggest(situation) {
    const { prediction, original } = situation;
    if (!isBeyondVerifying(situation)) return [];
    const own = verifiedAddresses(situation).filter((address) => isOwnName(address, original));
    const primary = singleOut(own, prediction);
    if (primary === null) return [];
    const why = `makes ${primary} primary, which resembles the object's name, in place of an address that can never be verified`;
    return edit(why, promote(prediction.object, primary));
  },
  offer: (situation) =>
    isBeyondVerifying(situation)
      ? offerEach(situation, verifiedAddresses(situation), "if it is this object's own name; nothing shows that it is")
      : [],
};

function isBeyondVerifying({ findings, prediction }: Situation): boolean {
  if (solePrimary(prediction) === null) return false;
  return findings.some(({ cause }) =>
    cause.type === "unverified-domain"
      ? cause.status === "unverifiable" || cause.status === "reserved"
      : cause.type === "discarded-address" && cause.reason === "reserved-domain",
  );
}

function offerEach({ prediction: { object } }: Situation, addresses: readonly string[], condition: string): Edit[] {
  return addresses
    .slice(0, MOST_OFFERS)
    .flatMap((address) => edit(`makes ${address} the primary address, ${condition}`, promote(object, address)));
}
