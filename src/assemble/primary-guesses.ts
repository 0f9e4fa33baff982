import { sameName } from "../common/text.js";
import { hasAddress, isPrimary, withPrimary } from "../directory/address.js";
import type { DirectoryObject } from "../directory/object.js";
import type { EntryRecord } from "../read/records/record.js";
import { markLost } from "../read/records/record.js";
import type { ObjectDraft } from "./object-draft.js";

/** Tables may give a primary address and no mail, or addresses and no primary. Another file may have what is missing. */
export class PrimaryGuesses {
  readonly #mailIsPrimary = new Set<DirectoryObject>();
  readonly #unmarked = new Set<ObjectDraft>();

  note(object: ObjectDraft, { primaryAsMail, primaryUnmarked }: EntryRecord): void {
    if (primaryAsMail) this.#mailIsPrimary.add(object);
    if (primaryUnmarked) this.#unmarked.add(object);
  }

  /** A primary address stands in for mail only until a record gives the real one. Says whether that has just happened. */
  merge(first: ObjectDraft, copy: ObjectDraft): boolean {
    if (this.#unmarked.delete(copy)) this.#unmarked.add(first);
    const standIns = this.#mailIsPrimary;
    const copyStandsIn = standIns.delete(copy);
    if (first.mail === null && copyStandsIn) standIns.add(first);
    if (first.mail === null || copy.mail === null || standIns.has(first) === copyStandsIn) return false;
    const [primary, mail] = standIns.delete(first) ? [first.mail, copy.mail] : [copy.mail, first.mail];
    first.mail = mail;
    const isGuess = first.proxyAddresses.length === 0 || this.#unmarked.has(first);
    if (isGuess && !first.proxyAddresses.some(isPrimary) && !sameName(primary, mail)) {
      first.proxyAddresses = withPrimary(first.proxyAddresses, primary);
      markLost(first, "proxyAddresses");
    }
    return true;
  }

  /** Where nothing marks the primary address, mail is the best evidence of it, and then the UPN. */
  finish(): void {
    for (const object of this.#unmarked) {
      const { mail, userPrincipalName, proxyAddresses, lost } = object;
      if (!lost.includes("proxyAddresses") || proxyAddresses.some(isPrimary)) continue;
      const primary = mail?.trim() || (hasAddress(proxyAddresses, userPrincipalName) ? userPrincipalName : null);
      if (primary !== null) object.proxyAddresses = withPrimary(proxyAddresses, primary);
    }
  }
}
