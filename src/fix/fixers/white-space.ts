import type { RuleId } from "../../check/rule-list.js";
import { trimProxy } from "../../directory/address.js";
import type { DirectoryObject } from "../../directory/object.js";
import type { Fixer } from "../fixer.js";
import { edit } from "../fixer.js";
import { rewriteAddresses, setTo } from "../operations.js";

const WHY = "removes stray white space around";

function hasEdges(value: string | null): boolean {
  return value !== null && value.trim().length !== value.length;
}

function trimming(attribute: "userPrincipalName" | "mail" | "mailNickname" | "displayName", rules: RuleId[]): Fixer {
  return {
    rules,
    tier: "safe",
    tidies: (object) => hasEdges(object[attribute]),
    suggest({ prediction: { object } }) {
      const trimmed = object[attribute]?.trim();
      return trimmed ? edit(`${WHY} ${attribute}`, setTo(object, attribute, trimmed)) : [];
    },
  };
}

/** X400 and X500 values may end in a space of their own, and Exchange would put it back. */
function isPadded(proxy: string): boolean {
  return trimProxy(proxy) !== proxy && proxy.includes("@") && !/^\s*x[45]00:/i.test(proxy);
}

/** A quick test that spares most objects a question from each fixer below. */
export function mayBePadded(object: DirectoryObject): boolean {
  const { userPrincipalName, mail, mailNickname, displayName, targetAddress, proxyAddresses } = object;
  return (
    [userPrincipalName, mail, mailNickname, displayName].some(hasEdges) ||
    (targetAddress !== null && isPadded(targetAddress)) ||
    proxyAddresses.some(isPadded)
  );
}

export const trimUpn = trimming("userPrincipalName", ["upn-invalid"]);
export const trimMail = trimming("mail", ["upn-invalid"]);
export const trimNickname = trimming("mailNickname", ["nickname-invalid"]);
export const trimDisplayName = trimming("displayName", ["attribute-too-long"]);

export const trimAddresses: Fixer = {
  rules: ["address-malformed", "primary-smtp-replaced"],
  tier: "safe",
  tidies: ({ proxyAddresses }) => proxyAddresses.some(isPadded),
  suggest: ({ prediction: { object } }) =>
    edit(
      `${WHY} an address`,
      rewriteAddresses(object.proxyAddresses, (proxy) => (isPadded(proxy) ? trimProxy(proxy) : proxy)),
    ),
};

export const trimTarget: Fixer = {
  rules: ["target-address-invalid"],
  tier: "safe",
  tidies: ({ targetAddress }) => targetAddress !== null && isPadded(targetAddress),
  suggest: ({ prediction: { object } }) =>
    object.targetAddress !== null && isPadded(object.targetAddress)
      ? edit(`${WHY} targetAddress`, setTo(object, "targetAddress", trimProxy(object.targetAddress)))
      : [],
};
