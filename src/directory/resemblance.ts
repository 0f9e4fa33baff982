import { NONE } from "../common/collections.js";
import { localPartOf } from "./address.js";
import { withNames } from "./copy-object.js";
import { spellingsOf } from "./latin.js";
import type { DirectoryObject } from "./object.js";

const RESEMBLANCE = { none: 0, partOfName: 1, shortName: 2, fullName: 3 } as const;

type Names = Pick<DirectoryObject, "givenName" | "sn" | "sAMAccountName" | "userPrincipalName">;

const letters = (text: string) => text.replace(/[^a-z0-9]/g, "");

function withoutNumber(text: string): string {
  let end = text.length;
  while (end > 0 && text.charAt(end - 1) >= "0" && text.charAt(end - 1) <= "9") end--;
  return text.slice(0, end);
}

function namesIn(value: string | null): readonly string[] {
  if (value === null) return NONE;
  return /^[A-Za-z0-9]+$/.test(value) ? [value.toLowerCase()] : spellingsOf(value).map(letters).filter(Boolean);
}

/** How far the part before the @ spells the object's own name, as opposed to a role's or somebody else's. */
export function resemblance(address: string, object: Names): number {
  const local = localPartOf(address).toLowerCase();
  const stem = withoutNumber(local);
  const words: readonly string[] = stem.replace(/[^a-z0-9._-]/g, "").match(/[a-z0-9]+/g) ?? NONE;
  const [first, last] = [words[0], words.at(-1)];
  if (first === undefined || last === undefined) return Number(accountsOf(object).includes(letters(local)));
  const whole = words.join("");
  const hasInitials = words.length > 2 && words.slice(1, -1).every((word) => word.length === 1);
  const spells = (...forms: string[]) => forms.includes(whole) || (hasInitials && forms.includes(first + last));
  const [givenNames, surnames] = [namesIn(object.givenName), namesIn(object.sn)];
  const somePair = (fits: (given: string, surname: string) => boolean) =>
    givenNames.some((given) => surnames.some((surname) => fits(given, surname)));
  if (somePair((given, surname) => spells(given + surname, surname + given))) return RESEMBLANCE.fullName;

  const accounts = accountsOf(object);
  const abbreviations = words.length === 2 ? shortForms(first, last) : [];
  // till2@ is not till1's, but john.smith@ may be jsmith9's.
  const isNumbered = stem !== local;
  if (
    accounts.includes(letters(local)) ||
    somePair((given, surname) => spells(...shortForms(given, surname))) ||
    accounts.some((account) => abbreviations.includes(isNumbered ? account : withoutNumber(account)))
  ) {
    return RESEMBLANCE.shortName;
  }
  const leadsWithAccount = /^[a-z]+\.[a-z'-]+$/.test(local) && surnames.length === 0 && accounts.includes(first);
  return leadsWithAccount || somePair(spells) ? RESEMBLANCE.partOfName : RESEMBLANCE.none;
}

function accountsOf({ sAMAccountName, userPrincipalName }: Names): string[] {
  return namesIn(sAMAccountName).concat(namesIn(userPrincipalName && localPartOf(userPrincipalName)));
}

function shortForms(given: string, surname: string): string[] {
  return [given[0] + surname, given + surname[0], surname + given[0]];
}

/**
 * With the display name for a missing given name and surname. A service account may be called after the team that it
 * writes to, so this is only for choosing among an object's own addresses, and for doubting.
 */
export function withSpokenName(object: DirectoryObject): DirectoryObject {
  if (object.givenName !== null && object.sn !== null) return object;
  const words =
    object.displayName
      ?.replace(/\([^()]*\)/g, "")
      .split(/[\s,]+/)
      .filter(Boolean) ?? [];
  return words.length < 2 ? object : withNames(object, words[0] ?? null, words.at(-1) ?? null);
}

/** By its account name or UPN alone: an admin account has its owner's given name and surname too. */
export function resemblesAccount(address: string, { sAMAccountName, userPrincipalName }: Names): boolean {
  return resemblance(address, { givenName: null, sn: null, sAMAccountName, userPrincipalName }) > RESEMBLANCE.none;
}

/** By its given name and surname alone, which change with a marriage where an account name does not. */
export function resemblesName(address: string, { givenName, sn }: Names): boolean {
  return resemblance(address, { givenName, sn, sAMAccountName: null, userPrincipalName: null }) > RESEMBLANCE.none;
}

/** The object has a given name and surname, and the address holds neither. */
export function lacksName(address: string, { givenName, sn }: Names): boolean {
  const local = letters(localPartOf(address).toLowerCase());
  return [givenName, sn].map(namesIn).every((names) => names.length > 0 && !names.some((name) => local.includes(name)));
}

/** Those that resemble the object most; none where none does at all. */
export function mostAlike(addresses: readonly string[], object: DirectoryObject): string[] {
  const named = withSpokenName(object);
  const scores = addresses.map((address) => resemblance(address, named));
  const best = scores.reduce((a, b) => Math.max(a, b), RESEMBLANCE.partOfName);
  return addresses.filter((_, i) => scores[i] === best);
}

/** Whether a name such as asmith could be that of somebody with this display name. */
export function abbreviates(name: string, displayName: string): boolean {
  const words = displayName.split(/[\s,]+/).filter(Boolean);
  const [givenName = null, sn = null] = [words[0], words.at(-1)];
  return resemblesName(name, { givenName, sn, sAMAccountName: null, userPrincipalName: null });
}

/** The account name is a surname of several words, as da-silva or van.dijk. */
export function isSurname({ sAMAccountName, displayName, sn }: DirectoryObject): boolean {
  const words = sAMAccountName?.toLowerCase().replace(/[._-]/g, " ");
  return sn?.toLowerCase() === words || (displayName?.toLowerCase().endsWith(` ${words}`) ?? false);
}

/** As adm-lmoor or liz.moor.da: the person's name, and a word that is not. */
export function isAffixed(object: DirectoryObject): boolean {
  const words = object.sAMAccountName?.split(/[._-]/) ?? [];
  const isName = (parts: string[]) => resemblesName(parts.join("."), object);
  if (words.length < 2 || isSurname(object)) return false;
  return !isName(words) && (isName(words.slice(1)) || isName(words.slice(0, -1)));
}
