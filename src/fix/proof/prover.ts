import { NONE } from "../../common/collections.js";
import type { Verdict } from "./circle-audit.js";
import { isRefused } from "./circle-audit.js";
import { MOST_ROUNDS, proveInCircles } from "./circle-proof.js";
import type { Batch, Draft, Judge } from "./draft.js";
import { withoutUnfounded } from "./draft.js";
import { Excerpts } from "./excerpts.js";
import { clearedFindings } from "./safety.js";
import type { WorkingCopy } from "./working-copy.js";

/** All excerpts together may be this many times the directory. Later drafts in large circles go untried. */
const MOST_AUDITS = 20;
/** So that in a small directory none does. */
const LEAST_OBJECTS = 1000;
/** In objects, what an audit costs however few it has. */
const AUDIT_COST = 10;

/** Keeps the drafts that a judge allows, on an audit of every object that they could affect. */
export class Prover {
  readonly #excerpts: Excerpts;
  /** How many more objects may be audited in excerpts. */
  #budget: number;

  constructor(private readonly copy: WorkingCopy) {
    this.#excerpts = new Excerpts(copy);
    this.#budget = MOST_AUDITS * Math.max(copy.checked.predictions.length, LEAST_OBJECTS);
  }

  prove(drafts: readonly Draft[], judge: Judge): void {
    const { names } = this.copy;
    const batch = withoutUnfounded(drafts, () => false);
    for (const { position, move } of batch.values()) names.prepare(position, move);
    const { circles, inLarge } = names.links.circlesOf(batch.keys());
    proveInCircles(this.copy, circles, batch, judge);
    const rest = inLarge.flatMap((position) => batch.get(position) ?? NONE);
    this.#proveInExcerpts(new Map(rest.map((draft) => [draft.position, draft])), judge);
  }

  /** After a refusal, only the excerpt around the drafts that go is audited again. */
  #proveInExcerpts(drafts: Batch, judge: Judge): void {
    const verdicts = new Map<number, Verdict>();
    let batch = drafts;
    let changed = [...batch.keys()];
    for (let round = 0; round < MOST_ROUNDS && batch.size > 0 && this.#budget > 0; round++) {
      const { members, affected } = this.#excerpts.around(changed, batch);
      this.#budget -= members.length + AUDIT_COST;
      const audited = this.copy.audit(members, batch);
      const fresh = audited.filter(({ position }) => affected.has(position));
      for (const verdict of fresh) verdicts.set(verdict.position, verdict);
      const refused = fresh.filter((verdict) => isRefused(verdict, judge)).map(({ position }) => position);
      const own = refused.filter((position) => batch.has(position));
      const blamed = new Set(own.length > 0 ? own : this.#excerpts.suspects(refused, batch));
      if (blamed.size === 0) {
        // No draft is near enough to have changed them.
        for (const position of refused) verdicts.delete(position);
        this.#keep([...verdicts.values()], batch, judge);
        return;
      }
      const next = withoutUnfounded(
        [...batch.values()].filter(({ position }) => !blamed.has(position)),
        () => false,
      );
      changed = [...batch.keys()].filter((position) => next.get(position) !== batch.get(position)).concat(refused);
      batch = next;
    }
  }

  /** Close links can make an excerpt large. Those in it whom nothing has changed are not to be tried again. */
  #keep(verdicts: readonly Verdict[], batch: Batch, judge: Judge): void {
    const { links } = this.copy.names;
    const touched = new Set([...batch.keys()].flatMap((position) => links.of(position)));
    const isStirred = ({ position, before, after, draft }: Verdict) =>
      draft !== undefined ||
      links.of(position).some((link) => touched.has(link)) ||
      before.findings.length !== after.findings.length ||
      clearedFindings(before.findings, after.findings).length > 0;
    this.copy.keep(verdicts.filter(isStirred), judge);
  }
}
