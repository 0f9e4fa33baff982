import { addressOf, isSmtp, PREFIX_LENGTH, protocolOf } from "../directory/address.js";
import { toCloudNickname } from "../directory/nickname.js";
import type { DirectoryObject } from "../directory/object.js";
import { smtpTarget } from "../directory/object.js";
import type { Fixable } from "../directory/operation.js";
import type { Tenant } from "../directory/tenant.js";
import type { Prediction } from "../result/prediction.js";
import { wantedMoera } from "../result/prediction.js";
import { quarantinedUpn } from "./paired.js";

/** The name is the text from `start` on. */
export type NameVisitor = (text: string, start: number) => void;

/** The name that a value takes up among UPNs and addresses, if it takes up one. */
export function nameOfValue(attribute: Fixable, value: string, tenant: Tenant): string | null {
  const trimmed = value.trim();
  if (attribute === "mailNickname") return `${toCloudNickname(trimmed)}@${tenant.initialDomain}`;
  if (attribute === "userPrincipalName" || attribute === "mail") return trimmed;
  if (attribute !== "proxyAddresses") return null;
  if (isSmtp(trimmed)) return addressOf(trimmed).trimStart();
  return protocolOf(trimmed) === null ? trimmed : null;
}

/** Targets must differ from each other, and not from addresses. */
export function nameOfTarget(address: string): string {
  return `target ${address}`;
}

/**
 * Every name through which an object can meet another: its own, and those that it is predicted to want. A name may come
 * twice. Most objects have one as UPN, mail and sign-in name, which is worth skipping.
 */
export function visitNames(
  object: DirectoryObject,
  prediction: Prediction | null,
  tenant: Tenant,
  visit: NameVisitor,
): void {
  const { userPrincipalName, mailNickname } = object;
  const add = (name: string | null) => {
    if (name !== null && name !== userPrincipalName) visit(name.trim(), 0);
  };
  if (userPrincipalName !== null) visit(userPrincipalName.trim(), 0);
  add(object.alternateId);
  add(object.mail);
  for (const proxy of object.proxyAddresses) {
    if (isSmtp(proxy) && isVisible(proxy, PREFIX_LENGTH) && isVisible(proxy, proxy.length - 1))
      visit(proxy, PREFIX_LENGTH);
    else add(nameOfValue("proxyAddresses", proxy, tenant));
  }
  const moera = prediction && wantedMoera(prediction);
  const moeraCoversNickname = moera !== null && !prediction?.cloudObject && prediction?.nickname === mailNickname;
  if (mailNickname !== null && !moeraCoversNickname) add(nameOfValue("mailNickname", mailNickname, tenant));
  const target = smtpTarget(object);
  if (target) add(nameOfTarget(target.trim()));
  // A partner's names are not sent, and they are taken all the same.
  if (object.join) for (const member of object.join.members) visitNames(member, null, tenant, visit);
  if (!prediction) return;
  add(moera);
  add(prediction.signIn);
  add(prediction.wantedUpn);
  add(quarantinedUpn(prediction, tenant));
  for (const address of prediction.retained) add(address);
}

/** In lower case, each once. */
export function namesOf(prediction: Prediction, tenant: Tenant): Set<string> {
  const names = new Set<string>();
  visitNames(prediction.object, prediction, tenant, (text, start) => names.add(text.slice(start).toLowerCase()));
  names.delete("");
  return names;
}

function isVisible(text: string, index: number): boolean {
  const code = text.charCodeAt(index);
  return code > 0x20 && code < 0x7f;
}
