import type { Fixer } from "./fixer.js";
import { transliterateAddresses, transliterateNickname, transliterateUpn } from "./fixers/accents.js";
import { displayNameFromCommonName } from "./fixers/display-name.js";
import { removeDuplicateSecondary } from "./fixers/duplicate.js";
import { freeNickname } from "./fixers/nickname.js";
import { addPrefix } from "./fixers/prefix.js";
import { mailAsPrimary, mailFromPrimary, onePrimary, verifiedPrimary } from "./fixers/primary.js";
import { mapSuffix, upnFromPrimary } from "./fixers/upn.js";
import { trimAddresses, trimDisplayName, trimMail, trimNickname, trimTarget, trimUpn } from "./fixers/white-space.js";

/** In the order in which they are tried: addresses before UPNs, which are taken from them, and nicknames last. */
export const FIXERS: readonly Fixer[] = [
  trimUpn,
  trimMail,
  trimNickname,
  trimDisplayName,
  trimAddresses,
  trimTarget,
  displayNameFromCommonName,
  addPrefix,
  mailAsPrimary,
  transliterateAddresses,
  removeDuplicateSecondary,
  onePrimary,
  verifiedPrimary,
  mailFromPrimary,
  mapSuffix,
  upnFromPrimary,
  transliterateUpn,
  transliterateNickname,
  freeNickname,
];
