import { isSmtp } from "../directory/address.js";
import { lacksAddresses } from "../directory/object.js";
import { cloudAddresses } from "../result/prediction.js";
import type { Reason } from "../result/verification.js";
import { extraReason, missingReason, primaryReason, realMoeras, realProxies } from "./address-reasons.js";
import type { Judgement, Subject } from "./subject.js";
import { fits, judge, smtpAddresses } from "./subject.js";

export function judgeMoera(subject: Subject): Judgement | null {
  const { blind, informed, target } = subject;
  if (blind.object.kind === "contact" || !target.known.has("proxyAddresses")) return null;
  const predicted = blind.holdsMoera ? blind.moera : null;
  const held = realMoeras(subject);
  const actual = held.find((one) => fits(predicted, one)) ?? held.find((one) => fits(informed.moera, one)) ?? null;
  if (predicted === null && actual === null) return null;
  return judge(predicted, actual, () =>
    actual === null ? missingReason(predicted ?? "", subject) : extraReason(actual, subject),
  );
}

export function judgeMail(subject: Subject): Judgement | null {
  const { blind, target } = subject;
  if (lacksAddresses(blind.object) || !(target.known.has("mail") || target.known.has("proxyAddresses"))) return null;
  return judge(blind.mail, target.strayMail ?? target.mail, () =>
    target.strayMail === null ? primaryReason(subject) : { code: "mail-not-primary" },
  );
}

export function judgeAddresses(subject: Subject): Judgement | null {
  const { blind, target } = subject;
  if (lacksAddresses(blind.object) || !target.known.has("proxyAddresses")) return null;
  const [predicted, actual] = [cloudAddresses(blind).filter(isSmtp), realProxies(subject)];
  const [missing, extra] = unmatched(smtpAddresses(predicted), smtpAddresses(actual));
  const reasons: Reason[] = [
    ...missing.map((value) => ({ address: { value, side: "missing" as const }, ...missingReason(value, subject) })),
    ...extra.map((value) => ({ address: { value, side: "extra" as const }, ...extraReason(value, subject) })),
  ];
  if (target.mail !== null && !fits(blind.mail, target.mail))
    reasons.push({ ...primaryReason(subject), address: { value: target.mail, side: "primary" } });
  else if (reasons.length === 0 && !fits(blind.mail, target.mail)) reasons.push(primaryReason(subject));
  return { predicted, actual, reasons };
}

/** Those of each list that the other lacks. */
function unmatched(predicted: readonly string[], actual: readonly string[]): [string[], string[]] {
  const without = (list: readonly string[], others: readonly string[]) => {
    const keys = new Set(others.map((other) => other.toLowerCase()));
    return list.filter((one) => !keys.has(one.toLowerCase()));
  };
  const [missing, extra] = [without(predicted, actual), without(actual, predicted)];
  const numbered = missing.filter((one) => one.includes("####@"));
  return [
    missing.filter((one) => !numbered.includes(one) || !actual.some((other) => fits(one, other))),
    extra.filter((one) => !numbered.some((other) => fits(other, one))),
  ];
}
