import { isDnsName } from "../address.js";
import type { DnKey } from "../dn.js";
import { containerPath, dnKey, isWithin, looksLikeDn, parentDn, splitDn } from "../dn.js";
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

  constructor(private readonly objects: readonly DirectoryObject[]) {}

  /** None where no object is in it. A path does not say whether a part is an OU or a CN, so it is looked up. */
  find(typed: string): DnKey[] {
    if (looksLikeDn(typed)) {
      const key = dnKey(typed);
      return this.objects.some(({ dn }) => dn !== null && isWithin(dnKey(dn), key)) ? [key] : [];
    }
    const wanted = typed.replace(/\/$/, "").replaceAll("\\/", "/").toLowerCase();
    return [...this.paths].flatMap(([key, path]) => (path.toLowerCase() === wanted ? [key] : []));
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
