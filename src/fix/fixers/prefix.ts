import { sameName } from "../../common/text.js";
import { isPrimary, isWellFormed } from "../../directory/address.js";
import { applyToAddresses, combine } from "../../directory/operation.js";
import type { Fixer } from "../fixer.js";
import { edit } from "../fixer.js";
import { makePrimary, rewriteAddresses } from "../operations.js";
import { mailFitForPrimary } from "./primary.js";

const WHY = "puts the missing smtp: before an address";

export const addPrefix: Fixer = {
  rules: ["address-malformed"],
  tier: "safe",
  suggest(situation) {
    const { prediction, findings, isFree } = situation;
    const { object } = prediction;
    const values = findings.filter(({ attribute }) => attribute === "proxyAddresses").map(({ value }) => value ?? "");
    const bare = new Set(values.filter((value) => isWellFormed(value) && isFree(value)));
    if (bare.size === 0) return [];
    const prefixing = rewriteAddresses(object.proxyAddresses, (proxy) =>
      bare.has(proxy.trim()) ? `smtp:${proxy.trim()}` : proxy,
    );
    if (prediction.onPremisesAddresses.slice(Number(prediction.mailStandsIn)).some(isPrimary))
      return edit(WHY, prefixing);
    // A lone secondary address would hide mail and make the MOERA primary, so the primary is named with it.
    const primary = mailFitForPrimary(situation) ?? [...bare].find((address) => sameName(address, prediction.mail));
    if (!primary) return edit(WHY, prefixing);
    const promoting = makePrimary(applyToAddresses(object.proxyAddresses, prefixing), primary);
    return edit(`${WHY}, and marks ${primary} as the primary one`, combine([...prefixing, ...promoting]));
  },
};
