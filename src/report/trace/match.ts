import { printable, quote, sameName } from "../../common/text.js";
import { isSmtp } from "../../directory/address.js";
import { immutableId, labelOf } from "../../directory/object.js";
import { sentPrimaries, sentSignIn } from "../../directory/sent-names.js";
import type { Cloud } from "../../result/cloud.js";
import { holderOfAddress, holderOfUpn } from "../../result/cloud.js";
import { BLOCKS, MATCH_TYPES } from "../../result/match.js";
import type { Model } from "../../result/model.js";
import type { Prediction } from "../../result/prediction.js";
import type { TenantObject } from "../../result/tenant-object.js";
import { cloudLabel, describeKind, isSyncAccount } from "../../result/tenant-object.js";
import { describeDeletion } from "../summary/deletions.js";
import type { Paint } from "../terminal/paint.js";
import { joinLines } from "../terminal/paint.js";
import type { Lookup } from "./lookup.js";

const MOST_FINDINGS = 10;

const UNSEEN = "the tenant export has none, so a match on it cannot be seen.";

const named = (target: TenantObject) => `the ${describeKind(target)} ${cloudLabel(target)}`;

/** Each step of the matching, up to the one that decided, and the cloud object as it is today. */
export function matchLines(prediction: Prediction, model: Model): string[] {
  const { match } = prediction;
  if (!match || !model.cloud) return [];
  const { type, target, by, blockedBy, rival } = match;
  const steps = [
    anchorStep(prediction, model.cloud),
    addressStep(prediction, model.cloud),
    upnStep(prediction, model, model.cloud),
  ];
  const tried = by === null ? steps : steps.slice(0, ["anchor", "address", "upn"].indexOf(by) + 1);
  return [
    `${blockedBy ? `Blocked. ${BLOCKS[blockedBy]} (${blockedBy}) ` : ""}${MATCH_TYPES[type]} (${type})`,
    ...(type === "linked" && by !== "anchor"
      ? [
          `There is no anchor to compare, so it is taken to be ${target && named(target)}, which synchronises and has its ${by === "upn" ? "UPN or fallback UPN" : "primary address"}.`,
        ]
      : tried.filter((line) => line !== null)),
    ...(rival ? [blockedBy ? `That cloud object goes to ${labelOf(rival)}.` : `${labelOf(rival)} fits it too.`] : []),
    ...(type === "hard"
      ? [
          "The ID may have been set for this sync, or be left from an earlier one. If the user was instead converted to the cloud, the sync ignores this account and changes nothing.",
        ]
      : []),
    ...(target ? todayLines(target) : []),
  ];
}

function anchorStep({ object, match }: Prediction, cloud: Cloud): string | null {
  if (object.kind === "contact") return null;
  const [what, value] = object.kind === "group" ? ["SID", object.objectSid] : ["Immutable ID", immutableId(object)];
  if (match?.by === "anchor" && match.target) return `${what}: it is that of ${named(match.target)}.`;
  if (object.kind === "user" && cloud.lacks.has("immutableId")) return `${what}: ${UNSEEN}`;
  return `${what}: ${value === null ? "the export has none to compare" : `no cloud object that it could have has ${quote(value)}`}.`;
}

function addressStep({ object, match }: Prediction, cloud: Cloud): string {
  if (match?.by === "address" && match.target)
    return `Primary address: ${quote(match.target.mail)} is that of ${named(match.target)}.`;
  const [primary] = sentPrimaries(object);
  if (primary === undefined) return "Primary address: it has none, and an alias never matches.";
  const holder = holderOfAddress(cloud, primary);
  if (!holder && cloud.lacks.has("mail")) return `Primary address: ${UNSEEN}`;
  if (!holder) return `Primary address: no cloud object has ${quote(primary)}.`;
  return sameName(holder.mail, primary)
    ? `Primary address: ${quote(primary)} is that of ${named(holder)}, with which a ${object.kind} is not matched.`
    : `Primary address: ${quote(primary)} is only an alias of ${named(holder)}, and an alias never matches.`;
}

function upnStep({ object, match }: Prediction, { signIn }: Model, cloud: Cloud): string | null {
  if (object.kind !== "user") return null;
  const name = sentSignIn(object, signIn);
  const holder = holderOfUpn(cloud, name);
  if (cloud.lacks.has("upn")) return `UPN: ${UNSEEN}`;
  if (!holder)
    return name === null ? "UPN: the export has none to compare." : `UPN: no cloud user signs in as ${quote(name)}.`;
  const bar = holder.guest ? ", and a guest is not matched" : ", but the tenant does not match on UPNs";
  return `UPN: ${quote(name)} is that of ${named(holder)}${match?.by === "upn" ? "" : bar}.`;
}

function todayLines(target: TenantObject): string[] {
  const { id, upn, mail, proxyAddresses, enabled, role, known } = target;
  const state = [enabled === null ? null : enabled ? "enabled" : "blocked", role && `role ${role}`].filter(Boolean);
  const aliases = proxyAddresses.filter((proxy) => isSmtp(proxy) && proxy !== `SMTP:${mail}`);
  return [
    `Today: ${[`id ${id}`, ...state].join(", ")}`,
    ...(upn === null ? [] : [`  UPN              ${upn}`]),
    `  Primary address  ${mail ?? (known.has("mail") || known.has("proxyAddresses") ? "none" : "not exported")}`,
    `  Aliases          ${known.has("proxyAddresses") ? aliases.join(", ") || "none" : "not exported"}`,
  ];
}

export function fateOf(target: TenantObject, lookup: Lookup): string {
  const [deletion] = lookup.deletionsAt(target);
  if (deletion) return `${describeDeletion(deletion)} (${deletion.reason})`;
  if (target.deleted) return "No user in scope restores it. It reserves no name.";
  if (isSyncAccount(target)) return "It is the sync service's own account.";
  if (target.synced) return "It synchronises with a group that has no address to predict.";
  if (target.guest || target.unified) return `A ${describeKind(target)} is not matched. It keeps its names.`;
  const names = target.kind === "user" ? "immutable ID, primary address or UPN" : "primary address";
  return `No object in scope takes it over by its ${names}. It stays as it is, and keeps its names.`;
}

/** What becomes of a cloud object that nothing is paired with. */
export function cloudTrace(target: TenantObject, lookup: Lookup, paint: Paint): string {
  const findings = lookup.findingsNaming(target);
  const lines = findings
    .slice(0, MOST_FINDINGS)
    .flatMap(({ severity, rule, prediction, message }) => [
      `  ${paint.severity(severity)}  ${rule.id}, on ${printable(labelOf(prediction.object))}`,
      `           ${printable(message)}`,
    ]);
  return joinLines([
    paint.bold(printable(cloudLabel(target))),
    paint.dim(`A ${describeKind(target)} in the tenant`),
    "",
    printable(fateOf(target, lookup)),
    ...todayLines(target).map(printable),
    ...(lines.length > 0 ? ["", paint.bold("Findings that name it"), ...lines] : []),
    findings.length > MOST_FINDINGS && `  and ${findings.length - MOST_FINDINGS} more`,
  ]);
}
