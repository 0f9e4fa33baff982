import { cloudWho } from "../../check/shared/cloud-wording.js";
import { livePrimary } from "../../check/shared/primary-choice.js";
import { sameName } from "../../common/text.js";
import { addressOf, domainOf, hasAddress, isSmtp, isWellFormed, localPartOf } from "../../directory/address.js";
import { isPresentable } from "../../directory/deliverable.js";
import type { DirectoryObject } from "../../directory/object.js";
import { lacksAddresses } from "../../directory/object.js";
import type { Operation } from "../../directory/operation.js";
import { applyOperations, combine } from "../../directory/operation.js";
import { areNamesakes, spokenName } from "../../directory/person-name.js";
import type { Tenant } from "../../directory/tenant.js";
import { isOwnDomain, isReservedDomain, isUnverified } from "../../directory/tenant.js";
import { cloudPartyOf } from "../../result/cause.js";
import { isLinked, takenOver } from "../../result/match.js";
import type { Prediction } from "../../result/prediction.js";
import type { TenantObject } from "../../result/tenant-object.js";
import { holdsName } from "../../result/tenant-object.js";
import { isOwnMail } from "../evidence.js";
import type { Edit, Fixer, Situation } from "../fixer.js";
import { edit } from "../fixer.js";
import { makePrimary, setTo } from "../operations.js";

/** Where two objects fit one cloud object, only the order says whose it is, so nothing is copied until that is settled. */
function uncontested(prediction: Prediction): TenantObject | null {
  return prediction.match?.rival ? null : takenOver(prediction);
}

/** Those that the directory lacks, and that the sync would pass on. */
function addAliases(object: DirectoryObject, proxies: readonly string[], tenant: Tenant): Operation[] {
  const held = new Set(object.proxyAddresses.map((proxy) => proxy.trim().toLowerCase()));
  return proxies
    .filter((proxy) => isSmtp(proxy) && !held.has(proxy.toLowerCase()))
    .map(addressOf)
    .filter((address) => isWellFormed(address) && !isReservedDomain(domainOf(address), tenant))
    .filter((address) => object.kind !== "user" || !isUnverified(domainOf(address), tenant))
    .map((address) => ({ attribute: "proxyAddresses", from: null, to: `smtp:${address}` }));
}

/** `mail` follows, where the export shows it and it is not the sign-in name. A verified one that stood in as the primary address becomes an alias. */
function adoptPrimary(object: DirectoryObject, address: string, { original, model, isFree }: Situation): Operation[] {
  const operations = makePrimary(object.proxyAddresses, address);
  const mail = object.mail?.trim() ?? "";
  const stoodIn = !object.proxyAddresses.some(isSmtp) && isOwnDomain(domainOf(mail), model.tenant);
  if (
    stoodIn &&
    !sameName(mail, address) &&
    (isOwnMail(mail, original) || model.signIn.field === "mail") &&
    isFree(mail)
  )
    operations.push(...addAliases(object, [`smtp:${mail}`], model.tenant));
  const follows = object.source.has.has("mail") && model.signIn.field !== "mail" && !sameName(object.mail, address);
  return follows ? [...operations, ...setTo(object, "mail", address)] : operations;
}

export const copyCloudAliases: Fixer = {
  rules: ["cloud-address-lost"],
  tier: "safe",
  suggest({ prediction, original, findings, model: { tenant }, isFree }) {
    const { object, mail } = prediction;
    const target = uncontested(prediction);
    if (!target || lacksAddresses(object)) return [];
    const wanted = new Set(findings.map(({ value }) => value));
    const lost = prediction.dropped.filter((proxy) => wanted.has(proxy) && isFree(addressOf(proxy)));
    const aliases = addAliases(object, lost, tenant);
    if (aliases.length === 0) return [];
    const why = `adds an address that ${cloudWho(target)} has, and that the sync would take from it`;
    if (object.proxyAddresses.some(isSmtp)) return edit(why, aliases);
    // Aliases alone would make the MOERA primary, so the primary address is named with them.
    if (mail === null || !isPresentable(mail, tenant)) return [];
    if (
      !sameName(mail, target.mail) &&
      !(prediction.mailStandsIn && (holdsName(target, mail) || isOwnMail(mail, original)))
    )
      return [];
    return edit(`${why}, and marks ${mail} as the primary one`, [
      ...makePrimary(object.proxyAddresses, mail),
      ...aliases,
    ]);
  },
};

export const cloudPrimary: Fixer = {
  rules: ["match-changes-primary"],
  suggest(situation) {
    const {
      prediction,
      model: { tenant },
    } = situation;
    const { object } = prediction;
    const target = uncontested(prediction);
    if (!target?.mail || lacksAddresses(object) || !isPresentable(target.mail, tenant)) return [];
    const why = `gives the object the primary address of ${cloudWho(target)}, so that it goes on sending from that. Its present addresses stay`;
    return edit(why, adoptPrimary(object, target.mail, situation));
  },
};

/** It is a choice where the directory lacks the address, or marks just one other as primary: that may be meant. */
export const keepLivePrimary: Fixer = {
  rules: ["primary-smtp-missing", "primary-smtp-multiple", "primary-smtp-replaced"],
  suggest(situation) {
    const { prediction, model, findings } = situation;
    const isUnmarked = findings.some(({ rule }) => rule.id !== "primary-smtp-replaced");
    return isUnmarked && livePrimary(prediction, model.tenant) !== null ? adoptLivePrimary(situation) : [];
  },
  offer: adoptLivePrimary,
};

function adoptLivePrimary(situation: Situation): Edit[] {
  const { prediction, model } = situation;
  const live = isLinked(prediction) ? prediction.cloudObject?.mail : null;
  if (!live || !isOwnDomain(domainOf(live), model.tenant)) return [];
  const why = `makes ${live} the one primary address, as the cloud sends from it today. The others stay as aliases`;
  return edit(why, adoptPrimary(prediction.object, live, situation));
}

export const cloudUpn: Fixer = {
  rules: ["match-changes-sign-in"],
  suggest({ prediction, model: { tenant } }) {
    const target = uncontested(prediction);
    if (!target?.upn || !isOwnDomain(domainOf(target.upn), tenant)) return [];
    const why = `gives the user the UPN of ${cloudWho(target)}, so that the cloud sign-in name stays. The on-premises one changes`;
    return edit(why, setTo(prediction.object, "userPrincipalName", target.upn));
  },
};

/** All of the cloud account's names at once, so that the takeover changes nothing for its user. */
export const pairMissedMatch: Fixer = {
  rules: ["match-missed"],
  offer(situation) {
    const {
      prediction: { object, signIn },
      findings,
      model,
    } = situation;
    const { tenant } = model;
    const [target] = findings.flatMap((finding) => cloudPartyOf(finding) ?? []);
    if (!target?.upn) return [];
    const isNamesake = areNamesakes(spokenName(object), target.displayName);
    const hasItsName = hasAddress(object.proxyAddresses, target.upn) || sameName(object.mail, target.upn);
    // An alias in common, such as info@, is too little to rename somebody for.
    if (!isNamesake && !hasItsName && !sameName(localPartOf(signIn ?? ""), localPartOf(target.upn))) return [];
    const renames = model.signIn.field === "userPrincipalName" && isOwnDomain(domainOf(target.upn), tenant);
    const operations = renames ? setTo(object, "userPrincipalName", target.upn) : [];
    if (target.mail !== null && isPresentable(target.mail, tenant) && !lacksAddresses(object)) {
      operations.push(...adoptPrimary(object, target.mail, situation));
      operations.push(...addAliases(applyOperations(object, operations), target.proxyAddresses, tenant));
    }
    return edit("gives the user the cloud account's names, so that there is no second account", combine(operations));
  },
};
