import { hasLostLetters, quote } from "../common/text.js";
import type { ObjectDraft } from "./object-draft.js";
import type { Provenance } from "./provenance.js";

/** Marks an object whose names have lost letters, and warns in the export that gave the first such value. */
export function judgeDamage(object: ObjectDraft, provenance: Provenance): void {
  const { dn, sAMAccountName, displayName, userPrincipalName, alternateId, mail, mailNickname } = object;
  const values = [userPrincipalName, alternateId, mail, mailNickname, ...object.proxyAddresses, sAMAccountName, dn];
  // "Who?" may be somebody's real display name; "J?rgen" is not.
  if (displayName !== null && /\?\w|\w\? \w|\?\?|\ufffd/.test(displayName)) values.push(displayName);
  for (const value of values) {
    const origin = value !== null && hasLostLetters(value) && provenance.originOf(object, value);
    if (!origin) continue;
    const { hasPlaceholders, lossy } = origin.log.encoding;
    if (!hasPlaceholders || !(lossy || value.includes("\ufffd"))) continue;
    object.lostLetters = true;
    const message = `${quote(value)} seems to have lost letters to the export's encoding. Predicted names and addresses of such objects are uncertain; export again with -Encoding UTF8.`;
    origin.log.warn("characters-lost", message, origin.line);
    return;
  }
}
