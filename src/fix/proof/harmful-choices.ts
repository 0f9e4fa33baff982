import { groupBy } from "../../common/collections.js";
import type { Tenant } from "../../directory/tenant.js";
import type { Verdict } from "./circle-audit.js";
import { auditEach, MOST_ROUNDS } from "./circle-proof.js";
import type { Draft } from "./draft.js";
import { excusingRematch, excusingRename, isRematched } from "./rematch.js";
import { isWorseOff } from "./safety.js";
import type { WorkingCopy } from "./working-copy.js";

/**
 * Audits each draft by itself, and keeps none. Gives those that leave somebody worse off. Each costs an audit of its
 * circle, so in a large one they go untried.
 */
export function findHarmful(copy: WorkingCopy, drafts: readonly Draft[]): Set<Draft> {
  for (const { position, move } of drafts) copy.names.prepare(position, move);
  const draftsOf = groupBy(drafts, ({ position }) => position);
  const harmful = new Set<Draft>();
  let circles = copy.names.links.circlesOf(draftsOf.keys()).circles.map((members) => {
    const own = members.flatMap((position) => draftsOf.get(position) ?? []);
    return { members, waiting: own };
  });
  for (let round = 0; round < MOST_ROUNDS && circles.length > 0; round++) {
    const tried = circles.flatMap(({ waiting }) => waiting.splice(-1));
    const batch = new Map(tried.map((draft) => [draft.position, draft]));
    for (const [, verdicts] of auditEach(copy, circles, batch)) {
      const draft = verdicts.find((verdict) => verdict.draft)?.draft;
      if (draft && harms(draft, verdicts, copy.checked.model.tenant)) harmful.add(draft);
    }
    circles = circles.filter(({ waiting }) => waiting.length > 0);
  }
  return harmful;
}

function harms({ rematched }: Draft, verdicts: readonly Verdict[], tenant: Tenant): boolean {
  const excuse =
    rematched &&
    excusingRematch(
      verdicts.flatMap(({ before }) => before.findings),
      tenant,
    );
  return verdicts.some(({ before, after, draft }) =>
    excuse
      ? isWorseOff(before, excuse(after, draft !== undefined))
      : isRematched(before, after) || isWorseOff(before, draft ? excusingRename(after, tenant) : after),
  );
}
