import { sameName } from "../../common/text.js";
import { isPrimary, isWellFormed } from "../../directory/address.js";
import { applyToAddresses, combine } from "../../directory/operation.js";
import type { Fixer } from "../fixer.js";
import { makePrimary, rewriteAddresses } from "../operations.js";

export const addPrefix: Fixer = {
  why: "puts the missing smtp: before an address",
  rules: ["address-malformed"],
  maybeSafe: true,
  suggest({ prediction, findings, isFree }) {
    const { object } = prediction;
    const values = findings.filter(({ attribute }) => attribute === "proxyAddresses").map(({ value }) => value ?? "");
    const bare = new Set(values.filter((value) => isWellFormed(value) && isFree(value)));
    if (bare.size === 0) return [];
    const prefixing = rewriteAddresses(object.proxyAddresses, (proxy) =>
      bare.has(proxy.trim()) ? `smtp:${proxy.trim()}` : proxy,
    );
    if (prediction.onPremisesAddresses.slice(Number(prediction.mailStandsIn)).some(isPrimary)) return prefixing;
    // A lone secondary address would hide mail and make the MOERA primary, so the primary is named with it.
    const primary = object.mail?.trim() || [...bare].find((address) => sameName(address, prediction.mail));
    if (!primary || !isWellFormed(primary)) return prefixing;
    return combine([...prefixing, ...makePrimary(applyToAddresses(object.proxyAddresses, prefixing), primary)]);
  },
};
