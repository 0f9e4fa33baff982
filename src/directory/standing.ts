import type { DirectoryObject } from "./object.js";
import { isEnabled } from "./object.js";

const types = (...bits: number[]) => new Set(bits.map((bit) => String(2 ** bit)));

/** Linked, shared, room, equipment, team and public folder mailboxes, on-premises and remote, and mail users. */
const WORKS_DISABLED = types(1, 2, 4, 5, 7, 33, 34, 35, 36, 37, 38);
const MAILBOXES = types(0, 1, 2, 4, 5, 31, 33, 34, 35);

/** A disabled account, unless it is of a kind that Exchange disables and still delivers to. */
export function isLeaver(object: DirectoryObject): boolean {
  const { kind, msExchRecipientTypeDetails: type, msExchRemoteRecipientType } = object;
  if (kind !== "user" || isEnabled(object) !== false) return false;
  return msExchRemoteRecipientType !== "shared" && !WORKS_DISABLED.has(type ?? "");
}

/** Whether it has addresses, in an export that would not show if it were a shared mailbox. */
export function mayBeSharedMailbox({ proxyAddresses, source }: DirectoryObject): boolean {
  return proxyAddresses.length > 0 && !source.has.has("msExchRecipientTypeDetails");
}

export function hasMailbox({ msExchRecipientTypeDetails }: DirectoryObject): boolean {
  return MAILBOXES.has(msExchRecipientTypeDetails ?? "");
}
