export const NOBODY = -1;

/** To read a list at -1 gives the same, but V8 takes a slow way for it. */
export function itemAt<Item>(items: readonly Item[], position: number): Item | undefined {
  return position === NOBODY ? undefined : items[position];
}

/** A slot is a fingerprint and a position plus one, so that 0 marks a free slot. */
const SLOT = 2;

/** Equal for names that differ only in case, and seldom for others. The name is the text from `start` on. */
export function fingerprintOf(text: string, start = 0, isLowerCase = false): number {
  let hash = 0x2545f491;
  let bits = 0;
  for (let i = start; i < text.length; i++) {
    const code = text.charCodeAt(i);
    bits |= code;
    // ASCII's two cases differ by this bit.
    hash = Math.imul(hash ^ (code | 0x20), 0x01000193);
  }
  if (bits > 0x7f && !isLowerCase) return fingerprintOf(text.slice(start).toLowerCase(), 0, true);
  hash = Math.imul(hash ^ (hash >>> 16), 0x7feb352d);
  return hash ^ (hash >>> 15);
}

/**
 * Finds which item of a list has a name, without regard to case, in eight bytes a name outside the heap.
 *
 * A Map of a million users' names takes more memory than the users do, and stops at 2^24 entries. This keeps only
 * fingerprints. One that matches is a lead, and `has` confirms it.
 *
 * A `start` lets the name be the end of a text, as after "smtp:". To read a slice takes twice as long.
 */
export class FingerprintIndex {
  #slots: Int32Array;
  #size = 0;

  constructor(
    expected: number,
    private readonly has: (position: number, name: string) => boolean,
  ) {
    this.#slots = new Int32Array(SLOT * Math.ceil(Math.max(8, expected * 1.5)));
  }

  get(text: string, start = 0): number {
    return this.#positionIn(this.#locate(fingerprintOf(text, start), text, start, NOBODY));
  }

  set(name: string, position: number): void {
    const fingerprint = fingerprintOf(name);
    this.#fill(this.#locate(fingerprint, name, 0, position), fingerprint, position);
  }

  /** Gives the name to this position unless another has it, and returns whichever has it now. */
  setIfAbsent(text: string, position: number, start = 0): number {
    const fingerprint = fingerprintOf(text, start);
    const slot = this.#locate(fingerprint, text, start, position);
    const holder = this.#positionIn(slot);
    if (holder !== NOBODY) return holder;
    this.#fill(slot, fingerprint, position);
    return position;
  }

  #positionIn(slot: number): number {
    return (this.#slots[slot + 1] ?? 0) - 1;
  }

  /** The name's slot, or the free one that it would take. `owner` is known to have the name. */
  #locate(fingerprint: number, text: string, start: number, owner: number): number {
    const slots = this.#slots;
    for (let slot = this.#home(fingerprint); ; slot += SLOT) {
      if (slot === slots.length) slot = 0;
      const position = this.#positionIn(slot);
      if (position === NOBODY) return slot;
      if (slots[slot] === fingerprint && (position === owner || this.has(position, text.slice(start)))) return slot;
    }
  }

  #home(fingerprint: number): number {
    return (((fingerprint >>> 0) * (this.#slots.length / SLOT / 2 ** 32)) | 0) * SLOT;
  }

  #fill(slot: number, fingerprint: number, position: number): void {
    if (this.#positionIn(slot) === NOBODY) this.#size++;
    this.#slots[slot] = fingerprint;
    this.#slots[slot + 1] = position + 1;
    if (this.#size * SLOT > this.#slots.length * 0.8) this.#grow();
  }

  #grow(): void {
    const old = this.#slots;
    const slots = new Int32Array(old.length * 2);
    this.#slots = slots;
    for (let from = 0; from < old.length; from += SLOT) {
      if (old[from + 1] === 0) continue;
      let to = this.#home(old[from] ?? 0);
      while (slots[to + 1] !== 0) to = (to + SLOT) % slots.length;
      slots[to] = old[from] ?? 0;
      slots[to + 1] = old[from + 1] ?? 0;
    }
  }
}
