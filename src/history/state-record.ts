import type { Finding, Severity } from "../check/rule.js";
import { relatedParties } from "../check/shared/conflicts.js";
import { NONE } from "../common/collections.js";
import type { Identifiers } from "../directory/identify/identifiers.js";
import type { DirectoryObject, Kind } from "../directory/object.js";
import { nameOf } from "../directory/object.js";
import type { Assumption } from "../result/assumptions.js";
import type { Prediction, Remembered } from "../result/prediction.js";
import { cloudAddresses, immutableId } from "../result/prediction.js";

type Text = string | null;

/** Format version 1. A position, once released, keeps its meaning; a change of meaning needs a new version. */
export type StateRecord = [
  id: string,
  firstId: Text,
  objectGUID: Text,
  dn: Text,
  sAMAccountName: Text,
  userPrincipalName: Text,
  kind: Kind,
  name: string,
  signIn: Text,
  onPremisesNickname: Text,
  nickname: Text,
  wantedUpn: Text,
  upn: Text,
  moera: Text,
  holdsMoera: boolean,
  mail: Text,
  proxyAddresses: readonly string[],
  immutableId: Text,
  assumptions: readonly Assumption[],
  findings: readonly StoredFinding[],
];

export interface StoredFinding {
  rule: string;
  about: string;
  firstSeen: string;
  severity: Severity;
  assumed: boolean;
  muted: boolean;
  attribute: string;
  value: Text;
  message: string;
  advice: string;
  conflict: Text;
  related: string[];
}

/** An object as the last run left it. */
export interface Earlier extends Remembered {
  firstId: string;
  objectGUID: Text;
  immutableId: Text;
  findings: readonly StoredFinding[];
}

export function isStateRecord(value: unknown): value is StateRecord {
  if (!Array.isArray(value) || value.length !== 20) return false;
  return typeof value[0] === "string" && [16, 18, 19].every((at) => Array.isArray(value[at]));
}

export function identityOf(record: StateRecord): Identifiers & { kind: Kind; name: string } {
  const [id, , objectGUID, dn, sAMAccountName, userPrincipalName, kind, name] = record;
  return { id, objectGUID, dn, sAMAccountName, userPrincipalName, kind, name };
}

/** Most of what was true last night still is, so `now` lends its strings and the copies can go. */
export function toEarlier(record: StateRecord, now: DirectoryObject | null): Earlier {
  const [id, firstId, guid, , , , , , signIn, onPremisesNickname, nickname, wantedUpn, upn, ...rest] = record;
  const [moera, holdsMoera, mail, proxyAddresses, anchor, assumptions, findings] = rest;
  const known = now ? [now.id, now.userPrincipalName, now.mail, now.mailNickname, now.sAMAccountName, upn] : [];
  const share = <Value extends Text>(value: Value) => (known[known.indexOf(value)] ?? value) as Value;
  return {
    firstId: share(firstId ?? id),
    objectGUID: share(guid),
    signIn: share(signIn),
    onPremisesNickname: share(onPremisesNickname),
    nickname: share(nickname),
    wantedUpn: share(wantedUpn),
    upn: share(upn),
    moera,
    holdsMoera,
    mail: share(mail),
    proxyAddresses:
      now && now.proxyAddresses.length < 20
        ? proxyAddresses.map((proxy) => now.proxyAddresses[now.proxyAddresses.indexOf(proxy)] ?? proxy)
        : proxyAddresses,
    immutableId: anchor,
    assumptions: assumptions.length ? assumptions : NONE,
    findings: findings.length ? findings : NONE,
  };
}

export function toRecord(prediction: Prediction, findings: readonly Finding[], earlier?: Earlier): StateRecord {
  const { object } = prediction;
  return [
    object.id,
    earlier && earlier.firstId !== object.id ? earlier.firstId : null,
    // A night's export without GUIDs does not make us forget them.
    object.objectGUID ?? earlier?.objectGUID ?? null,
    object.dn,
    object.sAMAccountName,
    object.userPrincipalName,
    object.kind,
    nameOf(object),
    prediction.signIn,
    object.mailNickname,
    prediction.nickname,
    prediction.wantedUpn,
    prediction.upn,
    prediction.moera,
    prediction.holdsMoera,
    prediction.mail,
    cloudAddresses(prediction),
    immutableId(object) ?? earlier?.immutableId ?? null,
    prediction.assumptions,
    // upn-changing is one night's news. Were it stored, the same export again would list it as resolved.
    findings.filter(({ rule }) => rule.id !== "upn-changing").map(toStoredFinding),
  ];
}

function toStoredFinding(finding: Finding): StoredFinding {
  const { rule, about, firstSeen, severity, assumed, muted, attribute, value, message, advice, conflict } = finding;
  return {
    rule: rule.id,
    about,
    firstSeen: firstSeen ?? "",
    severity,
    assumed,
    muted: muted !== null,
    attribute,
    value,
    message,
    advice,
    conflict: conflict?.name ?? null,
    related: relatedParties(conflict, finding.prediction).map(({ object }) => object.id),
  };
}
