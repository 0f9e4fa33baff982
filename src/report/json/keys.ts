import { createHash } from "node:crypto";
import type { NamedFinding } from "../../result/finding.js";
import { findingName } from "../../result/finding.js";

function digest(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}

/** `objectId` is the id under which the object was first seen, so that the key outlives a rename. */
export function findingKey(finding: NamedFinding, objectId: string): string {
  return `${finding.rule.id}:${digest(`${objectId}\n${findingName(finding)}`)}`;
}

export function conflictKey(ruleId: string, name: string): string {
  return `${ruleId}:${digest(name)}`;
}
