import type { DnKey } from "./dn.js";

/** Every key that this one is within, itself first. To look these up takes the place of a scan with isWithin. */
export function enclosingKeys(key: DnKey): DnKey[] {
  const keys = [key];
  // A key has no escaped commas.
  for (let comma = key.indexOf(","); comma >= 0; comma = key.indexOf(",", comma + 1))
    keys.push(key.slice(comma + 1) as DnKey);
  return keys;
}
