import type { RuleId } from "../check/rule-list.js";
import type { DirectoryObject } from "../directory/object.js";
import type { Operation } from "../directory/operation.js";
import type { Finding } from "../result/finding.js";
import type { FixWishes } from "../result/fix-plan.js";
import type { Model } from "../result/model.js";
import type { Prediction } from "../result/prediction.js";

export interface Situation {
  prediction: Prediction;
  /** As the export has it. What an earlier fix has written is no evidence for the next. */
  original: DirectoryObject;
  /** The object's findings under this fixer's rules. */
  findings: readonly Finding[];
  model: Model;
  wishes: FixWishes;
  /** Whether no other object, in the export or the tenant, has this UPN or address. */
  isFree(name: string): boolean;
  /** Whether some object's targetAddress is this address. */
  isTarget(address: string): boolean;
  /** The next nickname of the series base2, base3 and so on that is free. */
  numberedNickname(base: string): string;
}

/** Operations that belong together. */
export interface Edit {
  operations: readonly Operation[];
  /** What it does and on what evidence, to follow "it". */
  why: string;
  /** Who else has the value. */
  others?: readonly Prediction[];
  /** A choice that only makes the directory say what the cloud does already. Reports propose it too. */
  followsCloud?: boolean;
}

/** None where there is nothing to do. */
export function edit(why: string, operations: readonly Operation[], others?: readonly Prediction[]): Edit[] {
  return operations.length > 0 ? [{ why, operations, others }] : [];
}

/** Safe fixes are the default, requested ones come with their own option, and the rest with --unsafe-fixes. */
export type Tier = "safe" | "requested" | "unsafe";

/** A fixer only suggests. Whether the suggestion is free, harmless and safe is proved elsewhere. */
export interface Fixer {
  rules: readonly RuleId[];
  /** The first tier in which it is tried; "unsafe" if left out. What cannot be proved safe is tried again as unsafe. */
  tier?: Tier;
  /** Which objects it is worth trying on even though they have no finding. */
  tidies?(object: DirectoryObject, wishes: FixWishes): boolean;
  /** What the evidence calls for. All of these are made, in turn, or none. */
  suggest?(situation: Situation): Edit[];
  /** What a person might choose where the evidence does not decide. Each stands alone. */
  offer?(situation: Situation): Edit[];
}
