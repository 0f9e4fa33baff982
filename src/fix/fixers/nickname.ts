import { sameName } from "../../common/text.js";
import { localPartOf } from "../../directory/address.js";
import { conflictOf } from "../../result/cause.js";
import type { Fixer } from "../fixer.js";
import { setTo } from "../operations.js";

const PLAIN = /^[A-Za-z0-9](?:[.'_-]?[A-Za-z0-9]){0,31}$/;

export const freeNickname: Fixer = {
  why: "sets a nickname that no other object has",
  rules: ["moera-collision"],
  suggest({ prediction, findings, model: { tenant }, isFree, numberedNickname }) {
    const { object, nickname, signIn, mail, cloudObject } = prediction;
    const isLater = findings.some((finding) => conflictOf(finding)?.parties[0]?.object.id !== object.id);
    // A MOERA that the cloud holds never changes, whatever the nickname does.
    if (!isLater || nickname === null || cloudObject?.holdsMoera) return [];
    const own = [signIn && localPartOf(signIn), object.sAMAccountName, mail && localPartOf(mail)].find(
      (name) => name && PLAIN.test(name) && !sameName(name, nickname) && isFree(`${name}@${tenant.initialDomain}`),
    );
    return setTo(object, "mailNickname", own ?? numberedNickname(nickname.slice(0, 56)));
  },
};
