import { printable, shorten } from "../../../common/text.js";
import { isSmtp, localPartOf, withoutSmtpPrefix } from "../../../directory/address.js";
import { firstRdn, parentDn } from "../../../directory/dn.js";
import { membersOf } from "../../../directory/identity.js";
import type { DirectoryObject } from "../../../directory/object.js";
import { commonNameOf, immutableId, nameOf } from "../../../directory/object.js";
import type { CloudObject } from "../../../result/cloud-object.js";
import type { Prediction } from "../../../result/prediction.js";
import { ouOf } from "../../summary/wording.js";
import { NEXT_NAME } from "./page-data.js";

const LONGEST_NAME = 400;

type Names = (string | null)[];

/** What one object is found by, and the other texts that are its alone. */
export interface Naming {
  names: Names;
  dn: string | null;
  /** Its DNs, and its X500 and other addresses that are made of such parts. */
  paths: Names;
  particulars: Names;
}

const addressesIn = (proxies: readonly string[]) =>
  proxies
    .map((proxy) => proxy.trim())
    .filter((proxy) => isSmtp(proxy) || proxy.includes("@"))
    .map(withoutSmtpPrefix);

export function namingOfCloud(
  { name, upn, mail, moera, proxyAddresses }: CloudObject,
  dn: string | null = null,
): Naming {
  return { names: [name, upn, mail, moera, ...addressesIn(proxyAddresses)], dn, paths: [dn], particulars: [] };
}

/** A joined object is found through its identity. */
export function namingOf(object: DirectoryObject, cloud: readonly CloudObject[], prediction?: Prediction): Naming {
  const members = membersOf(object);
  const names = members.flatMap((member) => {
    const { sAMAccountName, userPrincipalName, mail, mailNickname, givenName, sn, proxyAddresses } = member;
    const called = [nameOf(member), sAMAccountName, commonNameOf(member), givenName && sn && `${givenName} ${sn}`];
    return [...called, userPrincipalName, mail, mailNickname, ...addressesIn(proxyAddresses)];
  });
  if (prediction) names.push(prediction.signIn, prediction.upn, prediction.moera, prediction.mail);
  const particulars = members.flatMap(({ dn, line, proxyAddresses }) => [
    dn?.includes("\\") ? firstRdn(dn) : null,
    String(line),
    ...proxyAddresses.filter((proxy) => !proxy.includes("@")),
  ]);
  return {
    names: [...names, ...cloud.flatMap((one) => namingOfCloud(one).names)],
    dn: object.dn,
    paths: members.flatMap(({ dn, proxyAddresses }) => [dn, ...proxyAddresses.filter((proxy) => !isSmtp(proxy))]),
    particulars: [immutableId(object), prediction?.match?.target?.id ?? null, ...particulars],
  };
}

export function searchText(names: Names): string {
  const distinct = new Set(names.filter((name) => name !== null));
  return ["", ...Array.from(distinct, (name) => printable(shorten(name.trim(), LONGEST_NAME))), ""].join(NEXT_NAME);
}

/** Its addresses mostly differ only in their domains, which everybody has. */
export function ownTexts({ names, dn, particulars }: Naming): Names {
  return [
    ...(dn ? [parentDn(dn), ouOf(dn)] : []),
    ...particulars,
    ...names.map((name) => (name?.includes("@") ? localPartOf(name) : name)),
  ];
}
