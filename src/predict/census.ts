import { FingerprintIndex, NOBODY } from "../common/fingerprint-index.js";
import type { Tenant } from "../directory/tenant.js";
import type { Prediction } from "../result/prediction.js";
import type { NameVisitor } from "./names.js";
import { visitNames } from "./names.js";

/**
 * Tells the objects that may share a name with another from the loners, which share none.
 *
 * Nearly all are loners. So one pass over every name spares each later search for conflicts an index of the whole
 * directory. It goes by fingerprints alone: where two names have one, two loners are searched needlessly.
 */
export class Census {
  /** The positions of those that may share a name, in order. */
  readonly sharers: number[] = [];
  readonly #shares: Uint8Array;
  readonly #first: FingerprintIndex;
  readonly #shared = new FingerprintIndex(0, () => true);

  constructor(predictions: readonly Prediction[], tenant: Tenant) {
    const shares = new Uint8Array(predictions.length);
    const first = new FingerprintIndex(predictions.length * 4, () => true);
    let position = 0;
    const visit: NameVisitor = (text, start) => {
      const holder = first.setIfAbsent(text, position, start);
      if (holder === position) return;
      shares[holder] = 1;
      shares[position] = 1;
      this.#shared.setIfAbsent(text, holder, start);
    };
    for (const prediction of predictions) {
      visitNames(prediction.object, prediction, tenant, visit);
      position++;
    }
    for (let i = 0; i < shares.length; i++) if (shares[i]) this.sharers.push(i);
    this.#shares = shares;
    this.#first = first;
  }

  isLoner(position: number): boolean {
    return this.#shares[position] === 0;
  }

  mayBeShared(text: string, start: number): boolean {
    return this.#shared.get(text, start) !== NOBODY;
  }

  /** The position of the first that may have the name. */
  firstWith(name: string): number {
    return this.#first.get(name);
  }
}
