import type { CheckedDirectory } from "../check/checked-directory.js";
import { everyObject } from "../check/checked-directory.js";
import { append, NONE } from "../common/collections.js";
import { sameName } from "../common/text.js";
import { membersOf } from "../directory/identity.js";
import type { DirectoryObject } from "../directory/object.js";
import type { Fixable } from "../directory/operation.js";
import { valuesOf } from "../directory/operation.js";
import { isLeaver } from "../directory/standing.js";
import type { Tenant } from "../directory/tenant.js";
import { nameOfValue } from "../predict/names.js";
import type { FixPlan, Holding, ObjectFix, Preconditions } from "../result/fix-plan.js";
import { CROWD, fixDependencies } from "./dependencies.js";
import { isExact } from "./proof/objections.js";

/** The best holder of a name has it in the first of these. */
const NAMING: Fixable[] = ["proxyAddresses", "mail", "userPrincipalName"];

function holdingsOf(object: DirectoryObject, tenant: Tenant): Holding[] {
  return NAMING.flatMap((attribute) =>
    valuesOf(object, attribute).flatMap((value) => {
      const name = nameOfValue(attribute, value, tenant)?.toLowerCase();
      return name ? { object, attribute, value, name } : NONE;
    }),
  );
}

/** What the proof has taken for granted about other objects, and the directory may have changed since the export. */
export function preconditionsOf(
  { fixes, predictions }: FixPlan,
  checked: CheckedDirectory,
): Map<ObjectFix, Preconditions> {
  const { tenant } = checked.model;
  const moves = fixes.map((fix) => ({ fix, ...namesMoved(fix, tenant) }));
  const fixOf = new Map(fixes.map((fix) => [fix.before, fix]));
  const moved = new Set(moves.flatMap(({ taken, lost }) => [...taken, ...lost].map(({ name }) => name)));
  const { owners, heirs } = findHolders(moved, checked, fixOf);
  const needs = fixDependencies(fixOf, checked, predictions);
  const ownersOf = (name: string) => owners.get(name) ?? [];
  const crowded = new Set(
    [...moved].filter((name) => new Set(ownersOf(name).map(({ object }) => object)).size > CROWD),
  );
  const toCheck = (holdings: Holding[]) =>
    [...new Set(holdings.map(({ name }) => name))].filter((name) => !crowded.has(name));
  return new Map(
    moves.map(({ fix, taken, lost, kept }) => {
      const needed = new Set(needs.get(fix));
      const keepers = new Map<string, Holding>();
      for (const { name, attribute } of lost) {
        const heir = heirs.get(name);
        const endsDelivery = attribute === "proxyAddresses" || (attribute === "mail" && !kept.has(name));
        if (!endsDelivery || !heir || heir.object === fix.before) continue;
        const heirsFix = fixOf.get(heir.object);
        const hasItAlready = valuesOf(heir.object, heir.attribute).some((value) => sameName(value, heir.value));
        if (hasItAlready && isExact(heir.object)) keepers.set(name, heir);
        // Without the one who takes an address over, mail to it would bounce.
        else if (!hasItAlready && heirsFix) needed.add(heirsFix);
      }
      const [takes, frees] = [toCheck(taken), toCheck(lost.filter(({ name }) => !kept.has(name)))];
      const sharers = [...takes, ...frees].flatMap(ownersOf).filter(({ object }) => object !== fix.before);
      return [fix, { needs: [...needed], takes, frees, sharers, keepers: [...keepers.values()] }];
    }),
  );
}

function namesMoved({ before, after }: ObjectFix, tenant: Tenant) {
  const [old, fresh] = [holdingsOf(before, tenant), holdingsOf(after, tenant)];
  const without = (holdings: Holding[], others: Holding[], field: "name" | "value") => {
    const key = (holding: Holding) => `${holding.attribute} ${holding[field].toLowerCase()}`;
    const keys = new Set(others.map(key));
    return holdings.filter((holding) => !keys.has(key(holding)));
  };
  // A value that gains its prefix, or loses a stray space, only now takes up its name.
  return {
    taken: without(fresh, old, "value"),
    lost: without(old, fresh, "name"),
    kept: new Set(fresh.map(({ name }) => name)),
  };
}

/** For each name: where objects have it before or after the fixes, and the best of those that have it after. */
function findHolders(
  names: ReadonlySet<string>,
  checked: CheckedDirectory,
  fixOf: ReadonlyMap<DirectoryObject, ObjectFix>,
) {
  const { tenant } = checked.model;
  const owners = new Map<string, Holding[]>();
  const heirs = new Map<string, Holding>();
  const rank = ({ object, attribute }: Holding) => NAMING.indexOf(attribute) * 2 + Number(isLeaver(object));
  const objects = new Set(names.size > 0 ? [...everyObject(checked)].flatMap(membersOf) : NONE);
  for (const object of objects) {
    const [old, after] = [holdingsOf(object, tenant), fixOf.get(object)?.after];
    const fresh = after ? holdingsOf(after, tenant) : old;
    const ever = new Map(
      [...old, ...fresh].filter(({ name }) => names.has(name)).map((one) => [`${one.attribute} ${one.name}`, one]),
    );
    for (const holding of ever.values()) append(owners, holding.name, { ...holding, object });
    for (const holding of fresh.filter(({ name }) => names.has(name))) {
      const best = heirs.get(holding.name);
      if (!best || rank(holding) < rank(best)) heirs.set(holding.name, { ...holding, object });
    }
  }
  return { owners, heirs };
}
