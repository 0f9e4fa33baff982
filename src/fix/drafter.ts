import type { CheckedDirectory } from "../check/checked-directory.js";
import { append, NONE } from "../common/collections.js";
import { supplierOf } from "../directory/identity.js";
import type { DirectoryObject } from "../directory/object.js";
import { applyOperations } from "../directory/operation.js";
import { isLeaver } from "../directory/standing.js";
import { nameOfTarget } from "../predict/names.js";
import { predictAlone } from "../predict/predict-alone.js";
import type { Finding } from "../result/finding.js";
import type { FixWishes } from "../result/fix-plan.js";
import { isLinked, pairedObject } from "../result/match.js";
import type { Prediction } from "../result/prediction.js";
import { caveatOf, caveatOfJoin } from "./caveats.js";
import type { Edit, Situation } from "./fixer.js";
import { OtherForests } from "./other-forests.js";
import type { Draft } from "./proof/draft.js";
import { IdentityGuard } from "./proof/identity-guard.js";
import { nameTakenBy } from "./proof/name-register.js";
import { objectionTo } from "./proof/objections.js";
import { announceRematch, rematchOf, withObject } from "./proof/rematch.js";
import type { WorkingCopy } from "./proof/working-copy.js";
import { SecondAccounts } from "./second-accounts.js";

/** Says whether a name, in lower case, counts as free. `isFreeWithout` says whether it is once so many holders have gone. */
export type Vacancy = (name: string, isFreeWithout: (leaving: number) => boolean) => boolean;

const AS_IT_STANDS: Vacancy = (_, isFreeWithout) => isFreeWithout(0);

/** Shows a fixer one object, and makes drafts of what it suggests. */
export class Drafter {
  readonly guarded = new Set<string>();
  readonly #numbers = new Map<string, number>();
  readonly #originals: (DirectoryObject | undefined)[];
  readonly #secondAccounts: SecondAccounts;
  readonly #otherForests: OtherForests;
  readonly #identities: IdentityGuard;

  constructor(
    private readonly checked: CheckedDirectory,
    private readonly workingCopy: WorkingCopy,
    private readonly wishes: FixWishes,
    private readonly mayEdit: (object: DirectoryObject) => boolean = () => true,
  ) {
    this.#originals = new Array(checked.predictions.length);
    this.#identities = new IdentityGuard(checked.model);
    this.#otherForests = new OtherForests(checked);
    this.#secondAccounts = new SecondAccounts(checked);
  }

  situation(position: number, findings: readonly Finding[], vacancy = AS_IT_STANDS): Situation {
    const { workingCopy, checked, wishes } = this;
    const { prediction } = workingCopy.at(position);
    const { names } = workingCopy;
    const isFree = (name: string) => vacancy(name.toLowerCase(), (leaving) => names.isFree(name, prediction, leaving));
    return {
      prediction,
      original: this.#originalAt(position, prediction),
      findings,
      model: checked.model,
      wishes,
      isFree,
      isTarget: (address) => !vacancy(nameOfTarget(address).toLowerCase(), () => !names.isTarget(address)),
      numberedNickname: (base) => this.#numberedNickname(base, isFree),
    };
  }

  /** Null where the edits are not worth an audit. */
  draft(position: number, { prediction, model, isFree }: Situation, edits: readonly Edit[]): Draft | null {
    if (edits.length === 0) return null;
    const operations = (edits.length === 1 && edits[0]?.operations) || edits.flatMap((edit) => edit.operations);
    if (operations.some((operation) => objectionTo(operation, prediction.object, model) !== null)) return null;
    const original = this.checked.predictions[position]?.object;
    if (original?.join && !operations.every(({ attribute }) => this.mayEdit(supplierOf(original, attribute))))
      return null;
    const names = operations
      .map((operation) => nameTakenBy(operation, model.tenant)?.toLowerCase())
      .filter((name) => name !== undefined);
    const object = applyOperations(prediction.object, operations);
    const rematched = rematchOf(prediction, object, this.checked);
    // Its anchor would keep it linked, but no later audit of these files could show that.
    if (rematched && isLinked(prediction)) return null;
    const register = this.workingCopy.names;
    const isFreeAfter = (name: string) =>
      register.isFreeInExport(name, prediction) &&
      register.cloudHoldersOf(name).every((holder) => rematched && holder === pairedObject(rematched));
    if (!names.every(rematched ? isFreeAfter : isFree)) return null;
    if (this.#identities.objectionTo(prediction.object, object) !== null) {
      this.guarded.add(object.id);
      return null;
    }
    const caveat = rematched
      ? announceRematch(prediction, rematched, model)
      : (caveatOf(prediction, object, names, this.checked) ??
        caveatOfJoin(prediction.object, operations) ??
        this.#otherForests.caveatOf(prediction.object, operations));
    const told = caveat === null ? edits : edits.map((edit) => ({ ...edit, why: `${edit.why}. ${caveat}` }));
    const predictedAlone = predictAlone(rematched ?? withObject(prediction, object), model);
    return {
      position,
      object,
      edits: told,
      names,
      needsPerson: caveat !== null,
      rematched,
      move: register.moveBetween(prediction, predictedAlone),
      predictedAlone,
      countsOn: NONE,
      fallback: null,
    };
  }

  #originalAt(position: number, current: Prediction): DirectoryObject {
    this.#originals[position] ??= this.#secondAccounts.asEvidence(
      (this.checked.predictions[position] ?? current).object,
    );
    return this.#originals[position];
  }

  #numberedNickname(base: string, isFree: Situation["isFree"]): string {
    let number = this.#numbers.get(base.toLowerCase()) ?? 2;
    while (!isFree(`${base}${number}@${this.checked.model.tenant.initialDomain}`)) number++;
    this.#numbers.set(base.toLowerCase(), number + 1);
    return `${base}${number}`;
  }
}

/** A name that several drafts want goes to the only one in use, or else to none: never to the first in the file. */
export function findOutbid(drafts: readonly Draft[]): Set<Draft> {
  const claims = new Map<string, Draft[]>();
  for (const draft of drafts) {
    for (const name of draft.names) if (claims.get(name)?.at(-1) !== draft) append(claims, name, draft);
  }
  const refused = new Set<Draft>();
  for (const rivals of claims.values()) {
    if (rivals.length === 1) continue;
    const inUse = rivals.filter(({ object }) => !isLeaver(object));
    for (const draft of rivals) if (inUse.length !== 1 || draft !== inUse[0]) refused.add(draft);
  }
  return refused;
}
