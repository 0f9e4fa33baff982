import { GROUNDS } from "../../check/shared/keeper-wording.js";
import { isPlainAscii, sameName } from "../../common/text.js";
import { localPartOf } from "../../directory/address.js";
import { conflictOf } from "../../result/cause.js";
import { accountName, ownPrimary } from "../evidence.js";
import type { Edit, Fixer, Situation } from "../fixer.js";
import { edit } from "../fixer.js";
import { setTo } from "../operations.js";
import { rivalsOf } from "../rivals.js";

const PLAIN = /^[A-Za-z0-9](?:[._-]?[A-Za-z0-9]){0,63}$/;
const OWN = "The new one is from its own sign-in name, account name or address";

function ownNickname(situation: Situation): string | undefined {
  const { prediction, original, model, isFree } = situation;
  const { signIn, nickname } = prediction;
  const primary = ownPrimary(situation);
  const isUsable = (name: string) =>
    PLAIN.test(name) &&
    name.length <= 64 &&
    !sameName(name, nickname) &&
    isFree(`${name}@${model.tenant.initialDomain}`);
  return [signIn && localPartOf(signIn), accountName(original), primary && localPartOf(primary)]
    .flatMap((name) => name ?? [])
    .find(isUsable);
}

export const nicknameFromName: Fixer = {
  rules: ["nickname-invalid"],
  // Symbols become underscores, which may do. Of other scripts nothing else is left.
  suggest: (situation) =>
    isPlainAscii(situation.prediction.object.mailNickname ?? "") ? [] : replaceInvalid(situation),
  offer: replaceInvalid,
};

function replaceInvalid(situation: Situation): Edit[] {
  const nickname = ownNickname(situation);
  const why = `replaces a nickname that the cloud would respell. ${OWN}`;
  return nickname ? edit(why, setTo(situation.prediction.object, "mailNickname", nickname)) : [];
}

export const freeNickname: Fixer = {
  rules: ["moera-collision"],
  suggest(situation) {
    const { prediction } = situation;
    const conflict = collisionOf(situation);
    const ground = conflict?.keeping?.yielding.get(prediction);
    const nickname = ground && ownNickname(situation);
    if (!conflict || !nickname) return [];
    const why = `leaves ${conflict.name} to the other party: ${GROUNDS[ground]}. ${OWN}`;
    return edit(why, setTo(prediction.object, "mailNickname", nickname), rivalsOf(conflict, prediction));
  },
  offer(situation) {
    const { prediction, numberedNickname } = situation;
    const conflict = collisionOf(situation);
    if (!conflict || prediction.nickname === null) return [];
    const nickname = ownNickname(situation) ?? numberedNickname(prediction.nickname.slice(0, 56));
    const why = `leaves ${conflict.name} to the other party, so that neither gets random digits in it`;
    return edit(why, setTo(prediction.object, "mailNickname", nickname), rivalsOf(conflict, prediction));
  },
};

/** One in which the object has lost, or may yet. A MOERA that the cloud holds never changes, whatever the nickname does. */
function collisionOf({ findings, prediction }: Situation) {
  if (prediction.cloudObject?.holdsMoera) return undefined;
  return findings
    .flatMap((finding) => conflictOf(finding) ?? [])
    .find(({ keeping }) => {
      if (!keeping) return false;
      return keeping.yielding.has(prediction) || (keeping.contenders.length > 1 && !keeping.bystanders.has(prediction));
    });
}
