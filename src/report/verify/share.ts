import { tally } from "../../common/collections.js";
import { domainOf } from "../../directory/address.js";
import type { Tenant } from "../../directory/tenant.js";
import { isReservedDomain } from "../../directory/tenant.js";
import type { Prediction } from "../../result/prediction.js";
import type { Difference, Verification } from "../../result/verification.js";
import { jsonLines } from "../json/json-lines.js";
import { likenessOf } from "./likeness.js";
import { codesOf } from "./wording.js";

export const SHARE_MARK = "Counts and patterns from entra-preflight verify.";
const ABOUT = `${SHARE_MARK} It holds no value from the directory or the tenant.`;

/** All that is written is a number or a word of our own. No value from an export or a setting may reach it. */
export function shareText(verification: Verification): Iterable<string> {
  const { version, model, compared, linkedByName, notLinked, fields, assumptions, differences } = verification;
  const patterns = new Map<string, number>();
  for (const difference of differences) tally(patterns, JSON.stringify(patternOf(difference, model.tenant)));
  const { field } = model.signIn;
  const head = {
    about: ABOUT,
    formatVersion: 1,
    version,
    settings: {
      signIn: field === "userPrincipalName" || field === "mail" ? field : "alternate ID",
      nicknameOrder: model.nicknameOrder,
      licensed: model.licensedByDefault ? "default" : typeof model.licensed === "string" ? model.licensed : "list",
    },
    compared,
    linkedByName,
    notLinked,
    quarantined: verification.quarantined.length,
    fields,
    assumptions: Object.fromEntries(assumptions),
    inputWarnings: [...new Set(verification.warnings.map(({ code }) => code))],
  };
  const ranked = [...patterns].sort(([a, ofA], [b, ofB]) => ofB - ofA || (a < b ? -1 : 1));
  return jsonLines(head, { patterns: ranked.map(([pattern, count]) => ({ count, ...JSON.parse(pattern) })) });
}

function patternOf(difference: Difference, tenant: Tenant) {
  const { prediction, field, outcome, predicted, actual, reasons } = difference;
  const shapes = (values: readonly string[]) =>
    [...new Set(values.map((value) => shapeOf(value, field !== "mailNickname", prediction, tenant)))].sort();
  const on = (side: string) => reasons.flatMap(({ address }) => (address?.side === side ? address.value : []));
  const values =
    field === "proxyAddresses"
      ? { missing: shapes(on("missing")), extra: shapes(on("extra")), primary: shapes(on("primary")) }
      : { predicted: shapes(predicted)[0] ?? null, actual: shapes(actual)[0] ?? null };
  return {
    field,
    outcome,
    reasons: codesOf(difference).sort(),
    ...values,
    kind: prediction.object.kind,
    recipient: prediction.recipientType,
    nicknameFrom: prediction.nicknameSource,
    upnFrom: prediction.upnSource,
    primaryFrom: prediction.primarySource,
    assumptions: [...prediction.assumptions].sort(),
  };
}

function shapeOf(value: string, hasDomain: boolean, prediction: Prediction, tenant: Tenant): string {
  const likeness = likenessOf(value, prediction);
  const prefix = likeness
    ? `prefix of ${likeness.attributes.join(" = ")}, ${likeness.spelling}${likeness.digits ? ", with four digits" : ""}`
    : "no value of today's";
  return hasDomain ? `${prefix}; ${domainKind(domainOf(value), tenant)} domain` : prefix;
}

function domainKind(domain: string, tenant: Tenant): string {
  if (domain === tenant.initialDomain) return "initial";
  if (tenant.routingDomains.has(domain)) return "routing";
  if (isReservedDomain(domain, tenant)) return "reserved";
  return tenant.verified.has(domain) ? "verified" : "unverified";
}
