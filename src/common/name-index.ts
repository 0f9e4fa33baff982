import { fingerprint } from "./fingerprint.js";

export const NOBODY = -1;

const SLOT = 3;

/**
 * Maps names, without regard to case, to positions in a list.
 *
 * A Map of a million users' names takes more memory than the users do, and stops at 2^24 entries. This keeps
 * only a 64-bit fingerprint of each name, outside the heap. Among five million names, the odds that any two
 * share one are below one in a million.
 */
export class NameIndex {
  #slots: Int32Array;
  #size = 0;

  constructor(expected = 0) {
    this.#slots = new Int32Array(SLOT * Math.ceil(Math.max(16, expected * 1.6)));
  }

  get(name: string): number {
    return (this.#slots[this.#locate(name) + 2] ?? 0) - 1;
  }

  set(name: string, position: number): void {
    this.#store(this.#locate(name), name, position);
  }

  /** Gives the name to this position unless another has it, and returns whichever has it now. */
  setIfAbsent(name: string, position: number): number {
    const slot = this.#locate(name);
    const holder = (this.#slots[slot + 2] ?? 0) - 1;
    if (holder !== NOBODY) return holder;
    this.#store(slot, name, position);
    return position;
  }

  #locate(name: string): number {
    const { high, low } = fingerprint(name);
    return this.#probe(high, low);
  }

  #probe(high: number, low: number): number {
    const slots = this.#slots;
    for (let slot = ((high >>> 2) % (slots.length / SLOT)) * SLOT; ; slot += SLOT) {
      if (slot === slots.length) slot = 0;
      if (slots[slot + 2] === 0 || (slots[slot] === high && slots[slot + 1] === low)) return slot;
    }
  }

  #store(slot: number, name: string, position: number): void {
    if (this.#slots[slot + 2] === 0) this.#size++;
    const { high, low } = fingerprint(name);
    this.#fill(slot, high, low, position + 1);
    if (this.#size * SLOT > this.#slots.length * 0.75) this.#grow();
  }

  #fill(slot: number, high: number, low: number, value: number): void {
    this.#slots[slot] = high;
    this.#slots[slot + 1] = low;
    this.#slots[slot + 2] = value;
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Int32Array(old.length * 2);
    for (let slot = 0; slot < old.length; slot += SLOT) {
      const high = old[slot] ?? 0;
      const low = old[slot + 1] ?? 0;
      const value = old[slot + 2] ?? 0;
      if (value !== 0) this.#fill(this.#probe(high, low), high, low, value);
    }
  }
}
