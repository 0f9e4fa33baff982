import { count, formatNumber } from "../../common/text.js";
import type { Result } from "../../result/result.js";
import { deletionAlarm } from "./deletions.js";
import type { Overview } from "./overview.js";
import { standingOf } from "./standing.js";
import { severityCounts } from "./wording.js";

/** The verdict in a sentence, and what follows it in smaller type. One cause can raise thousands of findings, so causes lead. */
export function headline(overview: Overview, result: Result): { text: string; rest: string } {
  const { severities, kinds, unjudged } = overview;
  const rest = `Findings: ${severityCounts(severities)}.`;
  const status = isLive(overview, result) ? "Needs attention" : "Not ready to synchronise";
  const alarm = deletionAlarm(result, status);
  if (alarm) return { text: `${alarm}.`, rest };
  if (kinds.user + kinds.group + kinds.contact === 0)
    return { text: "Nothing is in scope, so nothing was checked.", rest: "" };
  const toFix = describeWork(overview, result);
  if (severities.error > 0) return { text: `${status}: ${toFix}.`, rest };
  if (unjudged.either > 0) return { text: "The export holds too little for a verdict.", rest };
  if (severities.warning === 0) return { text: allClear(overview, result), rest: "" };
  const isUrgent = losesAddresses(result) || result.model.laterSync !== null;
  return { text: `${isUrgent ? status : "Nearly ready"}: ${toFix}.`, rest };
}

function describeWork({ actions }: Overview, { findings }: Result): string {
  const open = actions.filter(({ severity }) => severity !== "info");
  const tidy = open.filter(({ isHarmless }) => isHarmless).length;
  const isLeavers = findings.every(
    ({ severity, prediction }) => severity === "info" || standingOf(prediction) === "leaver",
  );
  const whose = isLeavers && open.every(({ parties }) => parties.length > 0) ? ", all on disabled accounts" : "";
  if (tidy === open.length) return `${count(tidy, "thing")} to tidy${whose}`;
  return `${count(open.length - tidy, "thing")} to fix${tidy > 0 ? ` and ${formatNumber(tidy)} to tidy` : ""}${whose}`;
}

function isLive({ accounts }: Overview, { model }: Result): boolean {
  return model.laterSync !== null || (accounts !== null && accounts.linked > accounts.takenOver + accounts.created);
}

function losesAddresses({ findings }: Result): boolean {
  return findings.some(({ rule }) => rule.id === "cloud-address-lost");
}

function allClear({ severities: { info }, effects }: Overview, result: Result): string {
  const { warnings, accepted, deletions, findingsOf } = result;
  const aside = accepted.length > 0 ? ", accepted ones aside" : "";
  const clean =
    info > 0 ? `No errors or warnings${aside}; ${formatNumber(info)} for information.` : `No findings${aside}.`;
  if (deletions.length > 0) return `${clean} But some synchronised objects are not in the export.`;
  if (losesAddresses(result)) return `${clean} But the cloud holds addresses that the sync may remove.`;
  if (accepted.some(({ cause }) => cause.type === "upn-change" || cause.type === "remembered-address"))
    return `${clean} But an accepted one is a sign-in name or an address that the cloud is about to lose.`;
  const { renamed, resent, lost } = effects;
  const isMuted = [...findingsOf.values()].some((own) => own.some(({ muted }) => muted !== null));
  if (isMuted && renamed.person + resent.person + lost.live + lost.shared > 0)
    return `${clean} But names or addresses will change, as the config allows.`;
  return warnings.length > 0 ? `${clean} But read the input warnings.` : `${clean} The directory is clean.`;
}
