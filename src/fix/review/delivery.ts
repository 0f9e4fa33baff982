import type { CheckedDirectory } from "../../check/checked-directory.js";
import { everyObject } from "../../check/checked-directory.js";
import { addressOf, isSmtp, trimProxy } from "../../directory/address.js";
import { forwardsTo } from "../../directory/object.js";
import { hasMailbox } from "../../directory/standing.js";
import { holderOfAddress } from "../../result/cloud.js";
import { pairedBy } from "../../result/match.js";
import { mayLoop } from "../bounce.js";
import type { SecondAudit } from "../second-audit.js";
import type { BoundRow } from "./bind-rows.js";

/** A `mail` that is replaced is taken to be out of date; one that is blanked is lost. */
export function addressGivenUp({ attribute, from, to }: BoundRow): string {
  const value = from?.trim() ?? "";
  if (attribute === "mail") return to === null ? value : "";
  return attribute === "proxyAddresses" && isSmtp(value) ? addressOf(value) : "";
}

/** Of the addresses that the rows give up, those at which some object still receives, in lower case. */
export function stillReceived(
  rows: readonly BoundRow[],
  { predictions }: SecondAudit,
  { outsiders, model }: CheckedDirectory,
): Set<string> {
  const wanted = new Set(rows.map((row) => addressGivenUp(row).toLowerCase()).filter(Boolean));
  const received = new Set<string>();
  for (const object of wanted.size > 0 ? everyObject({ predictions, outsiders }) : []) {
    const addresses = object.proxyAddresses.map(trimProxy).filter(isSmtp).map(addressOf);
    if (addresses.length === 0 && object.mail !== null && hasMailbox(object)) addresses.push(object.mail.trim());
    for (const address of addresses.filter((one) => wanted.has(one.toLowerCase()))) {
      const loops = forwardsTo(object, address) && mayLoop(address, model.tenant);
      if (!loops) received.add(address.toLowerCase());
    }
  }
  const paired = pairedBy(wanted.size > 0 ? predictions : []);
  for (const address of wanted) {
    const holder = model.cloud && holderOfAddress(model.cloud, address);
    if (holder && !holder.guest && !paired.has(holder)) received.add(address);
  }
  return received;
}
