import type { Finding } from "../check/rule.js";
import type { RuleId } from "../check/rule-list.js";
import { append, NONE } from "../common/collections.js";
import type { DirectoryObject } from "../directory/object.js";
import { isIntact } from "../directory/object.js";
import { selectScope } from "../scope/scope.js";
import type { Fixer, Situation } from "./fixer.js";
import { differences } from "./fixer.js";
import { FIXERS } from "./fixer-list.js";
import { mayBePadded } from "./fixers/white-space.js";
import { nameOfValue } from "./proof/name-register.js";
import type { CheckedObject } from "./proof/safety.js";
import { clearedFindings, isSafe, isWorseOff } from "./proof/safety.js";
import type { CheckedDirectory, Drafts } from "./proof/working-copy.js";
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
  before: DirectoryObject;
  after: DirectoryObject;
  cleared: Finding[];
}

const EVERYWHERE = { include: [], exclude: [] };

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
    if (!isIntact(object) || this.limits.mayEdit?.(object) === false) return;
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
    this.#workingCopy.prove(this.#draft(fixer, positions, this.#workingCopy), {
      allows: (before, after, edited) =>
        !isWorseOff(before, after) &&
        (!safe || isSafe(before.prediction, after.prediction)) &&
        (!edited || this.#helps(fixer, before, after)),
      onSettled: (position, before, after, edited) => {
        this.#enqueue(position, after.prediction.object, after.findings);
        if (!edited) return;
        const cleared = clearedFindings(before.findings, after.findings);
        const step = {
          why: fixer.why,
          safe,
          before: before.prediction.object,
          after: after.prediction.object,
          cleared,
        };
        append(this.steps, position, step);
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
      const edit = fixer.suggest({
        prediction,
        findings: all.filter((finding) => this.#isWanted(fixer, finding)),
        model,
        suffixes: this.limits.suffixes,
        isFree,
        numberedNickname: (base) => this.#numberedNickname(base, isFree),
      });
      if (!edit) continue;
      const draft = { ...object, ...edit };
      const names = this.#namesTakenBy(object, draft);
      if (!names?.every(isFree)) continue;
      for (const name of names) promised.add(name.toLowerCase());
      drafts.set(position, draft);
    }
    return drafts;
  }

  /** Null where the draft changes nothing, or what must not be changed. */
  #namesTakenBy(object: DirectoryObject, draft: DirectoryObject): string[] | null {
    const { tenant, signIn } = this.checked.model;
    const changes = differences(object, draft);
    // Where the export lacks an attribute, the directory may hold a value that we cannot see, or lack it in its schema.
    const unseen = changes.some(({ attribute }) => object[attribute] === null && !object.source.has.has(attribute));
    const idle = signIn.field !== "userPrincipalName" && draft.userPrincipalName !== object.userPrincipalName;
    if (changes.length === 0 || unseen || idle || selectScope([draft], EVERYWHERE).objects.length === 0) return null;
    return changes.flatMap(({ attribute, added }) =>
      added.flatMap((value) => nameOfValue(attribute, value, tenant) ?? []),
    );
  }

  #numberedNickname(base: string, isFree: Situation["isFree"]): string {
    let number = this.#numbers.get(base.toLowerCase()) ?? 2;
    while (!isFree(`${base}${number}@${this.checked.model.tenant.initialDomain}`)) number++;
    this.#numbers.set(base.toLowerCase(), number);
    return `${base}${number}`;
  }
}
