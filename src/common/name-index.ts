import type { PackedName } from "./packed-name.js";
import { packName } from "./packed-name.js";

export const NOBODY = -1;

/** A slot is a fingerprint, and where its entry starts. An entry is a position and a packed name. */
const SLOT = 2;
const PAGE_BITS = 16;
const PAGE = 1 << PAGE_BITS;
const EMPTY = new Int32Array(0);

/**
 * Maps names, without regard to case, to positions in a list.
 *
 * A Map of a million users' names takes more of the heap than the users do, and stops at 2^24 entries. This keeps the
 * names packed, outside the heap. A fingerprint only finds a name; the name itself confirms it.
 */
export class NameIndex {
  #slots: Int32Array;
  #size = 0;
  /** No entry starts in page 0, so that 0 marks a free slot. */
  readonly #pages = [EMPTY];
  #page = EMPTY;
  #used = 0;

  constructor(expected = 0) {
    this.#slots = new Int32Array(SLOT * Math.ceil(Math.max(16, expected * 1.6)));
  }

  get(name: string): number {
    const entry = this.#slots[this.#locate(packName(name)) + 1] ?? 0;
    return this.#pageOf(entry)[entry % PAGE] ?? NOBODY;
  }

  set(name: string, position: number): void {
    const packed = packName(name);
    const slot = this.#locate(packed);
    const entry = this.#slots[slot + 1] ?? 0;
    if (entry === 0) this.#add(slot, packed, position);
    else this.#pageOf(entry)[entry % PAGE] = position;
  }

  /** Gives the name to this position unless another has it, and returns whichever has it now. */
  setIfAbsent(name: string, position: number): number {
    const packed = packName(name);
    const slot = this.#locate(packed);
    const entry = this.#slots[slot + 1] ?? 0;
    if (entry !== 0) return this.#pageOf(entry)[entry % PAGE] ?? NOBODY;
    this.#add(slot, packed, position);
    return position;
  }

  #pageOf(entry: number): Int32Array {
    return this.#pages[entry >>> PAGE_BITS] ?? EMPTY;
  }

  /** The name's slot, or the free one that it would take. */
  #locate(name: PackedName): number {
    const slots = this.#slots;
    for (let slot = this.#home(name.fingerprint); ; slot += SLOT) {
      if (slot === slots.length) slot = 0;
      const entry = slots[slot + 1] ?? 0;
      if (entry === 0 || (slots[slot] === name.fingerprint && this.#holds(entry, name))) return slot;
    }
  }

  #home(fingerprint: number): number {
    return ((fingerprint >>> 2) % (this.#slots.length / SLOT)) * SLOT;
  }

  #holds(entry: number, { words, size }: PackedName): boolean {
    const page = this.#pageOf(entry);
    const start = (entry % PAGE) + 1;
    for (let i = 0; i < size; i++) if (page[start + i] !== words[i]) return false;
    return true;
  }

  #add(slot: number, { words, size, fingerprint }: PackedName, position: number): void {
    if (this.#used + size + 1 > Math.min(this.#page.length, PAGE)) {
      // Most indexes hold a few names, so the first pages are small.
      this.#page = new Int32Array(Math.max(size + 1, Math.min(PAGE, this.#page.length * 4 || 256)));
      this.#pages.push(this.#page);
      this.#used = 0;
    }
    const page = this.#page;
    const start = this.#used;
    page[start] = position;
    for (let i = 0; i < size; i++) page[start + 1 + i] = words[i] ?? 0;
    this.#used += size + 1;
    this.#slots[slot] = fingerprint;
    this.#slots[slot + 1] = (this.#pages.length - 1) * PAGE + start;
    if (++this.#size * SLOT > this.#slots.length * 0.75) this.#grow();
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
