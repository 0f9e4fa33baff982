import { append } from "../../common/collections.js";
import { isDnsName } from "../address.js";
import type { DnKey } from "../dn.js";
import { containerPath, dnKey, looksLikeDn, parentDn, splitDn } from "../dn.js";
import { enclosingKeys } from "../enclosing.js";
import type { DirectoryObject } from "../object.js";

/** A DN, or a path as our reports and Active Directory's consoles spell one: corp.test/Staff. */
export function looksLikeOu(text: string): boolean {
  return looksLikeDn(text) || /^[\w.-]+\//.test(text) || isDnsName(text);
}

/** PowerShell takes an unquoted DN for a list, and passes it on with spaces for its commas. */
export function restoreCommas(text: string): string {
  return looksLikeDn(text) && splitDn(text).length === 1 ? text.replace(/ +(?=(?:OU|DC|CN)=)/gi, ",") : text;
}

/** The OUs and other containers that hold any of the objects. */
export class Containers {
  #paths: Map<DnKey, string> | undefined;
  #byPath: Map<string, DnKey[]> | undefined;
  /** The containers of the objects before `#searched`, so that many OUs take one search between them. */
  readonly #met = new Set<DnKey>();
  #searched = 0;

  constructor(private readonly objects: readonly DirectoryObject[]) {}

  /** None where no object is in it. A path does not say whether a part is an OU or a CN, so it is looked up. */
  find(typed: string): DnKey[] {
    if (looksLikeDn(typed)) return this.#holdsAny(dnKey(typed)) ? [dnKey(typed)] : [];
    if (!this.#byPath) {
      this.#byPath = new Map();
      for (const [key, path] of this.paths) append(this.#byPath, path.toLowerCase(), key);
    }
    return this.#byPath.get(typed.replace(/\/$/, "").replaceAll("\\/", "/").toLowerCase()) ?? [];
  }

  #holdsAny(key: DnKey): boolean {
    while (!this.#met.has(key) && this.#searched < this.objects.length) {
      const dn = this.objects[this.#searched++]?.dn;
      if (dn) for (const container of enclosingKeys(dnKey(dn)).slice(1)) this.#met.add(container);
    }
    return this.#met.has(key) || this.objects.some(({ dn }) => dn !== null && dnKey(dn) === key);
  }

  get paths(): ReadonlyMap<DnKey, string> {
    if (this.#paths) return this.#paths;
    const paths = new Map<DnKey, string>();
    for (const { dn } of this.objects) {
      for (let parent = parentDn(dn ?? ""); parent !== "" && !paths.has(dnKey(parent)); parent = parentDn(parent)) {
        paths.set(dnKey(parent), containerPath(parent));
      }
    }
    this.#paths = paths;
    return paths;
  }
}
