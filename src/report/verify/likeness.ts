import { sameName } from "../../common/text.js";
import { addressOf, isPrimary, isSmtp, localPartOf } from "../../directory/address.js";
import { toCloudNickname } from "../../directory/nickname.js";
import { commonNameOf } from "../../directory/object.js";
import type { Prediction } from "../../result/prediction.js";

type Spelling = "as it is" | "with _ for symbols" | "without symbols";

const SPELLINGS: [Spelling, (name: string) => string][] = [
  ["as it is", (name) => name],
  ["with _ for symbols", toCloudNickname],
  ["without symbols", (name) => name.replace(/[^\w.-]/g, "")],
];

/** Which of an object's values a name could be made from, and how. It holds none of them. */
export interface Likeness {
  attributes: string[];
  spelling: Spelling;
  digits: boolean;
}

/** Today's values that a cloud name could come from. */
function sourcesOf({ object, onPremisesAddresses, mailStandsIn }: Prediction): [string, (string | null)[]][] {
  const proxies = onPremisesAddresses.slice(Number(mailStandsIn)).filter(isSmtp);
  return [
    ["mailNickname", [object.mailNickname]],
    ["proxyAddresses (primary)", proxies.filter(isPrimary).map(addressOf)],
    ["mail", [object.mail?.trim() ?? null]],
    ["userPrincipalName", [object.userPrincipalName]],
    ["alternate ID", [object.alternateId]],
    ["proxyAddresses (secondary)", proxies.filter((proxy) => !isPrimary(proxy)).map(addressOf)],
    ["sAMAccountName", [object.sAMAccountName]],
    ["cn", [commonNameOf(object)]],
    ["displayName", [object.displayName]],
  ];
}

/** For a nickname, or the prefix of an address. */
export function likenessOf(name: string, prediction: Prediction): Likeness | null {
  const sources = sourcesOf(prediction);
  const prefix = localPartOf(name);
  for (const stem of new Set([prefix, prefix.replace(/(?:\d{4}|####)$/, "")])) {
    for (const [spelling, spell] of SPELLINGS) {
      const attributes = sources
        .filter(([, values]) => values.some((value) => value && sameName(spell(localPartOf(value)), stem)))
        .map(([attribute]) => attribute);
      if (attributes.length > 0) return { attributes, spelling, digits: stem !== prefix };
    }
  }
  return null;
}
