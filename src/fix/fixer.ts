import type { RuleId } from "../check/rule-list.js";
import type { DirectoryObject } from "../directory/object.js";
import type { Operation } from "../directory/operation.js";
import type { Finding } from "../result/finding.js";
import type { Model } from "../result/model.js";
import type { Prediction } from "../result/prediction.js";

export interface Situation {
  prediction: Prediction;
  /** The object's findings under this fixer's rules. */
  findings: readonly Finding[];
  model: Model;
  /** From an old UPN suffix to a verified one. */
  suffixes: ReadonlyMap<string, string>;
  /** Whether no other object in the export has this UPN or address. */
  isFree(name: string): boolean;
  /** The first nickname of the series base2, base3 and so on that is free. */
  numberedNickname(base: string): string;
}

/** A fixer only suggests. Whether the suggestion is free, harmless and safe is proved elsewhere. */
export interface Fixer {
  /** For the comment above the change. */
  why: string;
  rules: readonly RuleId[];
  /** Offered without --unsafe-fixes, wherever the proof shows it to be safe. */
  maybeSafe?: boolean;
  /** Which objects it is worth trying on even though they have no finding. */
  tidies?(object: DirectoryObject): boolean;
  /** None where it has nothing to suggest. */
  suggest(situation: Situation): Operation[];
}
