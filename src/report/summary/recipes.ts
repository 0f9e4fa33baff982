import { isPrimary } from "../../directory/address.js";
import type { Finding } from "../../result/finding.js";
import type { Model } from "../../result/model.js";
import type { RecipeId } from "../../result/recipes.js";
import { isRouted } from "./domain-action.js";

export const RECIPE_NOTE =
  "In a command, replace each <placeholder> with its value in single quotes, and double any apostrophe in it, as in 'O''Brien'. Set-ADUser and Set-ADObject take -WhatIf. For many objects at once, entra-preflight fix --out plan.xlsx makes a plan to review.";

const OF_ADDRESSES: readonly RecipeId[] = ["add-address", "remove-address", "set-primary"];

/** Its advice is to leave things be, or to settle something else. */
function needsNoChange({ cause, rule, ownSeverity, prediction }: Finding): boolean {
  if (cause.type === "conflict") return !!cause.twins || !!cause.follows?.has(prediction);
  if (cause.type === "cloud-object" && cause.rule !== rule.id) return true;
  const isAside = ownSeverity === "info" && (cause.type === "discarded-address" || cause.type === "mismatch");
  return isAside || cause.type === "foreign-target";
}

/** A rule's recipes cover all its cases. This says whether one suits a finding's own. */
function suits(recipe: RecipeId, finding: Finding): boolean {
  const { cause, attribute, prediction } = finding;
  const { blockedBy = null, rival = null, target = null } = prediction.match ?? {};
  const status = cause.type === "unverified-domain" && cause.status;
  switch (recipe) {
    case "verify-domain":
      return status === "verifiable" || status === "subdomain";
    case "retire-domain":
      return (status === "verifiable" || status === "unverifiable") && attribute !== "mail" && !isRouted(finding);
    case "remove-address":
      return !isRouted(finding);
    case "set-mail":
      return attribute === "mail";
    case "leave-out":
      return cause.type !== "invalid-value";
    case "set-upn":
      return prediction.object.kind === "user";
    case "lift-role":
      return blockedBy === "admin-role";
    case "set-immutable-id":
      return blockedBy === "other-anchor" && rival === null && target?.synced === false;
    default:
      return true;
  }
}

/** The same change, for where this object keeps the value. */
function adapt(recipe: RecipeId, { attribute, prediction }: Finding, { signIn }: Model): RecipeId {
  if (recipe === "set-upn" && signIn.field !== "userPrincipalName") return "set-attribute";
  if (attribute === "mail" && prediction.mailStandsIn && OF_ADDRESSES.includes(recipe)) return "set-mail";
  return recipe === "add-address" && !prediction.object.proxyAddresses.some(isPrimary) ? "add-first-addresses" : recipe;
}

/** How to make the changes that the advice on these findings calls for. */
export function recipesFor(findings: readonly Finding[], model: Model): RecipeId[] {
  const recipes = new Set<RecipeId>();
  for (const finding of findings) {
    if (needsNoChange(finding)) continue;
    for (const recipe of finding.rule.recipes) if (suits(recipe, finding)) recipes.add(adapt(recipe, finding, model));
  }
  return [...recipes];
}
