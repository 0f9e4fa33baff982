import { createHash } from "node:crypto";

interface Named {
  rule: { id: string };
  about: string;
}

/** Tells a finding from the others on the same object. */
export function findingName({ rule, about }: Named): string {
  return about ? `${rule.id} ${about}` : rule.id;
}

function digest(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}

/** `objectId` is the id under which the object was first seen, so that the key outlives a rename. */
export function findingKey(finding: Named, objectId: string): string {
  return `${finding.rule.id}:${digest(`${objectId}\n${findingName(finding)}`)}`;
}

export function conflictKey(ruleId: string, name: string): string {
  return `${ruleId}:${digest(name)}`;
}
