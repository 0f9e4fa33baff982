import { addressOf, domainOf, isSmtp, isWellFormed } from "../../directory/address.js";
import { isDeliverable, isPresentable } from "../../directory/deliverable.js";
import { isValidUpn } from "../../directory/upn.js";
import { isOwnMail, spellAddress, spellInAscii } from "../evidence.js";
import type { Fixer } from "../fixer.js";
import { edit } from "../fixer.js";
import { rewriteAddresses, setTo } from "../operations.js";

export const transliterateAddresses: Fixer = {
  rules: ["address-malformed", "primary-smtp-replaced"],
  suggest({ prediction: { object }, original, findings, model: { tenant }, isFree }) {
    if (!findings.some(({ cause }) => cause.type === "discarded-address" && cause.reason === "malformed")) return [];
    const mend = (address: string) => {
      const ascii = spellAddress(address.trim(), original);
      // Elsewhere, the same address without its accents may be a stranger's.
      const isOurs = tenant.verified.has(domainOf(address.trim())) || !isDeliverable(address.trim(), tenant);
      return ascii !== null && isOurs && isWellFormed(ascii) && isFree(ascii) ? ascii : address;
    };
    const mail = object.mail && mend(object.mail);
    return edit("spells an address without accents, or drops it where the object has that spelling already", [
      ...(mail && isPresentable(mail, tenant) && isOwnMail(mail, original) ? setTo(object, "mail", mail) : []),
      ...rewriteAddresses(object.proxyAddresses, (proxy) =>
        isSmtp(proxy) ? proxy.slice(0, 5) + mend(addressOf(proxy)) : proxy,
      ),
    ]);
  },
};

export const transliterateUpn: Fixer = {
  rules: ["upn-invalid"],
  suggest({ prediction: { object }, original, model }) {
    const upn = spellAddress(object.userPrincipalName?.trim() ?? "", original);
    // Under a suffix that can never be verified, the user would be renamed twice.
    if (upn === null || !isValidUpn(upn) || !isDeliverable(upn, model.tenant)) return [];
    return edit("spells the UPN without accents", setTo(object, "userPrincipalName", upn));
  },
};

export const transliterateNickname: Fixer = {
  rules: ["nickname-invalid"],
  suggest({ prediction: { object }, original }) {
    const nickname = object.mailNickname && spellInAscii(object.mailNickname, original);
    return nickname ? edit("spells the nickname without accents", setTo(object, "mailNickname", nickname)) : [];
  },
};
