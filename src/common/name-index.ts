import { FingerprintIndex, NOBODY } from "./fingerprint-index.js";

/** Maps names, without regard to case, to positions in a list. For names that the list's items cannot confirm. */
export class NameIndex {
  readonly #names: string[] = [];
  readonly #positions: number[] = [];
  readonly #entries: FingerprintIndex;

  constructor(expected = 0) {
    this.#entries = new FingerprintIndex(expected, (entry, name) => {
      const known = this.#names[entry];
      return known === name || known?.toLowerCase() === name.toLowerCase();
    });
  }

  get(name: string): number {
    const entry = this.#entries.get(name);
    return entry === NOBODY ? NOBODY : (this.#positions[entry] ?? NOBODY);
  }

  set(name: string, position: number): void {
    this.#positions[this.#entryFor(name, position)] = position;
  }

  /** Gives the name to this position unless another has it, and returns whichever has it now. */
  setIfAbsent(name: string, position: number): number {
    return this.#positions[this.#entryFor(name, position)] ?? NOBODY;
  }

  #entryFor(name: string, position: number): number {
    const entry = this.#entries.setIfAbsent(name, this.#names.length);
    if (entry === this.#names.length) {
      this.#names.push(name);
      this.#positions.push(position);
    }
    return entry;
  }
}
