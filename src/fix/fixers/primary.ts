import { sameName } from "../../common/text.js";
import { addressOf, domainOf, isPrimary, isSmtp, isWellFormed } from "../../directory/address.js";
import { isOwnDomain } from "../../directory/tenant.js";
import { onPremisesPrimary } from "../../result/prediction.js";
import type { Fixer } from "../fixer.js";
import { makePrimary, setTo } from "../operations.js";

export const mailAsPrimary: Fixer = {
  why: "makes mail the primary address, since no value starts with SMTP:",
  rules: ["primary-smtp-missing"],
  maybeSafe: true,
  suggest({ prediction: { object } }) {
    const mail = object.mail?.trim();
    return mail && isWellFormed(mail) ? makePrimary(object.proxyAddresses, mail) : [];
  },
};

export const mailFromPrimary: Fixer = {
  why: "sets mail to the primary address",
  rules: ["mail-primary-mismatch"],
  maybeSafe: true,
  // A primary address that the cloud discards, or one of several, is no value to copy over what may be the right one.
  suggest: ({ prediction: { object, primarySource, onPremisesAddresses, mail } }) =>
    primarySource === "on-premises" && onPremisesAddresses.filter(isPrimary).length === 1
      ? setTo(object, "mail", mail)
      : [],
};

export const onePrimary: Fixer = {
  why: "leaves one primary address, and makes the others secondary",
  rules: ["primary-smtp-multiple"],
  suggest({ prediction: { object, kept } }) {
    const usable = kept.filter(isPrimary).map(addressOf);
    const primary = usable.find((address) => sameName(address, object.mail?.trim() ?? null)) ?? usable[0];
    return primary === undefined ? [] : makePrimary(object.proxyAddresses, primary);
  },
};

export const verifiedPrimary: Fixer = {
  why: "makes one of the object's verified addresses primary, in place of one that can never be verified",
  rules: ["primary-smtp-replaced"],
  suggest({ prediction, findings, model: { tenant } }) {
    const { object, kept, signIn } = prediction;
    if (!findings.some(({ cause }) => cause.type === "unverified-domain" && cause.status === "unverifiable")) return [];
    const own = [object.mail?.trim() ?? "", ...kept.filter(isSmtp).map(addressOf)];
    const usable = own.filter((address) => isOwnDomain(domainOf(address), tenant));
    const primary =
      usable[0] === own[0] ? usable[0] : (usable.find((address) => sameName(address, signIn)) ?? usable[0]);
    if (primary === undefined) return [];
    const mailFollows = sameName(object.mail?.trim() ?? null, onPremisesPrimary(prediction));
    return [...(mailFollows ? setTo(object, "mail", primary) : []), ...makePrimary(object.proxyAddresses, primary)];
  },
};
