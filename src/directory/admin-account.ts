import { localPartOf } from "./address.js";
import type { DirectoryObject } from "./object.js";
import { isSurname, resemblesName, withSpokenName } from "./resemblance.js";

/** As adm-kp or tq.admin. */
export function hasAdminWord(name: string | null): boolean {
  return name !== null && /(?:^|[._-])(?:adm|admin|priv|t[012])(?:$|[._-])/i.test(localPartOf(name));
}

/** Names begin and end with these letters too, so they count only beside the person's name, initials or number. */
const AFFIXES = [/^adm(?:in)?(.+)$/, /^(.+)adm(?:in)?$/, /^[des]a[._-](.+)$/, /^(.+)[._-][des]a$/];

/** By its account name: also as admkp, kparkadm or da-kp. */
export function isAdminAccount(object: DirectoryObject): boolean {
  const account = object.sAMAccountName?.toLowerCase() ?? "";
  if (hasAdminWord(account)) return true;
  return AFFIXES.some((affix) => {
    const rest = affix.exec(account)?.[1];
    if (rest === undefined) return false;
    const named = withSpokenName(object);
    const initials = `${named.givenName?.[0]}${named.sn?.[0]}`.toLowerCase();
    return !isSurname(object) && (rest === initials || /^\d+$/.test(rest) || resemblesName(rest, named));
  });
}

export function isServiceAccount({ sAMAccountName }: DirectoryObject): boolean {
  return /^(?:svc|srv|service)[._-]|[._-]svc$/i.test(sAMAccountName ?? "");
}
