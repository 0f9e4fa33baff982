/** One empty list for everybody: most objects have no discards, assumptions or losses. */
export const NONE: readonly never[] = Object.freeze([]);

export function append<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

export function groupBy<Key, Item>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return groups;
}

/** Lowest first, and otherwise in the order that they have. It asks each item once, and is for a few small ranks. */
export function byRank<Item>(items: Iterable<Item>, rankOf: (item: Item) => number): Item[] {
  const ranks = [...groupBy(items, rankOf)].sort(([a], [b]) => a - b);
  return ([] as Item[]).concat(...ranks.map(([, ranked]) => ranked));
}

export function tally<Key>(counts: Map<Key, number>, key: Key): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}

export function* mapLazily<Item, Result>(items: Iterable<Item>, convert: (item: Item) => Result): Generator<Result> {
  for (const item of items) yield convert(item);
}

/** A value while the stage that makes it is still at work on it. */
export type Mutable<Value> = { -readonly [Key in keyof Value]: Value[Key] };

const MOST_SHARED = 50_000;

/** Gives one copy of each text that is met again and again. */
export function textSharer(): (text: string) => string {
  const texts = new Map<string, string>();
  return (text) => {
    const known = texts.get(text);
    if (known === undefined && texts.size < MOST_SHARED) texts.set(text, text);
    return known ?? text;
  };
}
