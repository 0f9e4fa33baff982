import { groupBy } from "../../common/collections.js";
import { quote, sameName } from "../../common/text.js";
import { addressOf, domainOf, hasAddress, isPrimary } from "../../directory/address.js";
import { forwardsTo } from "../../directory/object.js";
import type { DiscardReason } from "../../result/discard.js";
import type { Finding } from "../../result/finding.js";
import { isLinked } from "../../result/match.js";
import { defineRule } from "../rule.js";
import { aboutAddress } from "../shared/discards.js";
import { domainAdvice, unverifiedDomain } from "../shared/domain-advice.js";
import { SOURCES } from "../shared/sources.js";
import { cloudName } from "../shared/upn-wording.js";

const ADVICE = "Give the object a well-formed primary address of its own, in a verified domain.";
const CONTACT_ADVICE =
  "Give the contact a well-formed primary address of its own, outside Microsoft's domains. Its targetAddress may stay.";
const SHARED_ADVICE =
  "First settle who keeps the address, as its address-duplicate finding says. Only if this object gives it up does it need another primary address.";
const TARGET_STAYS = " Keep the present one as an alias while it is the targetAddress.";

const CLASHES = ["match-blocked", "cloud-conflict"];

const WHY: Record<DiscardReason, string> = {
  malformed: "is malformed",
  "reserved-domain": "is in a reserved domain",
  "legacy-protocol": "is of a legacy type",
  "unverified-domain": "is not in a verified domain",
  duplicate: "belongs to another object",
};

export default defineRule({
  id: "primary-smtp-replaced",
  severity: "error",
  harm: "mail",
  title: "Primary address will be replaced",
  when: "The on-premises primary address will not be the cloud's primary address. It is a warning for a linked object whose cloud primary address has been replaced already.",
  effect:
    "The person sends from another address, most likely the onmicrosoft.com one, and mail to the old one does not reach them.",
  usualCause: "The primary address is in an unverified or reserved domain, is malformed, or is another object's.",
  remedy:
    "Verify the address's domain if it is yours. Otherwise give the object a well-formed primary address that nothing else has, in a verified domain, and keep the old one as an alias if it is this object's own.",
  recipes: ["verify-domain", "set-primary"],
  action: "Give these objects a usable primary address",
  source: SOURCES.proxyAddresses,
  restsOn: ["moera-replaces-primary", "mail-beside-other-protocols"],
  check({ predictions, model: { tenant }, foundSoFar }, raise) {
    const clashes = groupBy(
      foundSoFar.filter(({ rule }) => CLASHES.includes(rule.id)),
      ({ prediction }) => prediction,
    );
    for (const prediction of predictions) {
      const { discarded, mail, primarySource } = prediction;
      if (primarySource === "on-premises") continue;
      const lost = discarded.find(({ address }) => isPrimary(address));
      if (!lost || hasAddress([lost.address], mail)) continue;
      const { reason } = lost;
      const domain = domainOf(lost.address);
      const unverified = reason === "unverified-domain";
      // The cloud has lived with it, so it stops no sync.
      const isSettled = isLinked(prediction) && sameName(prediction.cloudObject?.mail ?? null, mail);
      const sent = `mail ${isSettled ? "is" : "will be"} sent as ${cloudName(prediction, "mail")}`;
      const outcome = mail === null ? `the object ${isSettled ? "has" : "will have"} none` : sent;
      const usual = prediction.object.kind === "contact" ? CONTACT_ADVICE : ADVICE;
      const own = reason === "duplicate" ? SHARED_ADVICE : usual;
      const advice = unverified ? domainAdvice(domain, tenant, "make an address in a verified domain primary") : own;
      const stays =
        own === ADVICE && reason !== "malformed" && forwardsTo(prediction.object, addressOf(lost.address))
          ? TARGET_STAYS
          : "";
      const isIt = ({ about, rule }: Finding) =>
        rule.id === "match-blocked" || sameName(about, addressOf(lost.address));
      const clash = reason === "duplicate" ? clashes.get(prediction)?.find(isIt) : undefined;
      const { attribute, value } = aboutAddress(prediction, lost.address);
      raise(prediction, {
        attribute,
        value,
        severity: isSettled ? "warning" : "error",
        cause: clash?.cause ?? (unverified ? unverifiedDomain(domain, tenant) : { type: "discarded-address", reason }),
        message: `The primary address ${quote(addressOf(lost.address))} ${WHY[reason]}, so ${outcome}.`,
        advice: clash ? `Settle its ${clash.rule.id} finding, and this one goes too.` : advice + stays,
      });
    }
  },
});
