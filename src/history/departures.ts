import type { DirectoryObject } from "../directory/object.js";
import { immutableId, showsAddresses } from "../directory/object.js";
import type { Cloud } from "../result/cloud.js";
import { holderOfAddress, holderOfUpn } from "../result/cloud.js";
import type { CloudObject } from "../result/cloud-object.js";
import type { Deletion } from "../result/deletion.js";
import type { Outsider } from "../result/skipped.js";
import type { TenantObject } from "../result/tenant-object.js";
import type { Gone, LastRun } from "./last-run.js";

/** The remembered objects that the cloud is taken to hold, and that nothing in scope stands behind now. */
export function abandoned({ gone }: LastRun, objects: readonly DirectoryObject[]): Gone[] {
  // A migrated copy with the old anchor takes the cloud object on.
  const anchors = new Set(gone.length > 0 ? objects.map(immutableId) : []);
  anchors.delete(null);
  return gone.filter(({ earlier: { cloudObject } }) => isReal(cloudObject) && !anchors.has(cloudObject.immutableId));
}

/** A refused object got no values, and a contact that merged with a user was no object of its own. */
function isReal({ kind, nickname, upn, mail, assumptions }: CloudObject): boolean {
  return (nickname ?? upn ?? mail) !== null && !(kind === "contact" && assumptions.includes("contact-merged"));
}

/** The deletions that the state shows, beyond those that the tenant export has shown. */
export function rememberedDeletions(
  lastRun: LastRun,
  { objects, outsiders }: { objects: readonly DirectoryObject[]; outsiders: readonly Outsider[] },
  cloud: Cloud | null,
  shown: readonly Deletion[],
): Deletion[] {
  const exported = new Set([...objects, ...outsiders.map(({ object }) => object)].map(({ kind }) => kind));
  const synchronised = new Set(cloud?.objects.filter(({ synced }) => synced).map(({ kind }) => kind));
  const listed = new Set(shown.map(({ object }) => object));
  return abandoned(lastRun, objects).flatMap(({ earlier, outsider, dn }): Deletion | [] => {
    const target = earlier.cloudObject;
    const shared = { target, cloudId: null, fate: "pending", assumed: false } as const;
    if (!outsider) {
      const isNews = exported.has(target.kind) && !synchronised.has(target.kind);
      return isNews ? { ...shared, object: null, dn, reason: "not-in-export", severity: "info" } : [];
    }
    const { object, code } = outsider;
    const found = { ...shared, object, dn: object.dn, assumed: !object.objectGUID || !earlier.objectGUID };
    if (code === null)
      return showsAddresses(object)
        ? { ...found, reason: "not-mail-enabled", fate: "addresses", severity: "warning" }
        : [];
    const twin = cloud && twinOf(target, cloud);
    const tenantHasSpoken = twin && !twin.deleted && (twin.synced || twin.known.has("synced"));
    if (listed.has(object) || tenantHasSpoken) return [];
    const isDone = twin ? twin.deleted : synchronised.has(target.kind);
    return { ...found, reason: code, fate: isDone ? "done" : "pending", severity: "error" };
  });
}

function twinOf({ kind, immutableId: anchor, upn, mail }: CloudObject, cloud: Cloud): TenantObject | undefined {
  const anchored = anchor === null ? undefined : cloud.anchors.get(anchor);
  const namesakes = [holderOfUpn(cloud, upn), holderOfAddress(cloud, mail)].filter(
    (other) => anchor === null || other?.immutableId === null,
  );
  return [anchored, ...namesakes].find((other) => other?.kind === kind);
}
