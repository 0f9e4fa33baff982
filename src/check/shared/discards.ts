import { groupBy } from "../../common/collections.js";
import { addressOf, isPrimary } from "../../directory/address.js";
import { forwardsTo, named, smtpTarget } from "../../directory/object.js";
import type { DiscardReason } from "../../result/discard.js";
import type { Prediction } from "../../result/prediction.js";

/** The part of a finding that says which address it is about. */
export function aboutAddress({ mailStandsIn, object }: Prediction, proxy: string) {
  const about = proxy.toLowerCase();
  const isMail = mailStandsIn && isPrimary(proxy);
  return isMail
    ? { attribute: "mail", value: object.mail, about }
    : { attribute: "proxyAddresses", value: proxy, about };
}

/** Mail that is routed to an address needs it to stay. Any other gets the advice that is given. */
export function unlessTarget({ object }: Prediction, proxy: string, advice: string): string {
  const isTarget = forwardsTo(object, addressOf(proxy));
  return isTarget ? "Leave it while it is the targetAddress: the mailbox there needs it to receive mail." : advice;
}

/** Gives the other object that sends its mail on to an address, where there is one. */
export function forwarderFinder(predictions: readonly Prediction[]) {
  let forwarders: Map<string | undefined, Prediction[]> | undefined;
  return (prediction: Prediction, proxy: string): Prediction | undefined => {
    forwarders ??= groupBy(
      predictions.filter(({ object }) => object.targetAddress !== null),
      ({ object }) => smtpTarget(object)?.trim().toLowerCase(),
    );
    return forwarders.get(addressOf(proxy).toLowerCase())?.find((one) => one !== prediction);
  };
}

/** As an order in lower case. */
export function leaveFor(forwarder: Prediction): string {
  return `leave the address while it is the targetAddress of ${named(forwarder.object)}, whose mail is sent on to it`;
}

export function* discardsOf(
  predictions: readonly Prediction[],
  reason: DiscardReason,
): Generator<[Prediction, string]> {
  for (const prediction of predictions) {
    if (prediction.discarded.length === 0) continue;
    for (const discard of prediction.discarded) if (discard.reason === reason) yield [prediction, discard.address];
  }
}
