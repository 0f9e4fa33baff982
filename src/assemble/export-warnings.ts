import { count, quote } from "../common/text.js";
import { protocolOf } from "../directory/address.js";
import type { Attribute, SignInAttribute } from "../directory/attributes.js";
import type { DirectoryObject } from "../directory/object.js";
import type { ExportLog } from "../read/records/export-log.js";
import { hasUnknownClass } from "./kind.js";
import type { Provenance } from "./provenance.js";

export function warnOfUnknownClass(object: DirectoryObject, provenance: Provenance): void {
  if (!hasUnknownClass(object)) return;
  const message = `an object of class ${quote(object.objectClass)} has a UPN or an address and was left out. If it is a user, group or contact, it and conflicts with it are not predicted; write that word as its class, or export as LDIF.`;
  provenance.logsOf(object)[0]?.warn("class-unknown", message, object.line);
}

/** Warns of what an export lacks and no other has made up for. `objects` are its users, groups and contacts. */
export function warnOfGaps(
  log: ExportLog,
  objects: readonly DirectoryObject[],
  signIn: SignInAttribute,
  provenance: Provenance,
): void {
  const users = objects.filter(({ kind }) => kind === "user");
  const lack = (holders: readonly DirectoryObject[], attribute: Attribute) =>
    holders.some(({ source }) => !source.has.has(attribute));
  const missing = (name: string, effect: string) => {
    const message = `no object has ${name}. If the export left it out, ${effect}; export again with it, or name its column with --column.`;
    log.warn("attribute-missing", message, undefined, name);
  };
  if (lack(users, signIn.field) || (users.length > 0 && users.every((user) => user[signIn.field] === null))) {
    missing(signIn.name, "every predicted sign-in name is wrong, being built from the account name");
  }
  if (lack(objects, "proxyAddresses")) {
    missing("proxyAddresses", "predicted addresses and nicknames may be wrong, and address conflicts unseen");
  }
  if (signIn.field !== "mail" && lack(objects, "mail")) {
    missing("mail", "the predicted primary address and nickname are wrong for objects that have no other address");
  }
  const doubtful = users.filter(
    (user) => user.objectClass === null && !looksLikeUser(user) && provenance.logsOf(user)[0] === log,
  );
  if (doubtful[0] && doubtful.length < users.length) {
    const message = `there is no objectClass, so ${count(doubtful.length, "object")} without a UPN ${doubtful.length === 1 ? "was" : "were"} taken for users. Sign-in names predicted for groups or contacts among them are wrong.`;
    log.warn("class-missing", message, doubtful[0].line);
  }
  const isListed = (object: DirectoryObject) =>
    object.proxyAddresses.length > 0 && provenance.addressLogOf(object) === log;
  const hasPrefixes = objects.some((object) => isListed(object) && object.proxyAddresses.some(protocolOf));
  if (!hasPrefixes && objects.filter(isListed).length > 2) {
    const message =
      "no proxy address has a prefix such as smtp:. If the export stripped them, every address is wrongly predicted to be discarded; export them whole.";
    log.warn("prefixes-missing", message);
  }
}

function looksLikeUser(object: DirectoryObject): boolean {
  return (object.userPrincipalName ?? object.userAccountControl ?? object.enabled ?? object.alternateId) !== null;
}
