import { groupBy } from "../../common/collections.js";
import { sameName } from "../../common/text.js";
import { hasAddress } from "../../directory/address.js";
import type { Batch } from "./draft.js";
import type { Link } from "./links.js";
import type { CheckedObject } from "./safety.js";
import type { WorkingCopy } from "./working-copy.js";

/** Of each role in a crowd, so many that no fix has touched stand for the rest. Two are enough to make a conflict. */
const STAND_INS = 2;

/** The part of a large circle that it takes to audit some edits. */
export interface Excerpt {
  /** In the order of the input. */
  members: number[];
  /** Those that the edits can affect. The other members lack their own neighbours, so their results mean nothing. */
  affected: ReadonlySet<number>;
}

/**
 * A slipped column, or a placeholder that everybody has, makes one circle of a whole directory. An edit does not reach
 * that far. Who gets a UPN or an address depends only on those that have the name, so the edit affects its neighbours, and
 * their results depend on theirs.
 */
export class Excerpts {
  readonly #roles = new Map<Link, { entered: number; lists: number[][] }>();
  readonly #isClose = new Map<Link, boolean>();

  constructor(private readonly copy: WorkingCopy) {}

  around(positions: Iterable<number>, batch: Batch): Excerpt {
    const followed = new Set<Link>();
    const reached = new Set(positions);
    this.#spread(reached, followed, batch);
    const affected = new Set(reached);
    this.#spread(reached, followed, batch);
    return { members: [...Int32Array.from(reached).sort()], affected };
  }

  /** The drafts that may be why these objects are worse off: those next to them or, failing that, all that reach them. */
  suspects(positions: readonly number[], batch: Batch): number[] {
    const links = [...new Set(positions.flatMap((position) => this.copy.names.links.of(position)))];
    const nearest = links.flatMap(({ members }) => [...members].filter((member) => batch.has(member)));
    if (nearest.length > 0) return nearest;
    const reached = new Set(positions);
    this.#spread(reached, new Set(), batch, true);
    return [...reached].filter((position) => batch.has(position));
  }

  /** One step along every link, and any number along close ones. */
  #spread(reached: Set<number>, followed: Set<Link>, batch: Batch, wholeCrowds = false): void {
    const { links } = this.copy.names;
    const follow = (from: Iterable<number>, onlyClose: boolean) => {
      for (const position of from) {
        for (const link of links.of(position)) {
          if (followed.has(link) || (onlyClose && !this.#passesOn(link))) continue;
          followed.add(link);
          const isWhole = wholeCrowds || !links.isCrowd(link);
          for (const member of isWhole ? link.members : this.#standIns(link, batch)) reached.add(member);
        }
      }
    };
    follow(reached, true);
    follow([...reached], false);
    follow(reached, true);
  }

  /**
   * Over a close link an edit can be passed on. Whether an object uses its MOERA depends on its other names, and so does
   * who is paired with a cloud object, unless an anchor settles that.
   */
  #passesOn(link: Link): boolean {
    const { key, members } = link;
    if (typeof key === "string") return key.endsWith(`@${this.copy.checked.model.tenant.initialDomain}`);
    const isAnchored = (position: number) => {
      const { match } = this.copy.at(position).prediction;
      return match?.type === "linked" && match.by === "anchor" && match.target === key;
    };
    if (!this.#isClose.has(link)) this.#isClose.set(link, ![...members].some(isAnchored));
    return this.#isClose.get(link) === true;
  }

  /** The first of each role, so that whoever has the name, and whoever would get it next, is among them. */
  *#standIns(link: Link, batch: Batch): Generator<number> {
    for (const list of this.#rolesIn(link)) {
      let untouched = 0;
      for (const position of list) {
        if (!link.members.has(position)) continue;
        yield position;
        if (!batch.has(position) && !this.copy.isEdited(position) && ++untouched === STAND_INS) break;
      }
    }
  }

  #rolesIn(link: Link): number[][] {
    const known = this.#roles.get(link);
    if (known?.entered === link.entered) return known.lists;
    const roleOf = (position: number) => roleIn(link.key, this.copy.at(position));
    const lists = [...groupBy(Int32Array.from(link.members).sort(), roleOf).values()];
    this.#roles.set(link, { entered: link.entered, lists });
    return lists;
  }
}

/** Equal for two members of a crowd where either can stand for the other. */
function roleIn(key: Link["key"], { prediction, findings }: CheckedObject): string {
  const { upn, moera, holdsMoera, kept, match, object } = prediction;
  if (typeof key !== "string") return match?.target === key ? `${match.type} ${match.by} ${match.blockedBy}` : "";
  let role = `${object.kind} ${sameName(upn, key)} ${sameName(moera, key)} ${holdsMoera} ${hasAddress(kept, key)}`;
  for (const { rule, attribute, ownSeverity, cause } of findings) {
    if (cause.type === "conflict" && cause.name === key)
      role += ` ${rule.id} ${attribute} ${ownSeverity} ${cause.keeping?.yielding.get(prediction)}`;
  }
  return role;
}
