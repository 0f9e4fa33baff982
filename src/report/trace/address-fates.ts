import { sameName } from "../../common/text.js";
import { addressOf, domainOf, hasAddress, isSmtp } from "../../directory/address.js";
import type { Tenant } from "../../directory/tenant.js";
import { isUnverified } from "../../directory/tenant.js";
import { DISCARD_REASONS } from "../../result/discard.js";
import type { Prediction } from "../../result/prediction.js";
import { cloudAddresses } from "../../result/prediction.js";

const OUTSIDE = "its domain is not verified, so the tenant receives no mail there";

export interface AddressFate {
  fate: "kept" | "discarded" | "added" | "stays" | "removed" | "ignored";
  address: string;
  why: string;
}

/** What becomes of each address that the directory or the cloud has, and which ones the cloud adds. */
export function addressFates(prediction: Prediction, tenant: Tenant): AddressFate[] {
  const { onPremisesAddresses, discarded, mailStandsIn, mail, moera, object } = prediction;
  const discards = new Map(discarded.map(({ address, reason }) => [address, reason]));
  const fates = onPremisesAddresses.map((proxy, i): AddressFate => {
    const reason = discards.get(proxy);
    const address = mailStandsIn && i === 0 ? `${proxy} (from mail)` : proxy;
    if (reason) return { fate: "discarded", address, why: `${DISCARD_REASONS[reason]} (${reason})` };
    const isOutside = isSmtp(proxy) && object.kind !== "contact" && isUnverified(domainOf(proxy), tenant);
    const notes = [isSmtp(proxy) && sameName(addressOf(proxy), mail) && "primary", isOutside && OUTSIDE];
    return { fate: "kept", address, why: notes.filter(Boolean).join("; ") };
  });
  const kept = new Set(prediction.kept.filter(isSmtp).map((proxy) => addressOf(proxy).toLowerCase()));
  for (const proxy of cloudAddresses(prediction).filter(isSmtp)) {
    const address = addressOf(proxy);
    if (kept.has(address.toLowerCase())) continue;
    const origin = sameName(address, prediction.upn) ? "the UPN" : "in the initial domain";
    const fate = hasAddress(prediction.cloudObject?.proxyAddresses ?? [], address) ? "stays" : "added";
    fates.push({ fate, address: proxy, why: sameName(address, moera) ? "the MOERA" : origin });
  }
  for (const address of prediction.dropped)
    fates.push({ fate: "removed", address, why: "the cloud has it today, and the sync does not bring it" });
  if (object.mail?.trim() && !hasAddress(onPremisesAddresses, object.mail.trim()))
    fates.push({
      fate: "ignored",
      address: object.mail,
      why: "mail counts only where proxyAddresses has no SMTP value",
    });
  return fates;
}
