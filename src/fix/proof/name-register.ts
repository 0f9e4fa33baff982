import { NONE, tally } from "../../common/collections.js";
import { itemAt, NOBODY } from "../../common/fingerprint-index.js";
import { NameIndex } from "../../common/name-index.js";
import type { DirectoryObject } from "../../directory/object.js";
import type { Operation } from "../../directory/operation.js";
import type { Tenant } from "../../directory/tenant.js";
import { nameOfTarget, nameOfValue, namesOf, visitNames } from "../../predict/names.js";
import type { Predicted } from "../../predict/predict.js";
import { holdersOfName } from "../../result/cloud.js";
import { pairedObject } from "../../result/match.js";
import type { Model } from "../../result/model.js";
import type { Prediction } from "../../result/prediction.js";
import type { TenantObject } from "../../result/tenant-object.js";
import { cloudNeighbours } from "./cloud-neighbours.js";
import { Links } from "./links.js";
import { onlyDemotes } from "./objections.js";

/** The name that must be nobody else's for this operation. A primary address that becomes an alias takes nothing. */
export function nameTakenBy(operation: Operation, tenant: Tenant): string | null {
  const { attribute, to } = operation;
  return to === null || onlyDemotes(operation) ? null : nameOfValue(attribute, to, tenant);
}

/** What an edit does to an object's names, in lower case. */
export interface NameMove {
  takes: readonly string[];
  leaves: readonly string[];
  /** The cloud objects that it then has to do with. */
  neighbours: readonly TenantObject[];
}

/** Every name in the export, how many objects have it, and which objects that links. */
export class NameRegister {
  readonly links: Links;
  /** How many objects in scope have a name now, in lower case. The census answers for the many that are not here. */
  readonly #holders = new Map<string, number>();
  readonly #outside = new NameIndex();
  /** A fixer asks several things about one object. */
  #last: { prediction?: Prediction; names: ReadonlySet<string> } = { names: new Set() };

  constructor(
    private readonly predicted: Predicted,
    outsiders: Iterable<DirectoryObject>,
    private readonly model: Model,
  ) {
    const { predictions, census } = predicted;
    this.links = new Links(predictions.length);
    predictions.forEach((prediction, position) => {
      if (!census.isLoner(position)) this.#enterSharer(prediction, position);
      for (const target of this.#neighboursOf(prediction)) this.links.add(target, position);
    });
    for (const object of outsiders)
      visitNames(object, null, model.tenant, (text, start) => this.#outside.set(text.slice(start), 0));
  }

  /** Whether no other object has the name, here or in the tenant. `leaving` of those that have it do not count. */
  isFree(name: string, asker: Prediction, leaving = 0): boolean {
    return (
      this.isFreeInExport(name, asker, leaving) &&
      this.cloudHoldersOf(name).every((holder) => holder === pairedObject(asker))
    );
  }

  isFreeInExport(name: string, asker: Prediction, leaving = 0): boolean {
    const key = name.toLowerCase();
    const holders = this.countHolders(key) - leaving;
    return (holders === 0 || (holders === 1 && this.namesOf(asker).has(key))) && this.#outside.get(key) === NOBODY;
  }

  cloudHoldersOf(name: string): readonly TenantObject[] {
    return this.model.cloud ? holdersOfName(this.model.cloud, name) : NONE;
  }

  /** Whether any object forwards to the address. */
  isTarget(address: string): boolean {
    const key = nameOfTarget(address).toLowerCase();
    return this.countHolders(key) > 0 || this.#outside.get(key) !== NOBODY;
  }

  /** Those in scope. The name is in lower case. */
  countHolders(name: string): number {
    return this.#holders.get(name) ?? Number(this.#soleHolderOf(name) !== NOBODY);
  }

  namesOf(prediction: Prediction): ReadonlySet<string> {
    if (this.#last.prediction !== prediction)
      this.#last = { prediction, names: namesOf(prediction, this.model.tenant) };
    return this.#last.names;
  }

  moveBetween(before: Prediction, after: Prediction): NameMove {
    const [old, fresh] = [this.namesOf(before), namesOf(after, this.model.tenant)];
    const leaves = [...old].filter((name) => !fresh.delete(name));
    return { takes: [...fresh], leaves, neighbours: this.#neighboursOf(after) };
  }

  /** Widens an object's circle by what a move would give it. */
  prepare(position: number, { takes, neighbours }: NameMove): void {
    for (const name of takes) {
      const holder = this.#holders.has(name) ? NOBODY : this.#soleHolderOf(name);
      this.#holders.set(name, this.countHolders(name));
      if (holder !== NOBODY) this.links.add(name, holder);
      this.links.add(name, position);
    }
    for (const target of neighbours) this.links.add(target, position);
  }

  /** Makes a move that was prepared. */
  make(position: number, { takes, leaves }: NameMove): void {
    for (const name of takes) tally(this.#holders, name);
    for (const name of leaves) {
      this.#holders.set(name, (this.#holders.get(name) ?? 1) - 1);
      this.links.remove(name, position);
    }
  }

  #enterSharer(prediction: Prediction, position: number): void {
    const shared = new Set<string>();
    visitNames(prediction.object, prediction, this.model.tenant, (text, start) => {
      if (text !== "" && this.predicted.census.mayBeShared(text, start)) shared.add(text.slice(start).toLowerCase());
    });
    for (const name of shared) {
      tally(this.#holders, name);
      this.links.add(name, position);
    }
  }

  /** Of a name that no two objects had in the export. */
  #soleHolderOf(name: string): number {
    const position = this.predicted.census.firstWith(name);
    const prediction = itemAt(this.predicted.predictions, position);
    return prediction && this.namesOf(prediction).has(name) ? position : NOBODY;
  }

  #neighboursOf(prediction: Prediction): readonly TenantObject[] {
    const { cloud, tenant } = this.model;
    return cloud === null ? NONE : cloudNeighbours(prediction, cloud, tenant);
  }
}
