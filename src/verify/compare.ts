import type { Assumption } from "../result/assumptions.js";
import type { Cloud } from "../result/cloud.js";
import { holdersOfName } from "../result/cloud.js";
import type { Pairing } from "../result/cloud-object.js";
import { isLinked } from "../result/match.js";
import type { Model } from "../result/model.js";
import type { TenantObject } from "../result/tenant-object.js";
import type { Comparison, Difference, Field, Outcome, Quarantine, Tally } from "../result/verification.js";
import { FIELDS, OUTCOMES } from "../result/verification.js";
import { judgeAddresses, judgeMail, judgeMoera } from "./addresses.js";
import { BEARS_ON } from "./bearings.js";
import { judgeNickname, judgeUpn } from "./names.js";
import type { Judgement, Subject } from "./subject.js";
import { outcomeOf } from "./subject.js";
import { subjectsOf } from "./subjects.js";

/** Each gives null where its field is not counted. */
const JUDGES: Record<Field, (subject: Subject) => Judgement | null> = {
  userPrincipalName: judgeUpn,
  mailNickname: judgeNickname,
  moera: judgeMoera,
  mail: judgeMail,
  proxyAddresses: judgeAddresses,
};

const noOutcomes = (): Tally => ({ agrees: 0, explained: 0, differs: 0 });

/** Holds the predictions for the linked objects against their cloud objects. */
export function compareWithTenant(pairings: readonly Pairing[], model: Model & { cloud: Cloud }): Comparison {
  const linked = pairings.filter(isLinked);
  const fields = {
    userPrincipalName: noOutcomes(),
    mailNickname: noOutcomes(),
    moera: noOutcomes(),
    mail: noOutcomes(),
    proxyAddresses: noOutcomes(),
  };
  const assumptions = new Map<Assumption, Tally>();
  const differences: Difference[] = [];
  const withErrors = new Map<TenantObject, Subject>();
  for (const subject of subjectsOf(linked, model)) {
    const { blind, target } = subject;
    const outcomes: Partial<Record<Field, Outcome>> = {};
    for (const field of FIELDS) {
      const judgement = JUDGES[field](subject);
      if (!judgement) continue;
      const outcome = judgement.reasons.length === 0 ? "agrees" : outcomeOf(judgement.reasons);
      outcomes[field] = outcome;
      fields[field][outcome]++;
      if (outcome !== "agrees") differences.push({ prediction: blind, target, field, outcome, ...judgement });
    }
    for (const id of assumptionsOf(subject)) {
      const worst = OUTCOMES.findLast((outcome) => BEARS_ON[id].some((field) => outcomes[field] === outcome));
      if (!worst) continue;
      const tally = assumptions.get(id) ?? noOutcomes();
      tally[worst]++;
      assumptions.set(id, tally);
    }
    if (target.quarantined.length > 0) withErrors.set(target, subject);
  }
  return {
    compared: linked.length,
    linkedByName: linked.filter(({ match }) => match?.by !== "anchor").length,
    notLinked: pairings.length - linked.length,
    fields,
    assumptions: new Map([...assumptions].sort(([a], [b]) => (a < b ? -1 : 1))),
    differences: differences.sort((a, b) => OUTCOMES.indexOf(b.outcome) - OUTCOMES.indexOf(a.outcome)),
    quarantined: listQuarantined(model.cloud, withErrors),
  };
}

function assumptionsOf({ blind, informed }: Subject): readonly Assumption[] {
  return informed.recipientType === "mailbox-plan"
    ? [...blind.assumptions, "mailbox-plan-licenses"]
    : blind.assumptions;
}

/** Those of objects that are not linked too: they are the admin's to mend all the same. */
function listQuarantined(cloud: Cloud, subjects: ReadonlyMap<TenantObject, Subject>): Quarantine[] {
  return cloud.objects.flatMap((target) =>
    (target.deleted ? [] : target.quarantined).map((error) => {
      const subject = subjects.get(target);
      const party =
        subject?.rivalFor(error.value) ?? holdersOfName(cloud, error.value).find((other) => other !== target);
      return { ...error, target, object: subject?.blind.object ?? null, party: party ?? null };
    }),
  );
}
