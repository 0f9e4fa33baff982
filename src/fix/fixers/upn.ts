import { isPlainAscii, sameName } from "../../common/text.js";
import { domainOf, hasAddress, localPartOf } from "../../directory/address.js";
import { canBeOurs } from "../../directory/deliverable.js";
import { lacksAddresses } from "../../directory/object.js";
import { lacksName, mostAlike, resemblance, resemblesName, withSpokenName } from "../../directory/resemblance.js";
import { isOwnDomain, soleOwnDomain } from "../../directory/tenant.js";
import { isValidUpn } from "../../directory/upn.js";
import { accountName, ownPrimary, solePrimary, spellInAscii, verifiedAddresses } from "../evidence.js";
import type { Edit, Fixer, Situation } from "../fixer.js";
import { edit } from "../fixer.js";
import { setTo } from "../operations.js";

const UNUSABLE = ["upn-unverified-suffix", "upn-invalid", "upn-missing"] as const;

function rename({ prediction: { object } }: Situation, upn: string | null, why: string): Edit[] {
  return upn !== null && isValidUpn(upn) ? edit(why, setTo(object, "userPrincipalName", upn)) : [];
}

function suffixOf({ prediction: { signIn } }: Situation): string {
  return domainOf(signIn ?? "").replace(/[\s\p{Cf}]/gu, "");
}

/** With --upn-from-primary, a user who has a verified primary address waits for it rather than take another name. */
function mappedSuffix(situation: Situation): string | undefined {
  const { wishes, prediction, isFree } = situation;
  const primary = wishes.upnFromPrimary && primaryAsUpn(situation);
  return primary && (!prediction.mailStandsIn || isFree(primary))
    ? undefined
    : wishes.suffixes.get(suffixOf(situation));
}

function primaryAsUpn(situation: Situation): string | null {
  const primary = ownPrimary(situation);
  // Where the export shows no aliases, the name may be one of somebody else's.
  return primary !== null && isValidUpn(primary) && !lacksAddresses(situation.prediction.object) ? primary : null;
}

export const mapSuffix: Fixer = {
  rules: ["upn-unverified-suffix"],
  suggest(situation) {
    const suffix = mappedSuffix(situation);
    const prefix = suffix && spellInAscii(localPartOf(situation.prediction.signIn?.trim() ?? ""), situation.original);
    return prefix ? rename(situation, `${prefix}@${suffix}`, "moves the UPN to the mapped suffix") : [];
  },
};

export const upnFromPrimary: Fixer = {
  rules: UNUSABLE,
  suggest(situation) {
    if (rivalOfPrimary(situation) !== null) return [];
    const evidence = situation.prediction.mailStandsIn ? "mail, which resembles the user's name," : "primary address";
    return rename(situation, primaryAsUpn(situation), `makes the verified ${evidence} the UPN`);
  },
  offer(situation) {
    const rival = rivalOfPrimary(situation);
    if (rival === null) return [];
    return [
      ...rename(
        situation,
        primaryAsUpn(situation),
        `makes the primary address the UPN, if that is the user's name and not ${rival}`,
      ),
      ...rename(
        situation,
        rival,
        "makes this address the UPN, which resembles the user's name; the primary address differs",
      ),
    ];
  },
};

/** As good a name as the primary address: `mail` after a marriage, or the alias of one who sends as invoices@. */
function rivalOfPrimary(situation: Situation): string | null {
  const { prediction, original, model } = situation;
  const mail = prediction.object.mail?.trim() ?? "";
  const primary = solePrimary(prediction);
  const isApart = !sameName(mail, primary) && !hasAddress(prediction.onPremisesAddresses, mail);
  if (isApart && isOwnDomain(domainOf(mail), model.tenant) && resemblance(mail, withSpokenName(original)) > 0)
    return mail;
  if (primary === null || resemblance(primary, original) > 0) return null;
  // bob.smith@ may well be Robert Smith's, and only an alias that spells out his name casts doubt on that.
  const isSpeltOut = (address: string) => resemblesName(address, original) && /[._-]/.test(localPartOf(address));
  const aliases = verifiedAddresses(situation);
  const isForeign = lacksName(primary, withSpokenName(original));
  return aliases.find(isSpeltOut) ?? (isForeign ? mostAlike(aliases, original)[0] : null) ?? null;
}

export const upnFromAccount: Fixer = {
  rules: UNUSABLE,
  suggest(situation) {
    const { prediction, original, model } = situation;
    const prefix = localPartOf(prediction.signIn ?? "");
    if (isPlainAscii(prefix) || spellInAscii(prefix, original) !== null || primaryAsUpn(situation)) return [];
    const suffix = mappedSuffix(situation) ?? suffixOf(situation);
    const account = isOwnDomain(suffix, model.tenant) && accountName(original);
    const why = "makes the account name the UPN, since the present one is not in Latin letters";
    return account ? rename(situation, `${account}@${suffix}`, why) : [];
  },
  offer(situation) {
    const { prediction, original, model, wishes, isFree } = situation;
    const [present, primary] = [suffixOf(situation), primaryAsUpn(situation)];
    const isOwn = (domain: string | undefined) => domain !== undefined && isOwnDomain(domain, model.tenant);
    // A domain that can be verified should be, and that renames nobody.
    const canStay = prediction.signInFault === "unverified" && canBeOurs(present, model.tenant);
    if ((canStay && !prediction.signInBuilt && !wishes.suffixes.has(present)) || (primary && isFree(primary)))
      return [];
    const suffix =
      [wishes.suffixes.get(present), present, domainOf(prediction.object.mail?.trim() ?? "")].find(isOwn) ??
      soleOwnDomain(model.tenant);
    if (suffix === null) return [];
    const fullName =
      original.givenName && original.sn && spellInAscii(`${original.givenName} ${original.sn}`, original);
    const upn = [spellInAscii(localPartOf(prediction.signIn?.trim() ?? ""), original), accountName(original), fullName]
      .flatMap((name) => (name ? `${name.replace(/[^\w'.-]+/g, ".")}@${suffix}` : []))
      .find((name) => isValidUpn(name) && isFree(name));
    return rename(
      situation,
      upn ?? null,
      "gives the user a verified UPN from its own name, as it has no free, verified address of its own to go by",
    );
  },
};
