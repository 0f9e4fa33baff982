import type { Fixer } from "./fixer.js";
import { transliterateAddresses, transliterateNickname, transliterateUpn } from "./fixers/accents.js";
import { removeDeadAliases } from "./fixers/dead-aliases.js";
import { displayNameFromCommonName } from "./fixers/display-name.js";
import { giveUpAliases, giveUpName } from "./fixers/give-up.js";
import { mailFromPrimary, primaryFromMail } from "./fixers/mail.js";
import { freeNickname, nicknameFromName } from "./fixers/nickname.js";
import { addPrefix } from "./fixers/prefix.js";
import { missingPrimary, onePrimary, verifiedPrimary } from "./fixers/primary.js";
import { cloudPrimary, cloudUpn, copyCloudAliases, keepLivePrimary, pairMissedMatch } from "./fixers/takeover.js";
import { mapSuffix, upnFromAccount, upnFromPrimary } from "./fixers/upn.js";
import { trimAddresses, trimDisplayName, trimMail, trimNickname, trimTarget, trimUpn } from "./fixers/white-space.js";

/** Each runs only when those above it have no more to do: addresses come before the UPNs that are taken from them. */
export const FIXERS: readonly Fixer[] = [
  trimUpn,
  trimMail,
  trimNickname,
  trimDisplayName,
  trimAddresses,
  trimTarget,
  displayNameFromCommonName,
  addPrefix,
  missingPrimary,
  copyCloudAliases,
  cloudPrimary,
  keepLivePrimary,
  cloudUpn,
  removeDeadAliases,
  transliterateAddresses,
  giveUpAliases,
  giveUpName,
  onePrimary,
  primaryFromMail,
  verifiedPrimary,
  mailFromPrimary,
  mapSuffix,
  upnFromPrimary,
  transliterateUpn,
  upnFromAccount,
  transliterateNickname,
  nicknameFromName,
  freeNickname,
  pairMissedMatch,
];
