import type { CheckedDirectory } from "../../check/checked-directory.js";
import { groupBy, NONE } from "../../common/collections.js";
import type { DirectoryObject } from "../../directory/object.js";
import type { PredictionDraft } from "../../predict/draft.js";
import { predictAlone } from "../../predict/predict-alone.js";
import type { Pairing } from "../../result/cloud-object.js";
import type { Verdict } from "./circle-audit.js";
import { auditCircles, isOfCircle, worseOffInAnotherOrder } from "./circle-audit.js";
import { NameRegister } from "./name-register.js";
import { excusingRematch, excusingRename, isRematched, isSameMatch, matchAgain, withObject } from "./rematch.js";
import type { CheckedObject } from "./safety.js";
import { isWorseOff } from "./safety.js";

/** A circle whose drafts are still not settled after this many audits goes without the rest of them. */
const MOST_ROUNDS = 40;

/** Each draft that stands alone costs an audit of its circle, so in a larger one they go untried. */
const LARGEST_CIRCLE_TO_TRY = 40;

/** So few that they stay in the processor's cache while every rule passes over them. */
const CIRCLES_AT_ONCE = 128;

/** An edited copy of an object. */
export interface Draft {
  position: number;
  object: DirectoryObject;
  /** Where it leads to another cloud object than the original does, or to none: its pairing, were it alone. */
  rematched?: Pairing;
}

/** By position. */
type Drafts = ReadonlyMap<number, Draft>;

export interface Judge {
  allows(before: CheckedObject, after: CheckedObject, edited: boolean): boolean;
  /** Called for every member of a circle in which drafts were allowed. */
  onSettled(position: number, before: CheckedObject, after: CheckedObject, edited: boolean): void;
}

interface Trial {
  members: number[];
  /** The positions to edit, in batches. The last batch is the one on trial. */
  batches: number[][];
  after: CheckedObject[];
}

/** The directory with the fixes so far applied. Only what they have touched is held a second time. */
export class WorkingCopy {
  readonly names: NameRegister;
  readonly #current: (CheckedObject | undefined)[];
  /** Made to learn a draft's names, and used up by its first audit. */
  readonly #predictedAlone = new Map<DirectoryObject, PredictionDraft>();

  constructor(private readonly checked: CheckedDirectory) {
    this.names = new NameRegister(checked.predictions, checked.outsiders, checked.model);
    this.#current = new Array(checked.predictions.length);
  }

  at(position: number): CheckedObject {
    const known = this.#current[position];
    if (known) return known;
    const prediction = this.checked.predictions[position];
    if (!prediction) throw new RangeError(`No object at position ${position}`);
    const findings = this.checked.findingsOf.get(prediction)?.filter(isOfCircle) ?? NONE;
    this.#current[position] = { prediction, findings };
    return { prediction, findings };
  }

  /** Audits the drafts together with every object that they could affect, and keeps those that the judge allows. */
  prove(drafts: Drafts, judge: Judge): void {
    const takeNames = new Map<number, () => void>();
    for (const [position, draft] of drafts) takeNames.set(position, this.#prepare(draft));
    const circles = groupBy(drafts.keys(), (position) => this.names.rootOf(position));
    const all = [...circles].map(
      ([root, edited]): Trial => ({ members: this.names.circle(root), batches: [edited], after: [] }),
    );
    for (let start = 0; start < all.length; start += CIRCLES_AT_ONCE) {
      let trials = all.slice(start, start + CIRCLES_AT_ONCE);
      for (let round = 0; round < MOST_ROUNDS && trials.length > 0; round++) {
        this.#audit(trials, drafts);
        for (const trial of trials) for (const position of this.#decide(trial, judge)) takeNames.get(position)?.();
        trials = trials.filter(({ batches }) => batches.length > 0);
      }
    }
  }

  /** Audits each draft by itself, and keeps none. Gives those that leave somebody worse off. */
  findHarmful(drafts: readonly Draft[]): Set<Draft> {
    for (const draft of drafts) this.#prepare(draft);
    const harmful = new Set<Draft>();
    let circles = [...groupBy(drafts, ({ position }) => this.names.rootOf(position))];
    circles = circles.filter(([root]) => this.names.sizeOf(root) <= LARGEST_CIRCLE_TO_TRY);
    for (let round = 0; round < MOST_ROUNDS && circles.length > 0; round++) {
      const trials = circles.flatMap(([root, waiting]) => {
        const draft = waiting.pop();
        return draft ? { draft, members: this.names.circle(root), batches: [[draft.position]], after: [] } : [];
      });
      this.#audit(trials, new Map(trials.map(({ draft }) => [draft.position, draft])));
      for (const trial of trials) {
        if (this.#harms(trial.draft, this.#verdicts(trial))) harmful.add(trial.draft);
      }
      circles = circles.filter(([, waiting]) => waiting.length > 0);
    }
    return harmful;
  }

  #harms({ rematched }: Draft, verdicts: readonly (Verdict & { edited: boolean })[]): boolean {
    const { tenant } = this.checked.model;
    const excuse =
      rematched &&
      excusingRematch(
        verdicts.flatMap(({ before }) => before.findings),
        tenant,
      );
    return verdicts.some(({ before, after, edited }) =>
      excuse
        ? isWorseOff(before, excuse(after, edited))
        : isRematched(before, after) || isWorseOff(before, edited ? excusingRename(after, tenant) : after),
    );
  }

  /** Returns what makes the draft take its names. */
  #prepare({ position, object, rematched }: Draft): () => void {
    const { prediction } = this.at(position);
    const alone = predictAlone(rematched ?? withObject(prediction, object), this.checked.model);
    this.#predictedAlone.set(object, alone);
    return this.names.prepare(position, prediction, alone);
  }

  /** Many circles at once: they cannot affect each other, and an audit has a cost even for one object. */
  #audit(trials: Trial[], drafts: Drafts): void {
    const { model } = this.checked;
    const edited = new Set(trials.flatMap(({ batches }) => batches.at(-1) ?? []));
    const pairings = trials.flatMap(({ members }) =>
      members.map((position) =>
        withObject(this.at(position).prediction, edited.has(position) ? drafts.get(position)?.object : undefined),
      ),
    );
    const alone = matchAgain(pairings, this.checked).map((pairing) => {
      const known = this.#predictedAlone.get(pairing.object);
      this.#predictedAlone.delete(pairing.object);
      return known && isSameMatch(known.match, pairing.match) ? known : predictAlone(pairing, model);
    });
    const audited = auditCircles(alone, this.checked);
    let start = 0;
    for (const trial of trials) {
      trial.after = audited.slice(start, start + trial.members.length);
      start += trial.members.length;
    }
  }

  #verdicts({ members, after: results }: Trial) {
    return members.map((position, i) => {
      const before = this.at(position);
      const after = results[i] ?? before;
      return { position, before, after, edited: before.prediction.object !== after.prediction.object };
    });
  }

  /** Returns the positions whose drafts are kept. */
  #decide(trial: Trial, judge: Judge): readonly number[] {
    const { batches } = trial;
    const batch = batches.pop() ?? [];
    const verdicts = this.#verdicts(trial);
    let refused = verdicts.filter(
      ({ before, after, edited }) => isRematched(before, after) || !judge.allows(before, after, edited),
    );
    if (refused.length === 0) refused = worseOffInAnotherOrder(verdicts, this.checked);
    if (refused.length === 0) {
      for (const { position, before, after, edited } of verdicts) {
        this.#current[position] = after;
        judge.onSettled(position, before, after, edited);
      }
      return batch;
    }
    const blamed = new Set(refused.map(({ position }) => position));
    const blameless = batch.filter((position) => !blamed.has(position));
    if (blameless.length < batch.length) {
      if (blameless.length > 0) batches.push(blameless);
    } else if (batch.length > 1) {
      // A bystander is worse off, so halving finds whose draft is to blame.
      batches.push(batch.slice(batch.length >> 1), batch.slice(0, batch.length >> 1));
    }
    return NONE;
  }
}
