import { append, NONE } from "../common/collections.js";
import type { Vacancy } from "./drafter.js";
import { AS_IT_STANDS } from "./drafter.js";
import type { Draft } from "./proof/draft.js";
import type { NameRegister } from "./proof/name-register.js";

/** A name that more give up comes free only once their drafts are kept. */
const MOST_GIVERS = 40;

/**
 * Drafts one fixer's edits as a relay: a name that one draft gives up is free for the next. Where each user has the next
 * one's name, the whole chain is then one batch and one audit, and not one for each user.
 */
export class Relay {
  readonly #drafts = new Map<number, Draft>();
  /** For each name, the positions whose drafts give it up. */
  readonly #givers = new Map<string, number[]>();
  /** For each name, the positions that were told that it is not free. */
  readonly #waiting = new Map<string, number[]>();

  /** `attempt` drafts one object's edit, and asks `vacancy` about each name. */
  constructor(
    private readonly names: NameRegister,
    private readonly attempt: (position: number, vacancy: Vacancy) => Draft | null,
  ) {}

  run(positions: Iterable<number>): Draft[] {
    const turns = [...positions];
    for (const position of turns) {
      const earlier = this.#drafts.get(position);
      const draft = earlier && renames(earlier) ? null : this.#draft(position);
      if (!draft || (earlier && !leavesAll(draft, earlier))) continue;
      this.#drafts.set(position, draft);
      for (const name of draft.move.leaves) {
        if (earlier?.move.leaves.includes(name)) continue;
        append(this.#givers, name, position);
        for (const woken of this.#wake(name)) turns.push(woken);
      }
    }
    return [...this.#drafts.values()];
  }

  #draft(position: number): Draft | null {
    const countsOn = new Set<number>();
    const draft = this.attempt(position, (name, isFreeWithout) => {
      if (isFreeWithout(0)) return true;
      const givers = this.#givers.get(name) ?? NONE;
      const others = givers.length > MOST_GIVERS ? NONE : givers.filter((giver) => giver !== position);
      if (others.length === 0 || !isFreeWithout(others.length)) {
        append(this.#waiting, name, position);
        return false;
      }
      for (const giver of others) countsOn.add(giver);
      return true;
    });
    if (countsOn.size === 0) return draft;
    const alone = () => this.attempt(position, AS_IT_STANDS);
    if (!draft) return alone();
    // A directory takes one UPN at a time, so two cannot be swapped. One that needs no other goes first.
    const own = renames(draft) && alone();
    if (own) return own;
    draft.countsOn = [...countsOn];
    draft.fallback = () => {
      const lesser = alone();
      return lesser && isWithin(lesser, draft) ? lesser : null;
    };
    return draft;
  }

  /** Once at most one object, which may be the one that waits, goes on having the name. */
  #wake(name: string): Iterable<number> {
    const waiting = this.#waiting.get(name);
    if (!waiting || this.names.countHolders(name) - (this.#givers.get(name)?.length ?? 0) > 1) return NONE;
    this.#waiting.delete(name);
    return new Set(waiting);
  }
}

function renames({ edits }: Draft): boolean {
  return edits.some(({ operations }) => operations.some(({ attribute }) => attribute === "userPrincipalName"));
}

function leavesAll(draft: Draft, other: Draft): boolean {
  return other.move.leaves.every((name) => draft.move.leaves.includes(name));
}

/** Whatever has counted on the draft can count on the lesser one, which also contests no further name. */
function isWithin(lesser: Draft, draft: Draft): boolean {
  return (
    leavesAll(lesser, draft) &&
    lesser.names.every((name) => draft.names.includes(name)) &&
    lesser.move.takes.every((name) => draft.move.takes.includes(name))
  );
}
