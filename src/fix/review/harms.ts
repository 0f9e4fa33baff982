import type { CheckedDirectory } from "../../check/checked-directory.js";
import { cloudWho } from "../../check/shared/cloud-wording.js";
import { groupBy, NONE } from "../../common/collections.js";
import { quote, sameName } from "../../common/text.js";
import { domainOf, hasAddress, isPrimary, isWellFormed } from "../../directory/address.js";
import { isDeliverable } from "../../directory/deliverable.js";
import { forwardsTo, named } from "../../directory/object.js";
import { isUnverified } from "../../directory/tenant.js";
import { cloudPartyOf, conflictOf } from "../../result/cause.js";
import type { Finding } from "../../result/finding.js";
import type { FixWishes } from "../../result/fix-plan.js";
import { REMOVE_ALIASES, upnHandovers } from "../../result/fix-plan.js";
import { pairedBy, pairedObject } from "../../result/match.js";
import type { Prediction } from "../../result/prediction.js";
import type { RowFault } from "../../result/reviewed-plan.js";
import { bounceWarning } from "../bounce.js";
import { NameRegister, nameTakenBy } from "../proof/name-register.js";
import { excusingRematch, excusingRename, isRematched } from "../proof/rematch.js";
import type { CheckedObject } from "../proof/safety.js";
import { newFindings, startsSendingAsMoera } from "../proof/safety.js";
import type { SecondAudit } from "../second-audit.js";
import type { BoundRow } from "./bind-rows.js";
import { addressGivenUp, stillReceived } from "./delivery.js";
import { unannouncedRematches } from "./rematches.js";
import { faultIn } from "./row-fault.js";

/** Naming a holder takes a search of the whole directory. */
const MOST_HOLDERS_NAMED = 20;

/** The rows that would harm somebody, judged by the whole directory with all of them applied. */
export function findHarms(
  rows: readonly BoundRow[],
  checked: CheckedDirectory,
  audit: SecondAudit,
  wishes: FixWishes,
): RowFault[] {
  const rowsOf = groupBy(rows, ({ object }) => object.id);
  const faults = [
    ...unannouncedRematches(rowsOf, checked, audit),
    ...nameFaults(rowsOf, checked, audit, wishes),
    ...swaps(rowsOf, audit),
  ];
  // A taken name raises findings too, and those would blame its holder's rows as well.
  return faults.length > 0 ? faults : [...worseOff(rowsOf, checked, audit)];
}

type RowsOf = ReadonlyMap<string, readonly BoundRow[]>;

function* nameFaults(
  rowsOf: RowsOf,
  checked: CheckedDirectory,
  audit: SecondAudit,
  wishes: FixWishes,
): Generator<RowFault> {
  const { tenant } = checked.model;
  const names = new NameRegister(audit, checked.outsiders, checked.model);
  const received = stillReceived([...rowsOf.values()].flat(), audit, checked);
  let searches = 0;
  const holderOf = (name: string, asker: Prediction) => {
    if (searches++ >= MOST_HOLDERS_NAMED) return "another object";
    const holder = audit.predictions.find((other) => other !== asker && names.namesOf(other).has(name.toLowerCase()));
    if (holder) return named(holder.object);
    const cloudHolder = names.cloudHoldersOf(name).find((other) => other !== pairedObject(asker));
    return cloudHolder ? cloudWho(cloudHolder) : "an object that does not synchronise";
  };
  for (const prediction of audit.predictions) {
    const rows = rowsOf.get(prediction.object.id);
    if (!rows) continue;
    for (const row of rows) {
      const taken = nameTakenBy(row, tenant);
      const address = addressGivenUp(row);
      const { proxyAddresses, mail } = prediction.object;
      const isKept = hasAddress(proxyAddresses, address) || (row.attribute === "mail" && sameName(mail, address));
      const mayBounce = row.attribute !== "proxyAddresses" || row.writtenWhy.includes(bounceWarning(address));
      const isElsewhere = mayBounce ? !names.isFree(address, prediction) : received.has(address.toLowerCase());
      const isGone = isWellFormed(address) && !isKept && !isElsewhere;
      // For a row that --remove-aliases made, the option need not be given again.
      const isDead =
        isUnverified(domainOf(address), tenant) &&
        !sameName(mail, address) &&
        (wishes.deadDomains.has(domainOf(address)) || (!row.isEdited && row.rules.includes(REMOVE_ALIASES)));
      if (taken !== null && !names.isFree(taken, prediction)) {
        yield faultIn(row, `${quote(taken)} would also be a name of ${holderOf(taken, prediction)}`);
      } else if (row.attribute === "proxyAddresses" && !isKept && forwardsTo(prediction.object, address)) {
        yield faultIn(row, "it is the object's own targetAddress, which its mailbox needs to receive mail");
      } else if (isGone && names.isTarget(address)) {
        yield faultIn(row, `${quote(address)} is a targetAddress, and no object would receive at it any more`);
      } else if (isGone && isDeliverable(address, tenant) && !isDead) {
        yield faultIn(row, `no object would receive at ${quote(address)} any more, so mail to it would bounce`);
      }
    }
  }
}

/** A directory takes one record at a time, and refuses a UPN that is still another's. */
function* swaps(rowsOf: RowsOf, { fixes }: SecondAudit): Generator<RowFault> {
  const places = new Map(fixes.map((fix, place) => [fix, place]));
  for (const [giver, taker] of upnHandovers(fixes)) {
    if ((places.get(giver) ?? 0) < (places.get(taker) ?? 0)) continue;
    const row = rowsOf.get(taker.before.id)?.find(({ attribute }) => attribute === "userPrincipalName");
    if (row)
      yield faultIn(
        row,
        `${named(giver.before)} cannot give it up first. A swap takes two rounds, by way of a free name`,
      );
  }
}

function* worseOff(rowsOf: RowsOf, checked: CheckedDirectory, audit: SecondAudit): Generator<RowFault> {
  const findingsOf = groupBy(audit.findings, ({ prediction }) => prediction);
  const partiesOf = (findings: readonly Finding[]) => findings.flatMap((one) => conflictOf(one)?.parties ?? []);
  const rowsOfAny = (parties: readonly Prediction[]) => {
    const rows = parties.flatMap(({ object }) => rowsOf.get(object.id) ?? NONE);
    return rows.length > 0 ? rows : undefined;
  };
  const blamed = new Set<unknown>();
  const excuse = excusingRematch(checked.findings, checked.model.tenant);
  // A cloud object that loses its partner starts to hold its names against others.
  const [wasPaired, isPaired] = [pairedBy(checked.predictions), pairedBy(audit.predictions)];
  const hasMoved = ({ findings }: CheckedObject) =>
    findings.map(cloudPartyOf).some((party) => party && wasPaired.has(party) && !isPaired.has(party));
  for (const [position, prediction] of audit.predictions.entries()) {
    const earlier = checked.predictions[position] ?? prediction;
    const before = { prediction: earlier, findings: checked.findingsOf.get(earlier) ?? NONE };
    const audited = { prediction, findings: findingsOf.get(prediction) ?? NONE };
    const edited = prediction.object !== earlier.object;
    const told = edited ? excusingRename(audited, checked.model.tenant) : audited;
    const after = isRematched(before, audited) || hasMoved(audited) ? excuse(audited, edited) : told;
    const [finding] = newFindings(before, after);
    if (!finding && !startsSendingAsMoera(before, after)) continue;
    // A conflict's parties all have a finding, and its rows need blaming once.
    if (finding && blamed.has(finding.cause)) continue;
    blamed.add(finding?.cause);
    const harm = finding
      ? `${named(prediction.object)} would get a new ${finding.ownSeverity}, ${finding.rule.id}: ${finding.message.replace(/\.$/, "")}`
      : `${named(prediction.object)} would send mail from an onmicrosoft.com address`;
    const rows =
      rowsOfAny([prediction, ...partiesOf(finding ? [finding] : [])]) ??
      rowsOfAny(partiesOf([...before.findings, ...after.findings])) ??
      [...rowsOf.values()].flat();
    const typed = rows.filter(({ isEdited }) => isEdited);
    const likely = [
      ...[typed, rows].map((list) => list.filter((row) => touches(row, finding))),
      rows.filter(({ attribute }) => attribute === finding?.attribute),
    ].find(({ length }) => length > 0);
    for (const row of likely ?? rows) {
      // Only a row's first fault is shown.
      if (blamed.has(row)) continue;
      blamed.add(row);
      yield faultIn(row, `${harm}. If the row is part of a change, all the rows of that must be yes`);
    }
  }
}

function touches({ attribute, from, to }: BoundRow, finding: Finding | undefined): boolean {
  if (attribute !== "proxyAddresses") return attribute === finding?.attribute;
  const isAboutPrimary = !finding || finding.rule.id.includes("primary");
  return [from, to].some(
    (value) => value !== null && (sameName(value, finding?.value ?? null) || (isAboutPrimary && isPrimary(value))),
  );
}
