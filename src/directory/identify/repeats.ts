import { NONE } from "../../common/collections.js";
import { FingerprintIndex, itemAt, NOBODY } from "../../common/fingerprint-index.js";
import { NameIndex } from "../../common/name-index.js";
import type { DnKey } from "../dn.js";
import { dnKey } from "../dn.js";
import { enclosingKeys } from "../enclosing.js";
import type { DirectoryObject } from "../object.js";
import { hasSoundDn } from "./evidence.js";
import type { Keys } from "./keys.js";
import { WITHIN_EXPORT } from "./keys.js";
import { isSameObject, likeness } from "./same-object.js";

/** Beside the first with a name, only this many of the latest are candidates, so a crowd on one name costs nothing. */
const MOST_NAMESAKES = 4;

/** Finds the object that a record repeats. */
export class RepeatIndex {
  readonly #byDn = new FingerprintIndex(0, (position, key) => {
    const dn = this.objects[position]?.dn;
    return dn != null && dnKey(dn) === key;
  });
  readonly #byGuid = new FingerprintIndex(0, (position, guid) => this.objects[position]?.objectGUID === guid);
  readonly #byAccount = new NameIndex();
  #byName: NameIndex | null = null;
  #byContainer: Map<DnKey, Set<number>> | null = null;
  readonly #namesakes = new Map<string, number[]>();

  constructor(
    private readonly objects: readonly (DirectoryObject | undefined)[],
    private readonly keys: Keys = WITHIN_EXPORT,
  ) {}

  positionOf(dn: string): number {
    return this.#byDn.get(dnKey(dn));
  }

  /** In order, those that are within the OU, and some that have left it. */
  positionsWithin(container: DnKey): number[] {
    if (!this.#byContainer) {
      this.#byContainer = new Map();
      for (const [position, object] of this.objects.entries()) if (object) this.#addPlace(object, position);
    }
    return [...(this.#byContainer.get(container) ?? NONE)].sort((a, b) => a - b);
  }

  #addPlace({ dn }: DirectoryObject, position: number): void {
    if (!this.#byContainer || dn === null) return;
    for (const key of enclosingKeys(dnKey(dn))) {
      if (key.startsWith("ou="))
        this.#byContainer.set(key, (this.#byContainer.get(key) ?? new Set<number>()).add(position));
    }
  }

  /** Where the object stands already. There are several, latest first, where its names fit them equally well. */
  twinsOf(object: DirectoryObject): readonly number[] {
    const matches = (position: number) => {
      const other = itemAt(this.objects, position);
      return other !== undefined && isSameObject(other, object);
    };
    const byGuid = object.objectGUID === null ? NOBODY : this.#byGuid.get(object.objectGUID);
    if (matches(byGuid)) return [byGuid];
    if (!hasSoundDn(object)) this.#indexNames();
    else {
      const byDn = this.#byDn.get(dnKey(object.dn ?? ""));
      if (matches(byDn)) return [byDn];
      const account = this.keys.account(object);
      const moved = account === null ? NOBODY : this.#byAccount.get(account);
      if (matches(moved)) return [moved];
    }
    if (!this.#byName) return NONE;
    const nameless = (object.dn ?? object.objectGUID ?? object.sAMAccountName ?? object.userPrincipalName) === null;
    const names = this.keys.usual(object).concat(nameless ? this.keys.weak(object) : NONE);
    return this.#likeliest(this.#candidates(names, object).filter(matches), object);
  }

  /** Some of those that share a name with it, whether or not they are the same object. */
  namesakesOf(object: DirectoryObject): number[] {
    return this.#candidates(this.keys.usual(object), object);
  }

  #candidates(names: string[], object: DirectoryObject): number[] {
    const positions = names.flatMap((name) => {
      const holders = this.#holdersOf(name);
      return holders.length < 2
        ? holders
        : holders.concat(narrowed(name, object).flatMap((key) => this.#holdersOf(key)));
    });
    return positions.length < 2 ? positions : [...new Set(positions)];
  }

  add(object: DirectoryObject, position: number): void {
    if (object.dn !== null) this.#byDn.set(dnKey(object.dn), position);
    this.#addPlace(object, position);
    const account = this.keys.account(object);
    if (account !== null) this.#byAccount.set(account, position);
    if (object.objectGUID !== null) this.#byGuid.setIfAbsent(object.objectGUID, position);
    if (!hasSoundDn(object)) this.#indexNames();
    if (!this.#byName) return;
    for (const name of this.keys.usual(object).concat(this.keys.weak(object))) {
      this.#addName(name, position);
      const [first = position, ...others] = this.#holdersOf(name);
      if (others.length === 0) continue;
      // The first needed no narrower keys while it was alone.
      for (const holder of others.length === 1 ? [first, position] : [position]) {
        for (const key of narrowed(name, this.objects[holder] ?? object)) this.#addName(key, holder);
      }
    }
  }

  #addName(name: string, position: number): void {
    if (this.#byName?.setIfAbsent(name, position) === position) return;
    const others = this.#namesakes.get(name.toLowerCase())?.filter((other) => other !== position) ?? [];
    this.#namesakes.set(name.toLowerCase(), [...others, position].slice(-MOST_NAMESAKES));
  }

  #holdersOf(name: string): readonly number[] {
    const first = this.#byName?.get(name) ?? NOBODY;
    return first === NOBODY ? NONE : [first, ...(this.#namesakes.get(name.toLowerCase()) ?? NONE)];
  }

  #likeliest(positions: number[], object: DirectoryObject): number[] {
    if (positions.length < 2) return positions;
    const score = (position: number) => likeness(this.objects[position] ?? object, object);
    const best = Math.max(...positions.map(score));
    return positions.filter((position) => score(position) === best).sort((a, b) => b - a);
  }

  /** Names matter only once some object has no sound DN. */
  #indexNames(): void {
    if (this.#byName) return;
    this.#byName = new NameIndex();
    this.objects.forEach((object, position) => {
      if (object) this.add(object, position);
    });
  }
}

/** Keys that find one object in a crowd with its name: the name with each other telling value, and with all of them. */
function narrowed(name: string, object: DirectoryObject): string[] {
  const { sAMAccountName, userPrincipalName, mail, displayName } = object;
  const values = [sAMAccountName, userPrincipalName, mail, displayName];
  return [...values.filter((value) => value !== null && value !== name), values.join("\n")].map(
    (value) => `${name}\n${value}`,
  );
}
