import type { RecipeId } from "./recipes.js";

export const SEVERITIES = ["error", "warning", "info"] as const;

export type Severity = (typeof SEVERITIES)[number];

/**
 * What a finding costs somebody at work, worst first: another person's account, a cloud account that is in use, mail or
 * the account itself, the sign-in name that they know, a little, or nothing.
 */
export type Harm = "others" | "live-account" | "mail" | "sign-in" | "minor" | "none";

/** All that reports and the manual say of a rule. */
export interface RuleDescription<Id extends string = string> {
  readonly id: Id;
  readonly severity: Severity;
  readonly harm: Harm;
  readonly title: string;
  /** When it is raised, in Markdown, for the manual's table. */
  readonly when: string;
  /** These three are the rule in full: what happens, what usually causes it, and what to do. */
  readonly effect: string;
  readonly usualCause: string;
  readonly remedy: string;
  /** For a directory whose schema has no mailNickname. */
  readonly remedyWithoutNicknames?: string;
  /** How to make the changes that the remedy may call for. */
  readonly recipes: readonly RecipeId[];
  /** The remedy as a short order, for the ranked list of things to do. */
  readonly action: string;
  readonly source: string;
}

export function isWorse(severity: Severity, than: Severity): boolean {
  return SEVERITIES.indexOf(severity) < SEVERITIES.indexOf(than);
}
