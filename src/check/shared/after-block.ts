import { quote, quoteSome, sameName } from "../../common/text.js";
import { addressOf, domainOf, hasAddress, isSmtp } from "../../directory/address.js";
import { isEnabled, lacksAddresses } from "../../directory/object.js";
import { blockedTarget } from "../../result/match.js";
import type { Model } from "../../result/model.js";
import type { Prediction } from "../../result/prediction.js";
import { onPremisesPrimary } from "../../result/prediction.js";
import { doubtAboutTakeover } from "./doubt.js";

/** No rule sees the takeover that lifting a block lets through, so the way out must tell of it. To precede that. */
export function warnOfTakeover(prediction: Prediction, { tenant }: Model): string {
  const { object, match, signIn, signInUnknown, onPremisesAddresses } = prediction;
  const target = blockedTarget(prediction);
  if (!target || !match) return "";
  const { upn, mail, enabled, deleted, proxyAddresses, known } = target;
  const isLost = (address: string) =>
    domainOf(address) !== tenant.initialDomain &&
    !hasAddress(onPremisesAddresses, address) &&
    !sameName(address, signIn);
  const lost = lacksAddresses(object) ? [] : proxyAddresses.filter(isSmtp).map(addressOf).filter(isLost);
  const harms = [
    enabled !== false && !deleted && isEnabled(object) === false && "lock its user out, as this account is disabled",
    enabled === false && !deleted && isEnabled(object) === true && "let it sign in again",
    upn !== null && !signInUnknown && !sameName(upn, signIn) && `replace its sign-in name ${quote(upn)}`,
    mail !== null &&
      !sameName(mail, onPremisesPrimary(prediction) ?? signIn) &&
      `replace its primary address ${quote(mail)}`,
    lost.length > 0 && `remove ${quoteSome(lost)}`,
    (lacksAddresses(object) || !known.has("proxyAddresses")) &&
      "replace its addresses with the directory's, which the exports are too thin to compare",
    object.kind === "group" && "replace its members with the directory's",
  ].filter((harm) => harm !== false);
  const reason = doubtAboutTakeover({ object, cloudObject: target, match: { ...match, blockedBy: null } });
  const doubt =
    reason === null
      ? ""
      : `First find out whether the cloud object is this one's, as ${reason}. If not, leave the block and copy nothing. `;
  if (harms.length === 0) return doubt;
  return `${doubt}As things are, a takeover of the cloud object would ${harms.join(", and ")}. If it is this one's and that is not meant, first make the directory agree with it, and audit again before the sync runs. `;
}
