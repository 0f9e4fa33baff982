import { sameName } from "../../common/text.js";
import { isPrimary, isWellFormed } from "../../directory/address.js";
import type { Fixer } from "../fixer.js";
import { rewriteAddresses } from "../fixer.js";
import { withPrimary } from "./primary.js";

export const addPrefix: Fixer = {
  why: "puts the missing smtp: before an address",
  rules: ["address-malformed"],
  maybeSafe: true,
  suggest({ prediction, findings, isFree }) {
    const { object } = prediction;
    const values = findings.filter(({ attribute }) => attribute === "proxyAddresses").map(({ value }) => value ?? "");
    const bare = new Set(values.filter((value) => isWellFormed(value) && isFree(value)));
    if (bare.size === 0) return null;
    const proxyAddresses = rewriteAddresses(object.proxyAddresses, (proxy) =>
      bare.has(proxy.trim()) ? `smtp:${proxy.trim()}` : proxy,
    );
    if (prediction.onPremisesAddresses.slice(Number(prediction.mailStandsIn)).some(isPrimary))
      return { proxyAddresses };
    // A lone secondary address would hide mail and make the MOERA primary, so the primary is named with it.
    const primary = object.mail?.trim() || [...bare].find((address) => sameName(address, prediction.mail));
    return { proxyAddresses: primary && isWellFormed(primary) ? withPrimary(proxyAddresses, primary) : proxyAddresses };
  },
};
