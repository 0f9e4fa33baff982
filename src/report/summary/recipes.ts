import type { Finding } from "../../result/finding.js";
import type { Model } from "../../result/model.js";
import type { RecipeId } from "../../result/recipes.js";
import { isRouted } from "./domain-action.js";

export const RECIPE_NOTE =
  "In a command, replace each <placeholder> with its value in single quotes. Set-ADUser and Set-ADObject take -WhatIf. For many objects at once, entra-preflight fix --out plan.xlsx makes a plan to review.";

/** A rule's recipes cover all its cases. This says whether one suits a finding's own. */
function suits(recipe: RecipeId, finding: Finding): boolean {
  const { cause, ownSeverity, prediction } = finding;
  if (cause.type === "foreign-target" || (cause.type === "discarded-address" && ownSeverity === "info")) return false;
  if (cause.type === "conflict" && (cause.twins || cause.follows?.has(prediction))) return false;
  const { blockedBy = null, rival = null, target = null } = prediction.match ?? {};
  switch (recipe) {
    case "verify-domain":
      return cause.type === "unverified-domain" && (cause.status === "verifiable" || cause.status === "subdomain");
    case "remove-address":
      return !isRouted(finding);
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

/** How to make the changes that the advice on these findings calls for. */
export function recipesFor(findings: readonly Finding[], { signIn }: Model): RecipeId[] {
  const recipes = new Set<RecipeId>();
  for (const finding of findings) {
    for (const recipe of finding.rule.recipes) {
      if (!suits(recipe, finding)) continue;
      recipes.add(recipe === "set-upn" && signIn.field !== "userPrincipalName" ? "set-attribute" : recipe);
    }
  }
  return [...recipes];
}
