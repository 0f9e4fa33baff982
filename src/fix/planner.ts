import type { CheckedDirectory } from "../check/checked-directory.js";
import type { RuleId } from "../check/rule-list.js";
import { RULE_IDS } from "../check/rule-list.js";
import { append, NONE } from "../common/collections.js";
import { listForests } from "../directory/forest.js";
import type { DirectoryObject } from "../directory/object.js";
import { isIntact } from "../directory/object.js";
import type { Finding } from "../result/finding.js";
import type { FixWishes } from "../result/fix-plan.js";
import type { Vacancy } from "./drafter.js";
import { Drafter, findOutbid } from "./drafter.js";
import type { Edit, Fixer, Situation, Tier } from "./fixer.js";
import { FIXERS } from "./fixer-list.js";
import { mayBePadded } from "./fixers/white-space.js";
import type { Draft } from "./proof/draft.js";
import { findHarmful } from "./proof/harmful-choices.js";
import { Prover } from "./proof/prover.js";
import type { CheckedObject } from "./proof/safety.js";
import { clearedFindings, isSafe, isWorseOff } from "./proof/safety.js";
import { WorkingCopy } from "./proof/working-copy.js";
import { Queue } from "./queue.js";
import { Relay } from "./relay.js";
import { doubtfulJoins, rivalsByAnchor } from "./rivals.js";

export interface FixLimits {
  /** Fix only these rules' findings. */
  rules?: ReadonlySet<string>;
  mayEdit?(object: DirectoryObject): boolean;
}

/** One fixer's work on one object. */
export interface Step {
  fixer: Fixer;
  tier: Tier | "choice";
  edits: readonly Edit[];
  /** Those that it clears or, for a choice, that it is offered for. */
  findings: readonly Finding[];
}

/** By the object's position among the predictions. */
export type Steps = Map<number, Step[]>;

/** Tries every fixer on every object that might need it, until none finds anything more. */
export class Planner {
  readonly steps: Steps = new Map();
  readonly #queues = FIXERS.map((fixer) => new Queue(fixer));
  readonly #queuesByRule = new Map<string, Queue[]>(
    RULE_IDS.map((id) => [id, this.#queues.filter(({ fixer }) => fixer.rules.includes(id))]),
  );
  readonly #unsettled: ReadonlySet<string>;
  #tools: { workingCopy: WorkingCopy; drafter: Drafter; prover: Prover } | undefined;

  constructor(
    private readonly checked: CheckedDirectory,
    private readonly wishes: FixWishes,
    private readonly limits: FixLimits = {},
  ) {
    this.#unsettled = new Set([...rivalsByAnchor(checked), ...doubtfulJoins(checked)]);
    checked.predictions.forEach((prediction, position) => {
      this.#enqueue(position, prediction.object, checked.findingsOf.get(prediction) ?? NONE);
    });
    for (const tier of ["safe", "requested", "unsafe"] as const) this.#run(tier);
  }

  /** What a person might choose once all the steps are made. None is made, and each stands alone. */
  choices(): Steps {
    const offers = new Map<Draft, Step>();
    const seen = new Set<string>();
    const { matching, model } = this.checked;
    const hasCaveats = matching !== null || model.laterSync !== null || listForests(model.topology.forests).length > 1;
    for (const queue of this.#queues) {
      const { fixer, positions } = queue;
      for (const position of fixer.offer || hasCaveats ? Int32Array.from(positions).sort() : NONE) {
        const situation = this.#situation(queue, position);
        if (!situation) continue;
        const suggested = (hasCaveats && fixer.suggest?.(situation)) || NONE;
        for (const edits of [suggested, ...(fixer.offer?.(situation).map((edit) => [edit]) ?? NONE)]) {
          const key = JSON.stringify([position, edits.flatMap(({ operations }) => operations)]);
          const draft = seen.has(key) ? null : this.#kit.drafter.draft(position, situation, edits);
          if (edits === suggested && !draft?.needsPerson) continue;
          seen.add(key);
          if (draft) offers.set(draft, { fixer, tier: "choice", edits: draft.edits, findings: situation.findings });
        }
      }
    }
    const harmful = offers.size > 0 ? findHarmful(this.#kit.workingCopy, [...offers.keys()]) : null;
    const choices: Steps = new Map();
    for (const [draft, step] of offers) if (!harmful?.has(draft)) append(choices, draft.position, step);
    return choices;
  }

  /** The ids of objects on which a fix was refused because it could join, split or drop an identity. */
  get guarded(): ReadonlySet<string> {
    return this.#tools?.drafter.guarded ?? new Set();
  }

  /** A clean directory never needs them. */
  get #kit() {
    if (this.#tools) return this.#tools;
    const workingCopy = new WorkingCopy(this.checked);
    const drafter = new Drafter(this.checked, workingCopy, this.wishes, this.limits.mayEdit);
    this.#tools = { workingCopy, drafter, prover: new Prover(workingCopy) };
    return this.#tools;
  }

  #run(tier: Tier): void {
    const queues = this.#queues.filter(({ fixer }) => fixer.suggest && (fixer.tier === tier || tier === "unsafe"));
    const next = () => queues.find(({ hasWork }) => hasWork);
    // What could not be proved safe may still be proved harmless.
    for (const queue of queues) queue.recall(queue.refused);
    do {
      const moved = new Set<string>();
      let changed = false;
      for (let queue = next(); queue; queue = next()) changed = this.#apply(queue, tier, moved) || changed;
      for (const queue of changed ? this.#queues : NONE) {
        queue.recallAskers(moved);
        queue.recall(queue.outbid);
      }
    } while (next());
  }

  #enqueue(position: number, object: DirectoryObject, findings: readonly Finding[]): void {
    const mayNeedTidying = this.wishes.deadDomains.size > 0 || mayBePadded(object);
    if (findings.length === 0 && !mayNeedTidying) return;
    if (!isIntact(object) || object.inDoubt || this.limits.mayEdit?.(object) === false) return;
    if (this.#unsettled.has(object.id)) return;
    for (const finding of findings) {
      for (const queue of this.#queuesByRule.get(finding.rule.id) ?? NONE)
        if (this.#isWanted(queue.fixer, finding)) queue.add(position);
    }
    for (const queue of mayNeedTidying ? this.#queues : NONE)
      if (queue.fixer.tidies?.(object, this.wishes)) queue.add(position);
  }

  /** Null where the fixer has no more to do with the object. */
  #situation({ fixer, positions }: Queue, position: number, vacancy?: Vacancy): Situation | null {
    const { prediction, findings } = this.#kit.workingCopy.at(position);
    const wanted = findings.filter((finding) => this.#isWanted(fixer, finding));
    if (wanted.length > 0 || fixer.tidies?.(prediction.object, this.wishes))
      return this.#kit.drafter.situation(position, wanted, vacancy);
    positions.delete(position);
    return null;
  }

  /** The drafts for the objects that the fixer has not seen. */
  #draft(queue: Queue): Draft[] {
    const { workingCopy, drafter } = this.#kit;
    const relay = new Relay(queue, workingCopy.names, (position, vacancy) => {
      queue.outbid.delete(position);
      const situation = queue.positions.has(position) ? this.#situation(queue, position, vacancy) : null;
      const draft = situation && drafter.draft(position, situation, queue.fixer.suggest?.(situation) ?? NONE);
      return draft?.needsPerson ? null : draft;
    });
    const wanted = relay.run();
    const outbid = findOutbid(wanted);
    for (const { position } of outbid) queue.outbid.add(position);
    return wanted.filter((draft) => !outbid.has(draft));
  }

  /** Notes in `moved` the names that have changed hands. */
  #apply(queue: Queue, tier: Tier, moved: Set<string>): boolean {
    const { fixer } = queue;
    const drafts = this.#draft(queue);
    for (const { position } of drafts) queue.refused.add(position);
    let applied = false;
    this.#kit.prover.prove(drafts, {
      allows: (before, after, edited) =>
        !isWorseOff(before, after) &&
        (tier !== "safe" || isSafe(before.prediction, after.prediction, this.checked.model.tenant)) &&
        (!edited || this.#helps(fixer, before, after)),
      onSettled: (position, before, after, draft) => {
        this.#enqueue(position, after.prediction.object, after.findings);
        if (!draft) return;
        const findings = clearedFindings(before.findings, after.findings);
        append(this.steps, position, { fixer, tier, edits: draft.edits, findings });
        queue.refused.delete(position);
        for (const name of [...draft.move.takes, ...draft.move.leaves]) moved.add(name);
        applied = true;
      },
    });
    return applied;
  }

  #isWanted(fixer: Fixer, { rule, muted }: Finding): boolean {
    return muted === null && fixer.rules.includes(rule.id as RuleId) && this.limits.rules?.has(rule.id) !== false;
  }

  /** It clears a finding that was asked for, or only tidies. Either way the fixers must come to an end. */
  #helps(fixer: Fixer, before: CheckedObject, after: CheckedObject): boolean {
    const cleared = clearedFindings(before.findings, after.findings);
    if (fixer.tier === "requested") return cleared.every(({ muted }) => muted === null || muted === "off");
    if (cleared.some((finding) => this.#isWanted(fixer, finding))) return true;
    return fixer.tidies !== undefined && !this.limits.rules && cleared.every(({ muted }) => muted === null);
  }
}
