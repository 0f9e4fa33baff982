import { mapLazily } from "../../common/collections.js";
import { nameOf } from "../../directory/object.js";
import { ADDRESS_SEPARATOR } from "../../result/history.js";
import { cloudLabel } from "../../result/tenant-object.js";
import type { Difference, Party, Quarantine, Verification } from "../../result/verification.js";
import { jsonLines } from "../json/json-lines.js";
import type { VerifyDifference, VerifyQuarantine, VerifyReport } from "../json/verify-report.js";
import { codesOf, describeQuarantine, describeWhy } from "./wording.js";

function head(verification: Verification): Omit<VerifyReport, "differences" | "quarantined"> {
  const { version, date, compared, linkedByName, notLinked, withoutPartner, fields, assumptions, warnings } =
    verification;
  return {
    formatVersion: 1,
    version,
    date,
    compared,
    linkedByName,
    notLinked,
    withoutPartner,
    fields,
    assumptions: Object.fromEntries(assumptions),
    inputWarnings: warnings,
  };
}

export function toVerifyReport(verification: Verification): VerifyReport {
  const { differences, quarantined } = verification;
  return {
    ...head(verification),
    differences: differences.map(toDifference),
    quarantined: quarantined.map(toQuarantine),
  };
}

export function verifyJson(verification: Verification): Iterable<string> {
  return jsonLines(head(verification), {
    differences: mapLazily(verification.differences, toDifference),
    quarantined: mapLazily(verification.quarantined, toQuarantine),
  });
}

export function toDifference(difference: Difference): VerifyDifference {
  const { prediction, target, field, predicted, actual, outcome } = difference;
  const { object } = prediction;
  return {
    object: object.id,
    dn: object.dn,
    name: nameOf(object),
    cloudId: target.id,
    field,
    predicted: predicted.join(ADDRESS_SEPARATOR) || null,
    actual: actual.join(ADDRESS_SEPARATOR) || null,
    outcome,
    reasons: codesOf(difference),
    why: describeWhy(difference),
  };
}

export function toQuarantine(quarantine: Quarantine): VerifyQuarantine {
  const { object, target, attribute, value, since, party, recorded } = quarantine;
  return {
    object: object?.id ?? null,
    dn: object?.dn ?? null,
    name: target.name,
    cloudId: target.id,
    attribute,
    value,
    since,
    recorded,
    otherParty: party && toParty(party),
    message: describeQuarantine(quarantine),
  };
}

function toParty(party: Party): VerifyQuarantine["otherParty"] {
  return "dn" in party ? { name: nameOf(party), cloudId: null } : { name: cloudLabel(party), cloudId: party.id };
}
