import type { CheckedDirectory } from "../../check/checked-directory.js";
import { NONE } from "../../common/collections.js";
import { NOBODY } from "../../common/fingerprint-index.js";
import { predictAlone } from "../../predict/predict-alone.js";
import type { Verdict } from "./circle-audit.js";
import { auditCircles, isOfCircle } from "./circle-audit.js";
import type { Batch, Judge } from "./draft.js";
import { NameRegister } from "./name-register.js";
import { isSameMatch, matchAgain, withObject } from "./rematch.js";
import type { CheckedObject } from "./safety.js";

/** The directory with the fixes so far applied. Only what they have touched is held a second time. */
export class WorkingCopy {
  readonly names: NameRegister;
  readonly #current: (CheckedObject | undefined)[];

  constructor(readonly checked: CheckedDirectory) {
    this.names = new NameRegister(checked, checked.outsiders, checked.model);
    this.#current = new Array(checked.predictions.length);
  }

  at(position: number): CheckedObject {
    let known = this.#current[position];
    if (known) return known;
    const prediction = this.checked.predictions[position];
    if (!prediction) throw new RangeError(`No object at position ${position}`);
    const findings = this.checked.findingsOf.get(prediction) ?? NONE;
    known = { prediction, findings: findings.every(isOfCircle) ? findings : findings.filter(isOfCircle) };
    this.#current[position] = known;
    return known;
  }

  isEdited(position: number): boolean {
    return this.at(position).prediction.object !== this.checked.predictions[position]?.object;
  }

  /** Audits these objects apart from the rest of the directory, each with its draft if it has one. */
  audit(members: readonly number[], batch: Batch): Verdict[] {
    const drafts = members.map((position) => batch.get(position));
    const pairings = members.map((position, i) => withObject(this.at(position).prediction, drafts[i]?.object));
    const alone = matchAgain(pairings, this.checked).map((pairing, i) => {
      const draft = drafts[i];
      const known = draft?.predictedAlone;
      if (draft) draft.predictedAlone = null;
      return known && isSameMatch(known.match, pairing.match) ? known : predictAlone(pairing, this.checked.model);
    });
    return auditCircles(alone, this.checked).map((after, i) => {
      const position = members[i] ?? NOBODY;
      return { position, before: this.at(position), after, draft: drafts[i] };
    });
  }

  keep(verdicts: Iterable<Verdict>, judge: Judge): void {
    for (const { position, before, after, draft } of verdicts) {
      this.#current[position] = after;
      if (draft) this.names.make(position, draft.move);
      judge.onSettled(position, before, after, draft);
    }
  }
}
