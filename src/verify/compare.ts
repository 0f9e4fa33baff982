import { groupBy } from "../common/collections.js";
import type { Assumption } from "../result/assumptions.js";
import type { Cloud } from "../result/cloud.js";
import type { Pairing } from "../result/cloud-object.js";
import { isLinked, pairedBy } from "../result/match.js";
import type { Model } from "../result/model.js";
import type { Comparison, Difference, Field, Tally } from "../result/verification.js";
import { FIELDS, OUTCOMES } from "../result/verification.js";
import { judgeAddresses, judgeMail, judgeMoera } from "./addresses.js";
import { judgeAssumptions } from "./assumptions.js";
import { judgeNickname, judgeUpn } from "./names.js";
import { recordedQuarantines, unrecordedQuarantines, withReleases } from "./quarantine.js";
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
  const paired = pairedBy(linked);
  const quarantined = recordedQuarantines(pairings, paired, model);
  for (const subject of subjectsOf(
    linked,
    groupBy(quarantined, ({ target }) => target),
    model,
  )) {
    const { blind, target } = subject;
    const judgements: Partial<Record<Field, Judgement>> = {};
    for (const field of FIELDS) {
      const judgement = JUDGES[field](subject);
      if (!judgement) continue;
      const outcome = outcomeOf(judgement.reasons);
      judgements[field] = judgement;
      fields[field][outcome]++;
      if (outcome !== "agrees") differences.push({ prediction: blind, target, field, outcome, ...judgement });
    }
    for (const [id, outcome] of judgeAssumptions(subject, judgements)) {
      const tally = assumptions.get(id) ?? noOutcomes();
      tally[outcome]++;
      assumptions.set(id, tally);
    }
    for (const quarantine of unrecordedQuarantines(subject)) quarantined.push(quarantine);
  }
  return {
    compared: linked.length,
    linkedByName: linked.filter(({ match }) => match?.by !== "anchor").length,
    notLinked: pairings.length - linked.length,
    fields,
    assumptions: new Map([...assumptions].sort(([a], [b]) => (a < b ? -1 : 1))),
    differences: differences.sort((a, b) => OUTCOMES.indexOf(b.outcome) - OUTCOMES.indexOf(a.outcome)),
    quarantined: withReleases(quarantined, paired, model),
  };
}
