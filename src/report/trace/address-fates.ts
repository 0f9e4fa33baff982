import { sameName } from "../../common/text.js";
import { addressOf, hasAddress, isSmtp } from "../../directory/address.js";
import { DISCARD_REASONS } from "../../result/discard.js";
import { pairedObject } from "../../result/match.js";
import type { Prediction } from "../../result/prediction.js";
import { cloudAddresses } from "../../result/prediction.js";

export interface AddressFate {
  fate: "kept" | "discarded" | "added" | "stays" | "removed" | "ignored";
  address: string;
  why: string;
}

/** What becomes of each address that the directory or the cloud has, and which ones the cloud adds. */
export function addressFates(prediction: Prediction): AddressFate[] {
  const { onPremisesAddresses, discarded, mailStandsIn, mail, moera, object } = prediction;
  const discards = new Map(discarded.map(({ address, reason }) => [address, reason]));
  const fates = onPremisesAddresses.map((proxy, i): AddressFate => {
    const reason = discards.get(proxy);
    const address = mailStandsIn && i === 0 ? `${proxy} (from mail)` : proxy;
    if (reason) return { fate: "discarded", address, why: `${DISCARD_REASONS[reason]} (${reason})` };
    return { fate: "kept", address, why: isSmtp(proxy) && sameName(addressOf(proxy), mail) ? "primary" : "" };
  });
  const kept = new Set(prediction.kept.filter(isSmtp).map((proxy) => addressOf(proxy).toLowerCase()));
  for (const proxy of cloudAddresses(prediction).filter(isSmtp)) {
    const address = addressOf(proxy);
    if (kept.has(address.toLowerCase())) continue;
    const origin = sameName(address, prediction.upn) ? "the UPN" : "in the initial domain";
    const fate = hasAddress(pairedObject(prediction)?.proxyAddresses ?? [], address) ? "stays" : "added";
    fates.push({ fate, address: proxy, why: sameName(address, moera) ? "the MOERA" : origin });
  }
  for (const address of prediction.dropped) fates.push({ fate: "removed", address, why: "the cloud has it today" });
  if (object.mail?.trim() && !hasAddress(onPremisesAddresses, object.mail.trim()))
    fates.push({
      fate: "ignored",
      address: object.mail,
      why: "mail counts only where proxyAddresses has no SMTP value",
    });
  return fates;
}
