import type { DirectoryObject } from "../directory/object.js";
import type { Model } from "../result/model.js";
import type { RecipientType } from "../result/prediction.js";

const MAIL_USER = "128";

/** Step 6: whether Exchange Online treats the object as its own, and why. */
export function recipientTypeOf(object: DirectoryObject, { licensed }: Model): RecipientType {
  if (object.kind !== "user") return object.kind === "group" ? "group" : "contact";
  const mailUser = object.msExchRecipientTypeDetails === MAIL_USER;
  const listed = typeof licensed !== "string" && licensed.has(object.id);
  if (listed || (licensed === "all" && !mailUser)) return "licensed";
  // This comes before the mail user: a leftover remote recipient type is known to strip one's external addresses.
  if (object.mailNickname !== null && object.msExchRemoteRecipientType !== null) return "remote-mailbox";
  return mailUser ? "mail-user" : "unlicensed";
}
