const KEYS = ["q", "who", "cause", "rule", "domain", "severity", "status", "ou", "sub", "enabled"] as const;

/** What the list shows, as it stands in the URL's fragment. `sub` is "no" where an OU is meant without those below it. */
export type Filter = Partial<Record<(typeof KEYS)[number], string>>;

export function toFragment(filter: Filter): string {
  const parameters = new URLSearchParams();
  for (const key of KEYS) if (filter[key]) parameters.set(key, filter[key]);
  return `#${parameters.toString().replaceAll("%2F", "/")}`;
}

export function fromFragment(fragment: string): Filter {
  const parameters = new URLSearchParams(fragment.slice(1));
  return Object.fromEntries(KEYS.flatMap((key) => (parameters.get(key) ? [[key, parameters.get(key)]] : [])));
}
