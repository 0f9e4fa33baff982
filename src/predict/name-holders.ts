import { NameIndex, NOBODY } from "../common/name-index.js";
import type { PredictionDraft } from "./draft.js";
import { assume } from "./draft.js";

/** Who has which name in one of the cloud's namespaces. */
export class NameHolders {
  readonly #holders: NameIndex;

  constructor(
    private readonly predictions: readonly PredictionDraft[],
    namesEach: number,
  ) {
    this.#holders = new NameIndex(predictions.length * namesEach);
  }

  /** Whether the object at this position has the name now. */
  take(name: string, position: number): boolean {
    const holder = this.#holders.setIfAbsent(name, position);
    if (holder === position) return true;
    const [winner, loser] = [this.predictions[holder], this.predictions[position]];
    if (!winner || !loser || loser.mergesWith === winner) return false;
    // Between objects that the cloud knows, history decides. Between newcomers only the order does.
    if (!winner.cloudObject || winner.cloudObject.assumptions.includes("sync-order")) {
      assume(winner, "sync-order");
      assume(loser, "sync-order");
    }
    return false;
  }

  isAnothers(name: string, position: number): boolean {
    const holder = this.#holders.get(name);
    return holder !== NOBODY && holder !== position;
  }
}
