import crc32 from "crc-32";
import { sameName } from "../common/text.js";
import { addressOf, isPrimary, trimProxy, withoutSmtpPrefix } from "../directory/address.js";
import { dnKey } from "../directory/dn.js";
import { supplierOf } from "../directory/identity.js";
import type { DirectoryObject } from "../directory/object.js";
import type { Operation } from "../directory/operation.js";
import { conflictOf } from "../result/cause.js";
import type { Finding } from "../result/finding.js";

/** How an object stands to a value that it shares, from the weakest claim to the strongest. */
const CLAIMS = ["y", "c", "k"];
const UNSHARED = "u";
/** The new UPN or `mail` is the object's primary address. */
const FROM_PRIMARY = "p";

export interface Sealable extends Operation {
  object: DirectoryObject;
}

const digest = (...parts: (string | null)[]) => (crc32.str(JSON.stringify(parts)) >>> 0).toString(36);

/**
 * What a row said when it was written, and whether its object then yielded, contended for or kept the old value. It
 * tells an edit from an accident of time; it is no defence against forgery, and the proof does not rest on it.
 */
export function sealOf(row: Sealable, findings: readonly Finding[]): string {
  const { object, attribute, from, to } = row;
  const primary = object.proxyAddresses.filter(isPrimary).map(addressOf).sort()[0] ?? object.mail;
  const isFromPrimary =
    (attribute === "userPrincipalName" || attribute === "mail") && sameName(primary?.trim() ?? null, to);
  const claim = claimOf(row, findings);
  return [
    claim === UNSHARED && isFromPrimary ? FROM_PRIMARY : claim,
    digest(dnKey(supplierOf(object, attribute).dn ?? ""), attribute, from),
    digest(to),
  ].join("-");
}

export function compareSeals(written: string, today: string): { isEdited: boolean; isOutdated: boolean } {
  const [[was, subject, value], [is, ...rest]] = [written.split("-"), today.split("-")];
  const rank = (claim = "") => CLAIMS.indexOf(claim);
  const isEdited = subject !== rest[0] || value !== rest[1];
  const hasGrown = subject === rest[0] && rank(was) >= 0 && rank(is) > rank(was);
  return { isEdited, isOutdated: hasGrown || (!isEdited && was === FROM_PRIMARY && is === UNSHARED) };
}

function claimOf({ attribute, from, to }: Operation, findings: readonly Finding[]): string {
  const nameIn = (value: string | null) => {
    const tidy = trimProxy(value ?? "").toLowerCase();
    return withoutSmtpPrefix(tidy);
  };
  const name = nameIn(from);
  if (attribute === "mailNickname" || name === nameIn(to)) return UNSHARED;
  const claims: string[] = findings.flatMap((finding) => {
    const conflict = conflictOf(finding);
    if (!conflict?.keeping || conflict.name !== name) return [];
    const { yielding, contenders } = conflict.keeping;
    return yielding.has(finding.prediction) ? "y" : contenders.length > 1 ? "c" : "k";
  });
  return CLAIMS.find((claim) => claims.includes(claim)) ?? UNSHARED;
}
