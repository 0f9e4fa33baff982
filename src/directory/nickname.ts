const SYMBOL = /[^A-Za-z0-9._-]/gu;

/** A name as the cloud spells it in a nickname. */
export function toCloudNickname(name: string): string {
  return name.replace(SYMBOL, "_");
}

/** Where the first character stands that the cloud replaces, or -1. Those in `except` are passed over. */
export function findSymbol(name: string, except: string): number {
  if (name.search(SYMBOL) < 0) return -1;
  return [...name.matchAll(SYMBOL)].find(([symbol]) => !except.includes(symbol))?.index ?? -1;
}
