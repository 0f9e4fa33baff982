import anyAscii from "any-ascii";
import { isPlainAscii } from "../../common/text.js";
import { addressOf, isSmtp, isWellFormed, localPartOf } from "../../directory/address.js";
import { isValidUpn } from "../../directory/upn.js";
import type { Fixer } from "../fixer.js";
import { rewriteAddresses, setTo } from "../operations.js";

/** The domain is left alone: without its accents it would be somebody else's. */
export function transliterate(name: string): string {
  const localPart = localPartOf(name);
  return isPlainAscii(localPart) ? name : anyAscii(localPart) + name.slice(localPart.length);
}

export const transliterateAddresses: Fixer = {
  why: "spells an address without accents",
  rules: ["address-malformed", "primary-smtp-replaced"],
  suggest({ prediction: { object }, isFree }) {
    const mend = (address: string) => {
      const ascii = transliterate(address);
      return isWellFormed(ascii) && isFree(ascii) ? ascii : address;
    };
    return [
      ...setTo(object, "mail", object.mail && mend(object.mail)),
      ...rewriteAddresses(object.proxyAddresses, (proxy) =>
        isSmtp(proxy) ? proxy.slice(0, 5) + mend(addressOf(proxy)) : proxy,
      ),
    ];
  },
};

export const transliterateUpn: Fixer = {
  why: "spells the UPN without accents",
  rules: ["upn-invalid"],
  suggest({ prediction: { object } }) {
    const userPrincipalName = transliterate(object.userPrincipalName?.trim() ?? "");
    return isValidUpn(userPrincipalName) ? setTo(object, "userPrincipalName", userPrincipalName) : [];
  },
};

export const transliterateNickname: Fixer = {
  why: "spells the nickname without accents",
  rules: ["nickname-invalid"],
  suggest: ({ prediction: { object } }) =>
    object.mailNickname ? setTo(object, "mailNickname", anyAscii(object.mailNickname)) : [],
};
