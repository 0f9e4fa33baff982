import { append, NONE } from "../common/collections.js";
import type { Fixer } from "./fixer.js";

/** The objects that one fixer may have work on, by position, and which of them it ought to see next. */
export class Queue {
  readonly positions = new Set<number>();
  /** Those that have changed since it saw them. */
  #unseen = new Set<number>();
  /** Those whose drafts were refused, and those that lost a name to other drafts. */
  readonly refused = new Set<number>();
  readonly outbid = new Set<number>();
  /** For each name, the positions for which it has asked whether that is free. */
  readonly #askers = new Map<string, number[]>();

  constructor(readonly fixer: Fixer) {}

  get hasWork(): boolean {
    return this.#unseen.size > 0;
  }

  add(position: number): void {
    this.positions.add(position);
    this.#unseen.add(position);
  }

  /** In the order of the input. */
  takeUnseen(): Int32Array {
    const unseen = Int32Array.from(this.#unseen).sort();
    this.#unseen = new Set();
    return unseen;
  }

  noteQuestion(name: string, position: number): void {
    append(this.#askers, name, position);
  }

  /** Each once. They are forgotten until they ask again. */
  takeAskers(name: string): Iterable<number> {
    const askers = this.#askers.get(name);
    this.#askers.delete(name);
    return askers ? new Set(askers) : NONE;
  }

  /** A name can also come free, or be taken, outside an object's circle. */
  recallAskers(names: Iterable<string>): void {
    for (const name of this.#askers.size > 0 ? names : NONE) this.recall(this.takeAskers(name));
  }

  recall(positions: Iterable<number>): void {
    for (const position of positions) if (this.positions.has(position)) this.#unseen.add(position);
  }
}
