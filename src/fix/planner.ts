import type { CheckedDirectory } from "../check/checked-directory.js";
import type { RuleId } from "../check/rule-list.js";
import { append, NONE } from "../common/collections.js";
import type { DirectoryObject } from "../directory/object.js";
import { isIntact } from "../directory/object.js";
import type { Fixable, Operation } from "../directory/operation.js";
import { applyOperations } from "../directory/operation.js";
import type { Finding } from "../result/finding.js";
import { selectScope } from "../scope/scope.js";
import type { Fixer, Situation } from "./fixer.js";
import { FIXERS } from "./fixer-list.js";
import { mayBePadded } from "./fixers/white-space.js";
import { nameOfValue } from "./proof/name-register.js";
import type { CheckedObject } from "./proof/safety.js";
import { clearedFindings, isSafe, isWorseOff } from "./proof/safety.js";
import type { Draft, Drafts } from "./proof/working-copy.js";
import { WorkingCopy } from "./proof/working-copy.js";

export interface FixLimits {
  suffixes: ReadonlyMap<string, string>;
  /** Fix only these rules' findings. */
  rules?: ReadonlySet<string>;
  mayEdit?(object: DirectoryObject): boolean;
}

/** One proven edit to one object. */
export interface Step {
  why: string;
  safe: boolean;
  operations: readonly Operation[];
  after: DirectoryObject;
  cleared: Finding[];
}

const EVERYWHERE = { include: null, exclude: [] };

/** Tries every fixer on every object that might need it, until none finds anything more. */
export class Planner {
  /** By the object's position among the predictions. */
  readonly steps = new Map<number, Step[]>();
  /** For each fixer, the objects that it may still have work on. */
  readonly #queues = FIXERS.map((fixer) => ({ fixer, positions: new Set<number>() }));
  readonly #numbers = new Map<string, number>();
  #workingCopy: WorkingCopy | undefined;

  constructor(
    private readonly checked: CheckedDirectory,
    private readonly limits: FixLimits,
  ) {
    checked.predictions.forEach((prediction, position) => {
      this.#enqueue(position, prediction.object, checked.findingsOf.get(prediction) ?? NONE);
    });
  }

  /** Call it for the safe fixes first. A second call adds the unsafe ones to them. */
  run(safe: boolean): this {
    const queues = this.#queues.filter(({ fixer }) => fixer.maybeSafe || !safe);
    for (let turn = 0, idle = 0; idle < queues.length; turn++) {
      const queue = queues[turn % queues.length];
      idle = queue?.positions.size && this.#apply(queue.fixer, queue.positions, safe) ? 0 : idle + 1;
    }
    return this;
  }

  #enqueue(position: number, object: DirectoryObject, findings: readonly Finding[]): void {
    if (findings.length === 0 && !mayBePadded(object)) return;
    if (!isIntact(object) || object.inDoubt || this.limits.mayEdit?.(object) === false) return;
    for (const { fixer, positions } of this.#queues) {
      if (this.#concerns(fixer, object, findings)) positions.add(position);
    }
  }

  #concerns(fixer: Fixer, object: DirectoryObject, findings: readonly Finding[]): boolean {
    return findings.some((finding) => this.#isWanted(fixer, finding)) || (fixer.tidies?.(object) ?? false);
  }

  #apply(fixer: Fixer, positions: Set<number>, safe: boolean): boolean {
    this.#workingCopy ??= new WorkingCopy(this.checked);
    let applied = false;
    const drafts = this.#draft(fixer, positions, this.#workingCopy);
    this.#workingCopy.prove(drafts, {
      allows: (before, after, edited) =>
        !isWorseOff(before, after) &&
        (!safe || isSafe(before.prediction, after.prediction)) &&
        (!edited || this.#helps(fixer, before, after)),
      onSettled: (position, before, after, edited) => {
        this.#enqueue(position, after.prediction.object, after.findings);
        const draft = edited && drafts.get(position);
        if (!draft) return;
        const cleared = clearedFindings(before.findings, after.findings);
        append(this.steps, position, {
          why: fixer.why,
          safe,
          operations: draft.operations,
          after: draft.object,
          cleared,
        });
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
    if (cleared.some((finding) => this.#isWanted(fixer, finding))) return true;
    return fixer.tidies !== undefined && !this.limits.rules && cleared.every(({ muted }) => muted === null);
  }

  #draft(fixer: Fixer, positions: Set<number>, workingCopy: WorkingCopy): Drafts {
    const { model } = this.checked;
    const drafts: Drafts = new Map();
    const promised = new Set<string>();
    this.#numbers.clear();
    for (const position of Int32Array.from(positions).sort()) {
      const { prediction, findings: all } = workingCopy.at(position);
      const { object } = prediction;
      if (!this.#concerns(fixer, object, all)) {
        positions.delete(position);
        continue;
      }
      let own: Set<string> | undefined;
      const isFree = (name: string) => {
        own ??= workingCopy.names.namesOf(prediction);
        return !promised.has(name.toLowerCase()) && workingCopy.names.isFree(name, own);
      };
      const operations = fixer.suggest({
        prediction,
        findings: all.filter((finding) => this.#isWanted(fixer, finding)),
        model,
        suffixes: this.limits.suffixes,
        isFree,
        numberedNickname: (base) => this.#numberedNickname(base, isFree),
      });
      if (operations.length === 0) continue;
      const draft = { object: applyOperations(object, operations), operations };
      const names = operations.flatMap(({ attribute, to }) => (to && nameOfValue(attribute, to, model.tenant)) ?? []);
      if (!this.#mayTry(object, draft) || !names.every(isFree)) continue;
      for (const name of names) promised.add(name.toLowerCase());
      drafts.set(position, draft);
    }
    return drafts;
  }

  #mayTry(original: DirectoryObject, { object, operations }: Draft): boolean {
    const idle = this.checked.model.signIn.field === "userPrincipalName" ? null : "userPrincipalName";
    // Where the export lacks an attribute, the directory may hold a value that we cannot see, or lack it in its schema.
    const isUnseen = (attribute: Fixable) => original[attribute] === null && !original.source.has.has(attribute);
    if (operations.some(({ attribute }) => attribute === idle || isUnseen(attribute))) return false;
    return selectScope([object], EVERYWHERE).objects.length > 0;
  }

  #numberedNickname(base: string, isFree: Situation["isFree"]): string {
    let number = this.#numbers.get(base.toLowerCase()) ?? 2;
    while (!isFree(`${base}${number}@${this.checked.model.tenant.initialDomain}`)) number++;
    this.#numbers.set(base.toLowerCase(), number);
    return `${base}${number}`;
  }
}
