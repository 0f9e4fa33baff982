import { count, quote } from "../common/text.js";
import { protocolOf } from "../directory/address.js";
import type { SignInAttribute } from "../directory/attributes.js";
import type { DirectoryObject } from "../directory/object.js";
import { damagedValueOf } from "../directory/object.js";
import { EXPORT_PAGED } from "../read/advice.js";
import type { TextStream } from "../read/input/text-stream.js";
import type { ExportLog } from "../read/records/export-log.js";
import { hasUnknownClass } from "./kind.js";

/** Warns of what a whole export lacks or has lost, once it has been read. */
export function checkExport(read: DirectoryObject[], text: TextStream, signIn: SignInAttribute, log: ExportLog) {
  const objects = read.filter(({ kind }) => kind !== "other");
  for (const { objectClass, line } of read.filter(hasUnknownClass)) {
    const message = `an object of class ${quote(objectClass)} has a UPN or an address and was left out. If it is a user, group or contact, it and conflicts with it are not predicted; write that word as its class, or export as LDIF.`;
    log.warn("class-unknown", message, line);
  }
  checkEncoding(objects, text, log);
  const users = objects.filter(({ kind }) => kind === "user");
  const missing = (name: string, effect: string) => {
    const message = `no object has ${name}. If the export left it out, ${effect}; export again with it, or name its column with --column.`;
    log.warn("attribute-missing", message, undefined, name);
  };
  if (users.length > 0 && users.every((user) => user[signIn.field] === null)) {
    missing(signIn.name, "every predicted sign-in name is wrong, being built from the account name");
  }
  if (objects.length > 0 && !log.source.has.has("proxyAddresses")) {
    missing("proxyAddresses", "predicted addresses and nicknames may be wrong, and address conflicts unseen");
  }
  if (objects.length > 0 && !log.source.has.has("mail") && signIn.field !== "mail") {
    missing("mail", "the predicted primary address and nickname are wrong for objects that have no other address");
  }
  const doubtful = users.filter((user) => user.objectClass === null && !looksLikeUser(user));
  if (doubtful[0] && doubtful.length < users.length) {
    const message = `there is no objectClass, so ${count(doubtful.length, "object")} without a UPN ${doubtful.length === 1 ? "was" : "were"} taken for users. Sign-in names predicted for groups or contacts among them are wrong.`;
    log.warn("class-missing", message, doubtful[0].line);
  }
  const listed = objects.filter(({ proxyAddresses }) => proxyAddresses.length > 0);
  if (listed.length > 2 && listed.every(({ proxyAddresses }) => proxyAddresses.every((proxy) => !protocolOf(proxy)))) {
    const message =
      "no proxy address has a prefix such as smtp:. If the export stripped them, every address is wrongly predicted to be discarded; export them whole.";
    log.warn("prefixes-missing", message);
  }
}

export function warnOfPageSize(log: ExportLog): void {
  if (log.entries !== 1000) return;
  const message = `it holds exactly 1,000 entries, which is where a search without paging stops. If objects are missing, so are conflicts with them. ${EXPORT_PAGED}`;
  log.warn("exactly-1000", message);
}

function looksLikeUser(object: DirectoryObject): boolean {
  return (object.userPrincipalName ?? object.userAccountControl ?? object.enabled ?? object.alternateId) !== null;
}

function checkEncoding(objects: DirectoryObject[], text: TextStream, log: ExportLog): void {
  const { source } = log;
  source.lossy = !text.sawUnicode;
  source.damaged = text.sawPlaceholder;
  if (text.firstGuess !== null) {
    source.guessed = true;
    const message = `it is not UTF-8, so its encoding was guessed to be ${text.codePage}, which reads one value as ${quote(text.firstGuess)}. If that is wrong, so are the accented letters in the report: name the right one with --encoding.`;
    log.warn("encoding-guessed", message);
  }
  for (const object of objects) {
    const value = damagedValueOf(object);
    if (value === undefined) continue;
    const message = `${quote(value)} seems to have lost letters to the export's encoding. Predicted names and addresses of such objects are uncertain; export again with -Encoding UTF8.`;
    log.warn("characters-lost", message, object.line);
  }
}
