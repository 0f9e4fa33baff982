import type { Assumption } from "../result/assumptions.js";
import type { Field } from "../result/verification.js";
import { FIELDS } from "../result/verification.js";

const UPN = ["userPrincipalName"] as const;
const NICKNAME = ["mailNickname"] as const;
const PRIMARY = ["mail"] as const;
const ADDRESSES = ["proxyAddresses"] as const;
const UNTESTED = [] as const;

/** The fields that show whether an assumption holds. None shows a match, a later sync, or an address that is not SMTP. */
export const BEARS_ON: Record<Assumption, readonly Field[]> = {
  "upn-from-account-name": UPN,
  "long-upn-falls-back": UPN,
  "upn-dots-accepted": UPN,
  "nickname-from-discarded-address": NICKNAME,
  "nickname-characters": NICKNAME,
  "nickname-from-name": NICKNAME,
  "group-nickname-from-address": NICKNAME,
  "contact-has-no-moera": ADDRESSES,
  "mail-user-gains-nothing": ADDRESSES,
  "legacy-protocol-list": UNTESTED,
  "other-protocol-kept": UNTESTED,
  "group-keeps-unverified": ADDRESSES,
  "mailbox-keeps-unverified": ADDRESSES,
  "mail-beside-other-protocols": PRIMARY,
  "first-primary-wins": PRIMARY,
  "moera-replaces-primary": PRIMARY,
  "upn-added-unlicensed": ADDRESSES,
  "sync-order": ["userPrincipalName", "moera", "mail", "proxyAddresses"],
  "fallback-upn-digits": UPN,
  "upn-not-added": ["userPrincipalName", "proxyAddresses"],
  "contact-merged": ADDRESSES,
  "contact-not-merged": ADDRESSES,
  "contact-mail-only": PRIMARY,
  "earlier-address-dropped": UNTESTED,
  "linked-by-name": UNTESTED,
  "match-order": UNTESTED,
  "guest-not-matched": UNTESTED,
  "group-address-fails": UNTESTED,
  "upn-match-not-tried": UNTESTED,
  "soft-match-off-creates": UNTESTED,
  "takeover-keeps-names": UNTESTED,
  "takeover-upn-falls-back": UNTESTED,
  "initial-addresses-kept": UNTESTED,
  "mailbox-plan-licenses": ["moera", "proxyAddresses"],
  "cloud-mailbox-is-recipient": UNTESTED,
  "cloud-value-not-exported": UNTESTED,
  "attribute-not-exported": NICKNAME,
  "export-value-intact": FIELDS,
};
