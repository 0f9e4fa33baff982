export const SEVERITIES = ["error", "warning", "info"] as const;

export type Severity = (typeof SEVERITIES)[number];

/** All that reports and the manual say of a rule. */
export interface RuleDescription<Id extends string = string> {
  readonly id: Id;
  readonly severity: Severity;
  readonly title: string;
  /** When it is raised, in Markdown, for the manual's table. */
  readonly when: string;
  /** These three are the rule in full: what happens, what usually causes it, and what to do. */
  readonly effect: string;
  readonly usualCause: string;
  readonly remedy: string;
  /** For a directory whose schema has no mailNickname. */
  readonly remedyWithoutNicknames?: string;
  /** The remedy as a short order, for the ranked list of things to do. */
  readonly action: string;
  readonly source: string;
}

export function isWorse(severity: Severity, than: Severity): boolean {
  return SEVERITIES.indexOf(severity) < SEVERITIES.indexOf(than);
}
