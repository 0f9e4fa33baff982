import { isDeliverable } from "../../directory/deliverable.js";
import type { Tenant } from "../../directory/tenant.js";
import { cloudPartyOf, conflictOf } from "../../result/cause.js";
import type { Finding } from "../../result/finding.js";
import type { Harm } from "../../result/rule-description.js";
import type { Party } from "./causes.js";
import { isOwnTarget } from "./domain-action.js";

/** Causes are compared by their worst tier, and then by the sum of the weights. So one lost address does not outrank 400 sign-in names. */
const SCALE: Record<Harm, { tier: number; weight: number }> = {
  // These must be settled before any cloud name is copied, and those of the next tier before any suffix is changed.
  others: { tier: 5, weight: 5 },
  "live-account": { tier: 4, weight: 5 },
  mail: { tier: 3, weight: 5 },
  "sign-in": { tier: 3, weight: 1 },
  minor: { tier: 2, weight: 0.01 },
  none: { tier: 1, weight: 0 },
};

export interface Gravity {
  tier: number;
  weight: number;
  harmed: Party[];
}

function harmOf(finding: Finding, tenant: Tenant): Harm {
  const { rule, ownSeverity, value, cause } = finding;
  if (rule.harm === "live-account") return rule.harm;
  if (rule.id === "address-unverified-domain") {
    if (!isDeliverable(value?.trim() ?? "", tenant) || isOwnTarget(finding)) return "none";
    // That service goes on delivering it.
    if (cause.type === "unverified-domain" && cause.status === "provider") return "minor";
  }
  // A rule is milder than usual where the cloud has lived with the fault.
  return ownSeverity !== rule.severity && rule.harm !== "none" ? "minor" : rule.harm;
}

/** What a finding costs its party. A leaver feels nothing, and nobody signs in to a shared mailbox. */
function feltHarm({ standing }: Party, finding: Finding, tenant: Tenant): Harm {
  // Until it is known whether twins are one person, the advice for their conflicts may do harm.
  if (finding.rule.harm === "others" || conflictOf(finding)?.twins) return "others";
  const own = harmOf(finding, tenant);
  const isRaisedByConfig = finding.severity === "error" && finding.ownSeverity !== "error";
  const harm = isRaisedByConfig && SCALE[own].tier < SCALE["sign-in"].tier ? "sign-in" : own;
  const isFelt = standing !== "leaver" || cloudPartyOf(finding)?.enabled === true;
  return isFelt && !(standing === "mailbox" && harm === "sign-in") ? harm : "none";
}

/** Each party counts once for each kind of harm. An error is never below a minor harm, and what is only info comes last. */
export function gravityOf(parties: readonly Party[], tenant: Tenant): Gravity {
  const gravity: Gravity = { tier: 0, weight: 0, harmed: [] };
  for (const party of parties) {
    const serious = party.findings.filter(({ severity }) => severity !== "info");
    let weight = 0;
    for (const harm of new Set(serious.map((finding) => feltHarm(party, finding, tenant)))) {
      gravity.tier = Math.max(gravity.tier, SCALE[harm].tier, party.severity === "error" ? SCALE.minor.tier : 0);
      weight += SCALE[harm].weight;
    }
    gravity.weight += weight;
    if (weight > 0) gravity.harmed.push(party);
  }
  return gravity;
}
