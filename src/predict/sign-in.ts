import { sameName } from "../common/text.js";
import { domainOf, hasMisplacedDot, localPartOf } from "../directory/address.js";
import { domainOfDn } from "../directory/dn.js";
import type { Model, Prediction } from "../result/prediction.js";
import { assume } from "../result/prediction.js";
import { findUpnFault } from "./upn-syntax.js";

/** Step 2, and step 5's verdict on the name. */
export function chooseSignIn(prediction: Prediction, { signIn: attribute, tenant }: Model): void {
  const { object } = prediction;
  let name = object[attribute.field];
  if (name === null) {
    assume(prediction, "upn-from-account-name");
    prediction.signInBuilt = true;
    const domain = domainOfDn(object.dn);
    if (object.sAMAccountName === null || domain === null) {
      prediction.signIn = object.sAMAccountName;
      prediction.signInFault = "unverified";
      return;
    }
    name = `${object.sAMAccountName}@${domain}`;
  }
  prediction.signIn = name;
  const fault = findUpnFault(name);
  const verified = tenant.verified.has(domainOf(name));
  prediction.signInFault = fault ? "invalid" : verified ? null : "unverified";
  if (fault?.onlyTooLong) assume(prediction, "long-upn-falls-back");
  if (!fault && verified && hasMisplacedDot(localPartOf(name))) assume(prediction, "upn-dots-accepted");
}

/** Step 5. The cloud works a UPN out again only when the sign-in name or the verified domains change. */
export function chooseUpn(prediction: Prediction, model: Model): void {
  const { remembered, signIn, signInFault } = prediction;
  if (signInFault === null) {
    prediction.wantedUpn = signIn;
    prediction.upnSource = "sign-in-name";
  } else if (remembered?.wantedUpn && sameName(remembered.signIn, signIn) && !model.cloud?.domainsChanged) {
    prediction.wantedUpn = remembered.wantedUpn;
    prediction.upnSource = "earlier-sync";
  } else {
    prediction.wantedUpn = nicknameAddress(prediction, model);
    prediction.upnSource = "fallback";
  }
}

export function nicknameAddress({ nickname }: Prediction, { tenant }: Model): string | null {
  return nickname === null ? null : `${nickname}@${tenant.initialDomain}`;
}
