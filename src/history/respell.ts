import { sameName } from "../common/text.js";
import { addressOf, isSmtp, localPartOf } from "../directory/address.js";
import { findSymbol, toCloudNickname } from "../directory/nickname.js";
import type { CloudObject } from "../result/cloud-object.js";

/** A state may remember a nickname with symbols, which the cloud never held. This puts right all that was made from one. */
export function respellNicknames(cloudObject: CloudObject): CloudObject {
  const { nickname, moera, upn, wantedUpn, mail, proxyAddresses, onPremisesSignIn } = cloudObject;
  const fellBack = !sameName(wantedUpn, onPremisesSignIn);
  const made = fellBack ? [moera, wantedUpn, upn] : [moera];
  if (![nickname, ...made].some((name) => name !== null && findSymbol(localPartOf(name), "") >= 0)) return cloudObject;
  const respell = <Name extends string | null>(name: Name): Name | string => {
    if (name === null || !made.some((other) => sameName(other, name))) return name;
    const stem = localPartOf(name) === nickname ? nickname : localPartOf(name).replace(/####$/, "");
    return toCloudNickname(stem) + name.slice(stem.length);
  };
  return {
    ...cloudObject,
    nickname: nickname && toCloudNickname(nickname),
    moera: respell(moera),
    upn: fellBack ? respell(upn) : upn,
    wantedUpn: fellBack ? respell(wantedUpn) : wantedUpn,
    mail: respell(mail),
    proxyAddresses: proxyAddresses.map((proxy) =>
      isSmtp(proxy) ? proxy.slice(0, 5) + respell(addressOf(proxy)) : proxy,
    ),
  };
}
