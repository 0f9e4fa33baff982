import { sameName } from "../common/text.js";
import { addressOf, isSmtp } from "../directory/address.js";
import type { DirectoryObject } from "../directory/object.js";
import type { Cloud } from "../result/cloud.js";
import { holdersOfName } from "../result/cloud.js";
import type { Model } from "../result/model.js";
import type { Prediction } from "../result/prediction.js";
import { REASONS } from "../result/reasons.js";
import type { TenantObject } from "../result/tenant-object.js";
import type { Outcome, Reason, Withholding } from "../result/verification.js";

/** One linked object, with two predictions to hold its cloud object against. */
export interface Subject {
  /** Made without its cloud values. Only this one can agree. */
  blind: Prediction;
  /** Made with them, so it shows what history would explain. */
  informed: Prediction;
  target: TenantObject;
  model: Model & { cloud: Cloud };
  /** Those that the tenant export records for it. */
  quarantines: readonly Withholding[];
  /** Another linked object that brings the name, and has been party to a conflict. */
  rivalFor(name: string): DirectoryObject | null;
}

/** One field's two values, and why they are not the same. There is no reason where they are. */
export interface Judgement {
  predicted: readonly string[];
  actual: readonly string[];
  reasons: readonly Reason[];
}

export function outcomeOf(reasons: readonly Reason[]): Outcome {
  if (reasons.length === 0) return "agrees";
  return reasons.some(({ code }) => REASONS[code][0] === "differs") ? "differs" : "explained";
}

/** Without regard to case, and with #### for any four digits. */
export function fits(predicted: string | null, actual: string | null): boolean {
  if (sameName(predicted, actual)) return true;
  return !!predicted?.includes("####@") && sameName(predicted, actual?.replace(/\d{4}@(?!.*@)/, "####@") ?? null);
}

export function judge(predicted: string | null, actual: string | null, reason: () => Reason): Judgement {
  return {
    predicted: predicted === null ? [] : [predicted],
    actual: actual === null ? [] : [actual],
    reasons: fits(predicted, actual) ? [] : [reason()],
  };
}

export function smtpAddresses(proxies: readonly string[]): string[] {
  return proxies.filter(isSmtp).map(addressOf);
}

/** Why the tenant has kept a name from this object, if it shows that. */
export function withheld(name: string | null, { target, quarantines, model }: Subject): Reason | null {
  if (name === null) return null;
  const quarantine = quarantines.find(({ value }) => sameName(value, name));
  if (quarantine) return { code: "quarantined", party: quarantine.party };
  const party = holdersOfName(model.cloud, name).find((holder) => holder !== target);
  return party ? { code: "conflict-lost", party } : null;
}

/** The user is predicted as licensed only because nothing says otherwise. */
export function licenceIsGuessed({ informed, target, model }: Subject): boolean {
  const isUnknown = target.licence === null || target.licence === "unnamed";
  return informed.recipientType === "licensed" && model.licensedByDefault && isUnknown;
}
