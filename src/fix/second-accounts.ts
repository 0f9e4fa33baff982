import type { CheckedDirectory } from "../check/checked-directory.js";
import { everyObject } from "../check/checked-directory.js";
import { tally } from "../common/collections.js";
import { hasAddress } from "../directory/address.js";
import { withNames } from "../directory/copy-object.js";
import type { DirectoryObject } from "../directory/object.js";
import { isAffixed, resemblesAccount, resemblesName } from "../directory/resemblance.js";

/** An admin account has its owner's given name, surname and `mail`, and must not be given the owner's address for that. */
export class SecondAccounts {
  #namesakes: Map<string, number> | undefined;

  constructor(private readonly checked: CheckedDirectory) {}

  /** The object, without its given name and surname where only they vouch for `mail` and may be borrowed. */
  asEvidence(object: DirectoryObject): DirectoryObject {
    const mail = object.mail?.trim();
    if (!mail || object.givenName === null || object.sn === null || hasAddress(object.proxyAddresses, mail))
      return object;
    if (!resemblesName(mail, object) || resemblesAccount(mail, object)) return object;
    return isAffixed(object) || this.#hasNamesake(object) ? withNames(object, null, null) : object;
  }

  #hasNamesake(object: DirectoryObject): boolean {
    if (!this.#namesakes) {
      this.#namesakes = new Map();
      for (const one of everyObject(this.checked)) {
        if (one.kind === "user" && one.sn !== null) tally(this.#namesakes, fullName(one));
      }
    }
    return (this.#namesakes.get(fullName(object)) ?? 0) > 1;
  }
}

function fullName({ givenName, sn }: DirectoryObject): string {
  return `${givenName?.trim()} ${sn?.trim()}`.toLowerCase();
}
