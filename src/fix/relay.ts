import { append, NONE } from "../common/collections.js";
import type { Vacancy } from "./drafter.js";
import type { Draft } from "./proof/draft.js";
import type { NameRegister } from "./proof/name-register.js";
import type { Queue } from "./queue.js";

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

  /** `attempt` drafts one object's edit, and asks `vacancy` about each name. */
  constructor(
    private readonly queue: Queue,
    private readonly names: NameRegister,
    private readonly attempt: (position: number, vacancy: Vacancy) => Draft | null,
  ) {}

  /** For those that the fixer has not seen, and any that have waited for a name that one of them gives up. */
  run(): Draft[] {
    const turns = [...this.queue.takeUnseen()];
    for (const position of turns) {
      const earlier = this.#drafts.get(position);
      const draft = earlier && renames(earlier) ? null : this.#draft(position);
      if (!draft || (earlier && !leavesAll(draft, earlier))) continue;
      this.#drafts.set(position, draft);
      for (const name of draft.move.leaves) {
        if (earlier?.move.leaves.includes(name)) continue;
        append(this.#givers, name, position);
        for (const woken of this.#wake(name)) if (woken !== position) turns.push(woken);
      }
    }
    return [...this.#drafts.values()];
  }

  #draft(position: number): Draft | null {
    let countsOn: readonly number[] = NONE;
    const draft = this.attempt(position, (name, isFreeWithout) => {
      this.queue.noteQuestion(name, position);
      if (isFreeWithout(0)) return true;
      const givers = this.#givers.get(name) ?? NONE;
      const others = givers.length > MOST_GIVERS ? NONE : givers.filter((giver) => giver !== position);
      if (others.length === 0 || !isFreeWithout(others.length)) return false;
      countsOn = countsOn.concat(others.filter((giver) => !countsOn.includes(giver)));
      return true;
    });
    if (countsOn.length === 0) return draft;
    const alone = () =>
      this.attempt(position, (name, isFreeWithout) => {
        this.queue.noteQuestion(name, position);
        return isFreeWithout(0);
      });
    if (!draft) return alone();
    // A directory takes one UPN at a time, so two cannot be swapped. One that needs no other goes first.
    const own = renames(draft) && alone();
    if (own) return own;
    draft.countsOn = countsOn;
    draft.fallback = () => {
      const lesser = alone();
      return lesser && isWithin(lesser, draft) ? lesser : null;
    };
    return draft;
  }

  /** Once at most one object, which may be the one that waits, goes on having the name. */
  #wake(name: string): Iterable<number> {
    const staying = this.names.countHolders(name) - (this.#givers.get(name)?.length ?? 0);
    return staying > 1 ? NONE : this.queue.takeAskers(name);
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
