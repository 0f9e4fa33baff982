import { NONE } from "../../common/collections.js";
import type { TenantObject } from "../../result/tenant-object.js";

/** The objects that share one name, or have to do with one cloud object. */
export interface Link {
  /** A name is in lower case. */
  readonly key: string | TenantObject;
  readonly members: Set<number>;
  /** How many have ever become members. */
  entered: number;
}

/** Up to this size, a circle is audited whole. */
const LARGEST_CIRCLE = 40;

/**
 * Which objects are linked, by their positions.
 *
 * An object's prediction and findings depend only on those that links lead to: its circle. So a fix can be proved by
 * auditing that circle alone, and most circles are one object.
 */
export class Links {
  /** One position stands for a link that has no other member yet. */
  readonly #byKey = new Map<Link["key"], Link | number>();
  readonly #byMember: (readonly Link[] | undefined)[];

  constructor(objects: number) {
    this.#byMember = new Array(objects);
  }

  add(key: Link["key"], position: number): void {
    const known = this.#byKey.get(key) ?? position;
    if (known === position) this.#byKey.set(key, position);
    else if (typeof known !== "number") this.#enter(known, position);
    else {
      const link = { key, members: new Set<number>(), entered: 0 };
      this.#byKey.set(key, link);
      this.#enter(link, known);
      this.#enter(link, position);
    }
  }

  remove(key: Link["key"], position: number): void {
    const known = this.#byKey.get(key);
    if (known === position) this.#byKey.delete(key);
    if (typeof known !== "object" || !known.members.delete(position)) return;
    this.#byMember[position] = this.of(position).filter((link) => link !== known);
  }

  of(position: number): readonly Link[] {
    return this.#byMember[position] ?? NONE;
  }

  isCrowd({ members }: Link): boolean {
    return members.size > LARGEST_CIRCLE;
  }

  /** The circles of these objects, each in the order of the input; and those of them whose circle is too large. */
  circlesOf(positions: Iterable<number>): { circles: number[][]; inLarge: number[] } {
    const [circles, inLarge]: [number[][], number[]] = [[], []];
    const isLarge = new Map<number, boolean>();
    for (const position of positions) {
      if (!isLarge.has(position)) {
        const members = new Set([position]);
        const large = !this.#close(members, isLarge);
        for (const member of members) isLarge.set(member, large);
        if (!large) circles.push([...members].sort((a, b) => a - b));
      }
      if (isLarge.get(position)) inLarge.push(position);
    }
    return { circles, inLarge };
  }

  /** Adds the rest of the circle. False as soon as that proves large. */
  #close(members: Set<number>, isLarge: ReadonlyMap<number, boolean>): boolean {
    for (const member of members) {
      for (const link of this.of(member)) {
        if (this.isCrowd(link)) return false;
        for (const other of link.members) {
          if (isLarge.get(other) || members.add(other).size > LARGEST_CIRCLE) return false;
        }
      }
    }
    return true;
  }

  #enter(link: Link, position: number): void {
    if (link.members.has(position)) return;
    link.members.add(position);
    link.entered++;
    this.#byMember[position] = this.of(position).concat(link);
  }
}
