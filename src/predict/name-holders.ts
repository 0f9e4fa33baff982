import { NOBODY } from "../common/fingerprint-index.js";
import { NameIndex } from "../common/name-index.js";
import { holdsName } from "../result/tenant-object.js";
import type { Census } from "./census.js";
import type { PredictionDraft } from "./draft.js";
import { assume } from "./draft.js";

/** Whether a cloud object that nothing is paired with keeps the name from this object. */
export type HeldAgainst = (name: string, prediction: PredictionDraft) => boolean;

/** Who has which name in one of the cloud's namespaces. */
export class NameHolders {
  readonly #holders: NameIndex;

  constructor(
    private readonly predictions: readonly PredictionDraft[],
    private readonly census: Census,
    private readonly heldAgainst?: HeldAgainst,
  ) {
    this.#holders = new NameIndex(census.sharers.length);
  }

  /** Whether the object at this position has the name now. */
  take(name: string, position: number): boolean {
    if (this.census.isLoner(position)) return !this.#isHeld(name, position);
    // Most names are asked for twice, and the cloud need only be asked the first time.
    const known = this.heldAgainst ? this.#holders.get(name) : NOBODY;
    if (known === NOBODY && this.#isHeld(name, position)) return false;
    return known === position || this.keep(name, position);
  }

  /** The same, for a name that no unpaired cloud object can hold against it. */
  keep(name: string, position: number): boolean {
    const holder = this.census.isLoner(position) ? position : this.#holders.setIfAbsent(name, position);
    if (holder === position) return true;
    const [winner, loser] = [this.predictions[holder], this.predictions[position]];
    if (!winner || !loser) return false;
    // Between objects that the cloud knows, history decides. Between newcomers only the order does.
    const hadIt = winner.cloudObject && (winner.match === null || holdsName(winner.cloudObject, name));
    if (!hadIt || winner.cloudObject?.assumptions.includes("sync-order")) {
      assume(winner, "sync-order");
      assume(loser, "sync-order");
    }
    return false;
  }

  isAnothers(name: string, position: number): boolean {
    const holder = this.census.isLoner(position) ? NOBODY : this.#holders.get(name);
    return holder === NOBODY ? this.#isHeld(name, position) : holder !== position;
  }

  #isHeld(name: string, position: number): boolean {
    const prediction = this.heldAgainst && this.predictions[position];
    return !!prediction && !!this.heldAgainst?.(name, prediction);
  }
}
